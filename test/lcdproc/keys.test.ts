import { expect, it } from 'vitest';
import { onBus } from '../support/daemon.js';
import { lcdprocDaemon, screen } from './rig.js';

const ALL = 'client_add_key Up Down Left Right Enter 5';
const keys = (names) => names.split(' ').map((name) => `key ${name}`);

it.each([
  ['16-key', 'bv4618', 'ABCD#5'],
  ['12-key', 'bv4218', '2846#5'],
])("gives a %s pad LCDproc's names", async (_name, driver, pressed) => {
  const { client, press } = await lcdprocDaemon({}, onBus(driver));
  const { send } = await client(...screen('a'), ALL);
  await press(pressed);
  expect(await send()).toEqual(keys('Up Down Left Right Enter 5'));
});

it('makes Select both Enter and, when held, the menu key; and repeats arrows', async () => {
  const { client, press, emulator, clock, top } = await lcdprocDaemon({}, onBus('adafruit-plate', '16x2'));
  const { send } = await client(...screen('a'), ALL, 'menu_add_item "" x action');
  await press(['Select', 'Left']);
  emulator().press(3, 680);
  await clock.advance(1000);
  expect(await send()).toEqual(keys('Enter Left Up Up Up'));
  emulator().press(0, 2000);
  await clock.advance(2500);
  expect(await send()).toEqual(['ignore a']);
  expect(top()).toMatch(/^██ .*proc/);
});

it("follows the configured map, and offers a digit's own name first", async () => {
  const { client, press } = await lcdprocDaemon({ keys: { A: 'F1' }, menuKey: 'none' });
  const { send } = await client('client_add_key -exclusively F1 Up 2 Escape B');
  await press('A2*B');
  expect(await send()).toEqual(keys('F1 2 Escape B'));
});

it('gives a key to the visible screen, then to an exclusive holder, then to the visible sharer', async () => {
  const { client, press } = await lcdprocDaemon();
  const shown = await client(...screen('a'), 'client_add_key 1', 'key_add a 3');
  const covered = await client(
    ...screen('b', '-priority background'),
    'client_add_key 1 7',
    'client_add_key -exclusively 3 5',
  );
  await press('1357');
  expect([await shown.send(), await covered.send()]).toEqual([['key 1', 'key 3 a'], ['key 5']]);
  expect(await shown.send('key_del a 3 9', 'client_del_key 1')).toEqual([
    'success',
    'huh? Key not requested',
    'success',
  ]);
  await press('13');
  expect([await shown.send(), await covered.send()]).toEqual([[], ['key 3']]);
});

it('refuses a reservation that conflicts, until its holder has gone', async () => {
  const { client } = await lcdprocDaemon();
  const [holder, other] = [await client('client_add_key -exclusively 1'), await client()];
  const refused = (key) => `huh? Could not reserve key "${key}"`;
  expect(await other.send('client_add_key 1 Escape 3')).toEqual([refused(1), refused('Escape'), 'success']);
  holder.socket.write('bye\n');
  await holder.closed;
  expect(await other.send('client_add_key 1')).toEqual(['success']);
});

it("never passes on a PIN prompt's keys", async () => {
  const { client, press, call } = await lcdprocDaemon();
  const { send } = await client(
    ...screen('a'),
    ALL,
    'client_add_key -exclusively 1 2 3',
    'menu_add_item "" x action',
  );
  const { id } = await call('POST', '~/prompts', { type: 'pin' });
  await press('129*3#');
  expect((await call('GET', `~/prompts/${id}`)).value).toBe('123');
  expect(await send()).toEqual(['ignore a', 'listen a']);
});

it('steps through screens and holds one with the keys that nobody wants', async () => {
  const { client, press, glass, top, clock, write } = await lcdprocDaemon();
  const { run } = await client(...screen('a'), ...screen('b'));
  await write('PUT', '~/text', { text: 'rest' });
  await press('D');
  expect([top(), glass()[3].trim()]).toEqual(['b', '| Next']);
  await press('DC#');
  expect([top(), glass()[3].trim()]).toEqual(['b', '| Hold']);
  await clock.advance(7000);
  expect([top(), glass()[3].trim()]).toEqual(['b', '']);

  // With no client's screen left, the hold ends and the keys do nothing.
  await write('PUT', '~/screens/other', { widgets: [{ type: 'text', text: 'other' }] });
  await run('screen_del a', 'screen_del b');
  await press('D#');
  expect(top()).toBe('rest');
  await clock.advance(5000);
  expect(top()).toBe('other');
});
