import { expect, test } from 'vitest';
import { Canvas } from '../../server/screens/canvas.js';
import { Charset } from '../../server/text/charset.js';
import { lcdprocDaemon } from '../lcdproc/rig.js';
import { testDaemon } from '../support/daemon.js';
import { cell, chinese, cyrillic, marquee, marquees, repeat, scrollers } from '../support/worst.js';
import { backpack, meter, perTurn, watch } from './rig.js';

async function showing(screens, more = {}) {
  const t = await testDaemon({ displays: { lcd: backpack(more) } });
  for (const [index, screen] of screens.entries()) await t.call('PUT', `~/screens/s${index}`, screen);
  return { ...t, content: t.hub.displays.get('lcd').content };
}

const TURNS = repeat(2, (index) => ({ durationMs: 1, widgets: [marquee(0, cyrillic(40, index))] }));
const SPEEDS = [
  { widgets: repeat(64, (index) => marquee(0, cyrillic(40), { ...cell(index), stepMs: 50 + index })) },
];

test.each([
  ['two screens with turns of 1 ms', TURNS],
  ['64 marquees at different speeds', SPEEDS],
])('%s are rendered at maxFps', async (_, screens) => {
  const t = await showing(screens, { maxFps: 10 });
  await t.clock.advance(1100);
  const renders = meter(t.content, 'compose');
  await t.clock.advance(1000);
  expect(renders.calls).toBeGreaterThanOrEqual(9);
  expect(renders.calls).toBeLessThanOrEqual(10);
});

test('a screen that takes 20 ms to render gets 3% of the time', async () => {
  const t = await showing(TURNS);
  const renders = meter(t.content, 'compose', t.clock, 20);
  await t.clock.advance(5000);
  expect(renders.calls).toBeGreaterThanOrEqual(7);
  expect(renders.calls).toBeLessThanOrEqual(10);
});

test('a screen expires on time under a low maxFps', async () => {
  const t = await showing([...TURNS, { ttlMs: 300, widgets: [] }], { maxFps: 0.1 });
  await t.clock.advance(301);
  expect((await t.request('GET', '~/screens/s2')).status).toBe(404);
});

test("a marquee's step, or a write to a hidden screen, draws no visible widget again", async () => {
  const t = await showing([{ priority: 60, widgets: marquees(cyrillic) }]);
  const lines = async () => (await t.request('GET', '~')).body.lines;
  const before = await lines();
  const drawn = meter(Canvas.prototype, 'beginWidget');
  await t.clock.advance(1200);
  await t.request('PUT', '~/screens/hidden', { widgets: [] });
  expect(await lines()).not.toEqual(before);
  expect(drawn.calls).toBe(0);
});

test('a one-character write over marquees searches for glyph slots once', async () => {
  const t = await showing([]);
  await t.call('PUT', '~/screens/main', { widgets: marquees(cyrillic) });
  const drawn = meter(Canvas.prototype, 'beginWidget');
  const { body } = await t.request('POST', '~/write', { text: 'x' });
  expect(body.visible).toBe(true);
  expect(drawn.calls).toBeLessThanOrEqual(5 * 8);
});

test("the search for a new screen's glyph slots takes turns, and is not done again at its next turn", async () => {
  const t = await showing([{ durationMs: 1000, widgets: [marquee(0, 'x')] }]);
  const drawn = perTurn();
  watch(Canvas.prototype, 'beginWidget', () => {
    drawn.note();
    t.clock.time += 3;
  });
  await t.call('PUT', '~/screens/long', { durationMs: 1000, widgets: marquees(cyrillic) });
  expect(drawn.all).toBeGreaterThan(3 * 4);
  expect(drawn.most).toBeLessThanOrEqual(4 + 1);
  const before = drawn.all;
  await t.clock.advance(4000);
  expect(drawn.all - before).toBeLessThanOrEqual(2 * (4 + 1));
});

test('a big clock beside marquees is drawn once a second', async () => {
  const t = await showing([
    { widgets: [marquee(3, cyrillic(200)), { type: 'clock', big: true, format: 'ss', height: 2 }] },
  ]);
  const drawn = meter(Canvas.prototype, 'beginWidget');
  await t.clock.advance(3000);
  expect(drawn.calls).toBe(3 * 2);
});

test('80 LCDproc scrollers share the text limit of a screen', async () => {
  const t = await lcdprocDaemon({}, backpack());
  await t.client(...scrollers('s', 80));
  expect(
    t
      .screens()[0]
      .widgets.map(({ text }) => text.length)
      .sort(),
  ).toEqual([...repeat(48, () => 102), ...repeat(32, () => 103)]);
});

test('LCDproc widgets that are covered are not measured', async () => {
  const t = await lcdprocDaemon({}, backpack());
  const pieces = meter(Charset.prototype, 'piece');
  await t.client(...scrollers('s', 400, chinese));
  expect(t.screens()[0].widgets).toHaveLength(80);
  expect(pieces.calls).toBeLessThan(2 * 8192);
});

test('an LCDproc screen that moves is laid out at maxFps', async () => {
  const t = await lcdprocDaemon({}, backpack({ maxFps: 2 }));
  await t.client(
    'screen_add s',
    'widget_add s w scroller',
    'widget_set s w 1 1 1 1 v 1 abcdefghijklmnopqrstuvwxyz',
  );
  const puts = meter(t.hub.displays.get('lcd'), 'putScreen');
  await t.clock.advance(3000);
  expect(puts.calls).toBeGreaterThanOrEqual(5);
  expect(puts.calls).toBeLessThanOrEqual(6);
});

test('many LCDproc screens are drawn a few at a time', async () => {
  const t = await lcdprocDaemon({}, backpack());
  const client = await t.client();
  const puts = perTurn();
  watch(t.hub.displays.get('lcd'), 'putScreen', () => {
    puts.note();
    t.clock.time += 2;
  });
  await client.send(...repeat(64, (index) => `screen_add s${index}`));
  await t.clock.advance(5000);
  expect(t.screens()).toHaveLength(64);
  expect(puts.most).toBeLessThanOrEqual(4);
});
