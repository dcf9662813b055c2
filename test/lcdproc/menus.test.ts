import { expect, it } from 'vitest';
import { onBus } from '../support/daemon.js';
import { rows } from '../support/glass.js';
import { lcdprocDaemon, screen } from './rig.js';

/** The client's root menu is open. Each item is its id, type and the rest of `menu_add_item`. */
async function inMenu(items, display = undefined, settings = {}) {
  const rig = await lcdprocDaemon(settings, display);
  const client = await rig.client(...items.map((item) => `menu_add_item "" ${item}`), 'menu_goto ""');
  async function events(keys) {
    await rig.press(keys);
    return (await client.send()).map((line) => line.replace('menuevent ', ''));
  }
  const updates = async (keys) => (await events(keys)).filter((line) => !/^(enter|leave)/.test(line));
  return { ...rig, ...client, events, updates };
}

it("opens each client's menu from the main one, over every screen", async () => {
  const { client, press, glass, top } = await lcdprocDaemon();
  const one = await client(...screen('a', '-priority input'));
  await press('*');
  expect(top()).toBe('a');
  await one.run('menu_add_item "" x action X');
  const two = await client('client_set -name Other', 'menu_add_item "" x action Y -menu_result quit');
  await press('*B');
  expect(glass()).toEqual(rows('20x4', '██ LCDproc Menu ████', ' Test >', '>Other >'));
  await press('##');
  expect(await two.send()).toEqual(
    ['enter _client_menu_', 'select x', 'leave _client_menu_'].map((event) => `menuevent ${event}`),
  );
  expect([await one.send(), top()]).toEqual([['ignore a', 'listen a'], 'a']);
});

it('lists items with their values, and scrolls to the selected one', async () => {
  const { glass, press } = await inMenu([
    String.raw`r ring Side -strings "left\tright" -value 3`,
    'h action Hidden -is_hidden true',
    'c checkbox Loud',
    'p alpha PIN -value 1234 -password_char *',
    'n numeric Count -value 7',
  ]);
  const items = ['Side         right', 'Loud             ▒', 'PIN           ****', 'Count            7'];
  expect(glass()).toEqual(
    rows('20x4', '██ Test ████████████', `>${items[0]}`, ` ${items[1]}`, ` ${items[2]}▒`),
  );
  await press('A');
  expect(glass()).toEqual(rows('20x4', ` ${items[0]}▒`, ` ${items[1]}`, ` ${items[2]}`, `>${items[3]}`));
});

it.each([
  ['an action', 'action', '#CD', ['select x']],
  ['a checkbox', 'checkbox -allow_gray true', '#DDC', ['on', 'gray', 'off', 'gray']],
  ['a ring', String.raw`ring -strings "a\tb\tc"`, '#CC', ['1', '0', '2']],
  ['an empty ring', 'ring', '#', ['0']],
  ['a slider', 'slider -value 9 -maxvalue 10', '#ADB#', ['plus x 10', 'plus x 10', 'minus x 9']],
  ['a dialled number', 'numeric -value 25 -minvalue -99', '#ADA#', ['-35']],
  ['a number typed over a longer one', 'numeric -value 100', '#8#', ['8']],
  ['a number typed again after a bad one', 'numeric', '#246#42#', ['42']],
  ['a number after an undo', 'numeric -value 25', '#7*#', ['25']],
  ['a word', 'alpha -value AB', '#ADD5A#', ['BB5A']],
  ['a word that is cut short', 'alpha -value BAD', '#DB#', ['B']],
  ['a word in UTF-8', 'alpha -value \xc3\xa4A -allowed_extra \xc3\xb6', '#DBB#', ['\xc3\xa4\xc3\xb6']],
  ['an address', 'ip', '#010020000004#', ['10.20.0.4']],
  ['an IPv6 address', 'ip -v6 true -value fe80::1', '#B#', ['ee80:0:0:0:0:0:0:1']],
])('reports %s', async (_name, item, keys, expected) => {
  const { updates } = await inMenu([`x ${item}`]);
  expect(await updates(keys)).toEqual(expected.map((one) => (one.includes(' ') ? one : `update x ${one}`)));
});

it.each([
  ['numeric', '#999#', 'Out of range'],
  ['alpha -minlength 2', '#A#', 'Too short'],
  ['ip', '#999#', 'Invalid Address'],
])('refuses a bad value of %s on the glass', async (item, keys, error) => {
  const { updates, glass } = await inMenu([`x ${item}`]);
  expect([await updates(keys), glass()[3].trim()]).toEqual([[], error]);
});

it('moves on with Enter on a pad without Right', async () => {
  const { updates } = await inMenu(['x numeric -value 25 -maxvalue 99'], undefined, {
    keys: { D: 'D', 6: '6' },
  });
  expect(await updates('##A#')).toEqual(['update x 26']);
});

it("shows a password's dialled character on the glass alone", async () => {
  const { press, glass, call } = await inMenu(['x alpha Secret -value AB -password_char *']);
  await press('#DA');
  expect([glass()[2].trim(), (await call('GET', '~')).lines[2].trim()]).toEqual(['*C', '**']);
});

it.each([
  ['16x2', ['Volume        25', '[███▒          ]']],
  ['16x1', ['[███▒          ]']],
])('fits a slider on a %s', async (size, expected) => {
  const { press, glass } = await inMenu(['x slider Volume'], onBus('bv4618', size));
  await press('#');
  expect(glass()).toEqual(expected);
});

it('follows -next and -prev through a wizard', async () => {
  const { events } = await inMenu(['last slider -next _quit_', 'first numeric -next last']);
  expect((await events('B##')).at(-1)).toBe('enter last');
  expect(await events('#')).toEqual(['leave last']);
});

it('makes a menu the entry point, which the menu key also closes', async () => {
  const { run, events } = await inMenu(['m menu']);
  await run('menu_goto _quit_', 'menu_set_main m');
  expect(await events('*#A*')).toEqual(['enter m', 'leave m']);
});

it('keeps an edit when the client only repeats the value', async () => {
  const { run, updates } = await inMenu(['x numeric -value 5']);
  await updates('#7');
  await run('menu_set_item "" x -value 5');
  expect(await updates('#')).toEqual(['update x 7']);
});

it('takes no keys while a notification covers it', async () => {
  const { write, events } = await inMenu(['x action']);
  await write('POST', '~/notifications', { text: 'Ring' });
  expect(await events('#')).toEqual([]);
});

it('leaves what is deleted, and closes with its client', async () => {
  const { run, socket, closed, clock, top, screens } = await inMenu(['m menu', 'a action']);
  await run('menu_add_item m n numeric', 'menu_goto n');
  expect(await run('menu_del_item m')).toEqual(['menuevent leave n', 'menuevent enter _client_menu_']);
  socket.end();
  await closed;
  await clock.advance(300);
  expect([top(), screens()]).toEqual(['', []]);
});
