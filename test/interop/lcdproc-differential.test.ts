import { describe, expect, it } from 'vitest';
import { lcdprocDaemon, openClient, widgets } from '../lcdproc/rig.js';
import { eventually, startLcdd } from './lcdproc-programs.js';
import { lines, named, SCRIPTS } from './lcdproc-scripts.js';

const USUAL_KEYS = { Menu: 'Escape', Enter: 'Enter', Up: 'Up', Down: 'Down', Left: 'Left', Right: 'Right' };

async function both(driver = 'text', keys = USUAL_KEYS) {
  const [lcdd, rig] = await Promise.all([startLcdd(driver, keys), lcdprocDaemon()]);
  return { lcdd, rig, theirs: await openClient(lcdd.port), ours: await openClient(rig.port) };
}

/** Each line with its replies. `listen` and `ignore` come whenever the next tick does. */
async function transcript(client, script: string[]) {
  const said = [];
  for (const line of script) {
    const replies = await client.send(line);
    said.push([line, ...replies.filter((reply) => !/^(listen|ignore) /.test(reply))].join(' ⏎ '));
  }
  return said;
}

it.each(Object.keys(SCRIPTS))('replies as LCDd does: %s', async (name) => {
  const { theirs, ours } = await both();
  expect(await transcript(ours, SCRIPTS[name])).toEqual(await transcript(theirs, SCRIPTS[name]));
});

it('gives a bad parameter one reply, where LCDd sometimes gives two', async () => {
  const { theirs, ours } = await both();
  const script = ['hello', 'screen_add s', ...widgets('hbar 1 y 5')];
  expect((await theirs.send(...script)).filter((line) => line !== 'listen s').slice(3)).toEqual([
    'huh? Invalid coordinates',
    'success',
  ]);
  expect((await ours.send(...script)).slice(3)).toEqual(['huh? Invalid coordinates']);
});

describe('static frames', () => {
  const FRAMES = {
    strings: [
      'string 1 1 {Hello, world}',
      'string 8 1 W',
      'string 15 2 {cut at the edge}',
      'string 30 3 past',
    ],
    'off the display': ['string 0 1 a', 'string 1 0 b', 'string 1 5 c', 'string 2 2 seen', 'hbar 1 2 0'],
    title: ['string 1 1 abcdefghijklmnopqrst', 'title Hi'],
    'title that just fits': ['title {14 characters!}'],
    hbars: ['string 1 1 {0123456789 kept}', 'hbar 3 1 25', 'hbar 18 2 100'],
    vbars: ['string 1 1 kept', 'vbar 2 4 15', 'vbar 6 3 64'],
    icons: [
      'STOP',
      'PAUSE',
      'PLAY',
      'PLAYR',
      'FF',
      'FR',
      'NEXT',
      'PREV',
      'REC',
      'BLOCK_FILLED',
      'SELECTOR_AT_LEFT',
    ].map((name, index) => `icon ${1 + 3 * (index % 6)} ${index < 6 ? 1 : 2} ${name}`),
    'scrollers at rest': [
      'scroller 2 1 9 1 h 1 short',
      'scroller 12 1 19 1 m 1 short',
      'scroller 1 2 6 2 h 0 {frozen text}',
      'scroller 1 3 5 4 v 1 {two rows}',
    ],
    frames: [
      'frame 3 2 20 3 18 4 v 0',
      '>string 1 1 first',
      '>hbar 2 2 15',
      '>string 1 3 hidden',
      '>icon 15 2 STOP',
    ],
    'nested frames': [
      'frame 2 2 20 4 19 3 v 0',
      '>title Inner',
      '>frame 3 2 19 3 17 2 h 1',
      '>string 2 2 deep',
    ],
  };

  it.each(Object.keys(FRAMES))('shows what LCDd shows: %s', async (name) => {
    const { lcdd, rig, theirs, ours } = await both();
    const script = ['hello', 'screen_add s', ...widgets(...FRAMES[name])];
    await Promise.all([theirs.send(...script), ours.send(...script)]);
    await rig.clock.advance(500);
    // The text driver spells a block as # and a bar as - or |.
    const blocks = (rows) => rows.map((row) => row.replace(/[-|█▒]/g, '#'));
    expect(rig.glass().join('').trim()).not.toBe('');
    await eventually(() => expect(blocks(rig.glass())).toEqual(blocks(lcdd.frame())));
  });
});

describe('keys in menus', () => {
  // The curses driver names a letter after itself. `z` is only there to tell when the others are done.
  const LETTERS = { Menu: 'm', Enter: 'e', Up: 'u', Down: 'd', Left: 'l', Right: 'r' };
  const PAD = { m: '*', e: '#', u: 'A', d: 'B', l: 'C', r: 'D' };
  const MENU = lines(String.raw`
    menu_add_item "" act action Act
    menu_add_item "" check checkbox Check -allow_gray true
    menu_add_item "" ring ring Ring -strings "a\tb\tc"
    menu_add_item "" sub menu Sub
    menu_add_item "" slider slider Slider -value 95 -stepsize 4
    menu_add_item "" number numeric Number -value 25 -minvalue -50 -maxvalue 50
    menu_add_item "" word alpha Word -value AB -minlength 2
    menu_add_item "" ip ip Address
    menu_add_item "" ip6 ip Address -v6 true -value 2001:db8:0:0:0:0:0:1
    menu_add_item sub close action Close -menu_result close
    menu_add_item sub hidden action Hidden -is_hidden true
    menu_add_item sub quit action Quit -menu_result quit
    menu_add_item sub wizard checkbox Wizard -next number -prev word
    menu_set_main ""`);

  it.each([
    ['action, checkbox and ring', 'm e lr d eee lr d ee ll r m'],
    ['submenus and their results', 'm ddd r e e d e m ddd e m m'],
    ['successors and predecessors', 'm ddd e u e e m m ddd e u m m'],
    ['slider', 'm dddd r e u r d l e e m'],
    ['numeric', 'm ddddd e u r u r d e e r uuu e m m'],
    ['alpha', 'm dddddd e u rr uu e e r d d e m m'],
    ['addresses', 'm uu e rrr d rrrrrr dd e d e u rrrrr d e'],
  ])('sends the events that LCDd sends: %s', async (_name, spaced) => {
    const { lcdd, rig, theirs, ours } = await both('curses', LETTERS);
    const keys = Array.from(spaced.replaceAll(' ', ''));
    await theirs.send(...named, ...MENU, 'client_add_key -exclusively z');
    theirs.socket.write('screen_add s\n');
    await theirs.until('listen s');
    await ours.send(...named, ...MENU);
    const expected = [];
    for (const key of keys) {
      lcdd.type(`${key}z`);
      const heard = await theirs.until('key z');
      const events = heard.filter((line) => line.startsWith('menuevent'));
      // LCDd's keys follow what it last drew, so wait for the tick at which a menu opens or closes.
      const opened = events[0]?.includes(' enter ') && 'ignore s';
      const change = events.at(-1)?.includes(' leave ') ? 'listen s' : opened;
      if (change && !heard.includes(change)) await theirs.until(change);
      expected.push([key, ...events]);
    }
    const actual = [];
    for (const key of keys) {
      await rig.press([PAD[key]]);
      actual.push([key, ...(await ours.send())]);
    }
    expect(expected.flat().length).toBeGreaterThan(keys.length + 3);
    expect(actual.map(String)).toEqual(expected.map(String));
  });
});
