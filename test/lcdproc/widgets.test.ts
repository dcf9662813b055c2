import { expect, it } from 'vitest';
import { onBus } from '../support/daemon.js';
import { appearance, rows } from '../support/glass.js';
import { lcdprocDaemon, widgets } from './rig.js';

async function showing(descriptions, settings = {}, size = '20x4') {
  const rig = await lcdprocDaemon(settings, onBus('bv4618', size));
  const client = await rig.client('screen_add s', ...widgets(...descriptions));
  const dots = (row, col) => appearance(rig.emulator(), rig.config.displays[0].geometry).cells[row][col];
  /** What `look` gives over some time, without repeats. */
  async function film(ms, look = rig.top) {
    const seen = [look()];
    for (let passed = 0; passed < ms; passed += 125) {
      await rig.clock.advance(125);
      if (look() !== seen.at(-1)) seen.push(look());
    }
    return seen;
  }
  return { ...rig, ...client, dots, film };
}

it.each([
  ['strings over one another', ['string 1 1 {Hello, world}', 'string 8 1 W'], ['Hello, World']],
  ['a string past the edge', ['string 30 1 past', 'string 0 2 no', 'string 1 0 no'], [`${' '.repeat(19)}p`]],
  ['control codes as blanks', [String.raw`string 1 1 a\tb\nc`], ['a b c']],
  ['the byte 0xFF as a block', ['string 1 1 a\xffb'], ['a█b']],
  ['a title', ['title Hi'], ['██ Hi ██████████████']],
  ['a bar that leaves empty cells alone', ['string 1 1 abcdef', 'hbar 2 1 10'], ['a██def']],
  ['a bar taller than the display', ['vbar 2 3 999', 'vbar 3 6 24'], [' █', ' █', ' █', '  █']],
  [
    'progress bars',
    ['pbar 1 1 12 500', 'pbar 1 2 8 1000 a: %', 'pbar 1 3 3 1000 long labels'],
    ['[█████     ]', 'a:█████%', '███'],
  ],
  ['icons', ['icon 1 1 ff', 'icon 4 1 ARROW_RIGHT', 'icon 6 1 CHECKBOX_GRAY'], ['>> → ▒']],
  ['big digits', ['num 1 4', 'num 4 10', 'num 5 11', 'num 19 1'], ['█ █', '█▒█･', '  █･', '  █']],
  [
    'children cut to their frame',
    ['frame 2 2 5 2 9 9 v 0', '>string 2 1 abcdef', '>string 1 2 below'],
    ['', '  abc'],
  ],
  ['nothing of a frame that is not set', ['string 1 1 a', 'frame 5 5 1 1 1 1 v 1', '>string 1 1 b'], ['a']],
])('draws %s', async (_name, descriptions, expected) => {
  const { glass } = await showing(descriptions);
  expect(glass()).toEqual(rows('20x4', ...expected));
});

it('draws bars to the dot, both ways at once', async () => {
  const { dots } = await showing(['hbar 1 1 7', 'vbar 5 4 11']);
  expect(dots(0, 1)).toEqual(Array(8).fill(0b11000));
  expect(dots(2, 4)).toEqual([0, 0, 0, 0, 0, 31, 31, 31]);
});

it('draws big digits on two rows of a small display', async () => {
  expect((await showing(['num 2 0'], {}, '16x2')).glass()).toEqual(rows('16x2', ' █▒█', ' █▒█'));
});

it.each([
  ['UTF-8', '21.5\xc2\xb0C'],
  ['Latin-1', '21.5\xb0C'],
])('shows the degree sign in one cell when it comes as %s', async (_name, bytes) => {
  const { top, dots } = await showing([`string 1 1 ${bytes}`]);
  expect([top(), dots(0, 4)]).toEqual(['21.5°C', 0xdf]);
});

it('gives each byte a cell with encoding: latin1', async () => {
  expect((await showing(['string 1 1 \xc2\xb0C'], { encoding: 'latin1' })).top()).toBe('▒°C');
});

it('really deletes a child of a frame, and a frame with its children', async () => {
  const { run, send, top } = await showing(['frame 1 1 20 1 20 1 v 0', '>string 1 1 a', '>string 2 1 b']);
  await run('widget_del s w2');
  expect(top()).toBe('a');
  await run('widget_del s w0');
  expect([top(), await send('widget_set s w1 1 1 c')]).toEqual(['', ['huh? Unknown widget id']]);
});

it.each([
  ['to and fro', ['scroller 1 1 4 1 h 4 abcdef'], ['abcd', 'bcde', 'cdef', 'bcde', 'abcd']],
  ['round', ['scroller 1 1 4 1 m 4 abcde'], ['abcd', 'bcde', 'cde', 'de', 'e', '   a']],
  ['up and down', ['scroller 1 1 2 1 v 4 aabbcc'], ['aa', 'bb', 'cc', 'bb', 'aa']],
  [
    'a frame, with a jump back',
    ['frame 1 1 9 1 9 3 v 4', '>string 1 1 a', '>string 1 2 b', '>string 1 3 c'],
    ['a', 'b', 'c', 'a'],
  ],
  ['a long title', ['title {A title too long!}'], ['██ A title too lo ██', '██  title too lon ██']],
])('scrolls %s', async (_name, descriptions, expected) => {
  const { film } = await showing(descriptions);
  // A sample can catch a row half painted.
  const seen = (await film(4000)).filter((text) => expected.includes(text));
  expect(seen.slice(0, expected.length)).toEqual(expected);
});

it('scrolls a screen that is taller than the display', async () => {
  const { run, film } = await showing(['string 1 1 one', 'string 1 2 two']);
  await run('screen_set s -hgt 5 -duration 40');
  expect(await film(2000)).toEqual(['one', 'two', 'one']);
});

it('goes on scrolling while the text changes', async () => {
  const { run, top } = await showing(['scroller 1 1 4 1 m 4 abcdefgh0']);
  for (let count = 1; count < 6; count++) await run(`widget_set s w0 1 1 4 1 m 4 abcdefgh${count}`);
  expect(top()).toBe('cdef');
});

it('survives speeds that divide by zero in LCDd', async () => {
  const { film } = await showing(['scroller 1 1 4 1 h -99 abcdef', 'scroller 1 2 1 2 v -99 ab']);
  expect(await film(2000)).toContain('cdef');
});

it.each([
  ['open', 'open', false],
  ['open', 'on', true],
  ['on', 'open', true],
  ['on', 'off', false],
  ['off', 'on', false],
])('with heartbeat %s and a screen that says %s, beats: %s', async (heartbeat, wish, beats) => {
  const { run, film, dots } = await showing([], { heartbeat });
  await run(`screen_set s -heartbeat ${wish}`);
  expect(new Set(await film(2000, () => String(dots(0, 19)))).size).toBe(beats ? 2 : 1);
});

it("uses the controller's cursor", async () => {
  const { run, emulator } = await showing([]);
  const { lcd } = emulator();
  await run('screen_set s -cursor under -cursor_x 3 -cursor_y 2');
  expect([lcd.cursorOn, lcd.blinkOn, lcd.address]).toEqual([true, false, 0x42]);
  await run('screen_set s -cursor block');
  expect(lcd.blinkOn).toBe(true);
  await run('screen_del s');
  expect([lcd.cursorOn, lcd.blinkOn]).toEqual([false, false]);
});

it("lets the client's backlight outrank the screen's, and gives it back", async () => {
  const { run, emulator, film } = await showing([]);
  const lit = () => emulator().backlight;
  await run('screen_set s -backlight off');
  expect(lit()).toBe(false);
  await run('screen_set s -backlight toggle');
  expect(lit()).toBe(true);
  await run('backlight on', 'backlight flash');
  expect(await film(2000, lit)).toEqual([true, false, true, false, true].map((on) => on === lit()));
  await run('backlight off');
  expect(lit()).toBe(false);
  await run('screen_del s');
  expect(lit()).toBe(true);
});

it('keeps the backlight from clients with clientBacklight: false', async () => {
  const { run, emulator } = await showing([], { clientBacklight: false });
  await run('backlight off');
  expect(emulator().backlight).toBe(true);
});
