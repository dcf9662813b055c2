import { describe, expect, test } from 'vitest';
import { onBus, testDaemon } from '../support/daemon.js';
import { start } from './boards.js';

const keysOf = (t, action = 'press') => t.events.filter((e) => e.type === 'key' && e.action === action);
const wired = (driver) => ({ driver, settings: {} });
const LAYOUTS = {
  bv4218: [...'123456789*0#'],
  bv4618: [...'123A456B789C*0#D'],
  'bv4618-serial': [...'123A456B789C*0#D'],
  'adafruit-plate': ['Select', 'Right', 'Down', 'Up', 'Left'],
};

test.each(Object.entries(LAYOUTS))('%s names each of its keys', async (driver, names) => {
  const t = await start(wired(driver), '16x2');
  await t.press(names);
  expect(keysOf(t).map(({ key }) => key)).toEqual(names);
});

describe.each(['bv4218', 'bv4618', 'bv4618-serial'])('%s', (driver) => {
  test('a full buffer arrives once and in order, also while the display is flooded', async () => {
    const t = await start(wired(driver));
    const all = Object.keys(t.display.config.keypads[0].map).map(Number);
    const codes = Array.from({ length: 16 }, (_, n) => all[(n * 5) % all.length]);
    for (const code of codes) t.emulator().press(code);
    for (let n = 0; n < 200; n++) {
      await t.request('PUT', '~/text', String(n % 10).repeat(80));
      await t.clock.advance(10);
    }
    expect(keysOf(t).map(({ code }) => code)).toEqual(codes);
  });

  test('presses from before start-up are dropped, and a repaint drops none', async () => {
    const stale = driver === 'bv4218' ? 3 : 0xdd;
    const beforeStart = (bench) => bench.emulators.get('lcd').press(stale);
    const t = await testDaemon({ displays: { lcd: onBus(driver) } }, { beforeStart });
    await t.clock.advance(500);
    expect(keysOf(t)).toEqual([]);
    await t.request('POST', '~/repaint');
    t.emulator().press(stale);
    await t.clock.advance(3000);
    expect(keysOf(t).map(({ code }) => code)).toEqual([stale]);
  });
});

test.each(['bv4218', 'adafruit-plate'])(
  '%s: a short hold is one press, and a long one repeats',
  async (driver) => {
    const t = await start(wired(driver), '16x2');
    const actions = () => t.events.filter(({ type }) => type === 'key').map(({ action }) => action);
    t.emulator().press(0, 200);
    await t.clock.advance(1000);
    expect(actions()).toEqual(['press', 'release']);

    t.emulator().press(0, 2000);
    await t.clock.advance(3000);
    expect(actions().join(' ')).toMatch(/^press release press (repeat ){14,16}release$/);
    const time = (event) => Date.parse(event.time);
    expect(time(keysOf(t, 'repeat')[0]) - time(keysOf(t)[1])).toBe(500);
  },
);

test('a key that is held when the cable is pulled stops repeating', async () => {
  const t = await start(wired('adafruit-plate'), '16x2');
  t.emulator().press(1, 60_000);
  await t.clock.advance(700);
  t.bench.unplug('lcd');
  await t.clock.advance(5000);
  expect(keysOf(t, 'repeat').length).toBeLessThan(4);
  expect(keysOf(t, 'release')).toHaveLength(1);
});

test("the user's map renames a key, and a code without a name is still delivered", async () => {
  const t = await start(wired('bv4218'), '16x2', { keypad: { map: { 0: 'Door' } } });
  t.emulator().press(0);
  t.emulator().press(14);
  await t.clock.advance(500);
  expect(keysOf(t)).toMatchObject([
    { key: 'Door', code: 0 },
    { key: '0x0E', code: 14 },
  ]);
});

test('the plate, which has no key buffer, misses no press while it paints and repairs on a flooded bus', async () => {
  const neighbours = Object.fromEntries(
    [1, 2, 3].map((n) => [`d${n}`, onBus('pcf8574', '20x4', { address: 0x20 + n })]),
  );
  const t = await testDaemon({
    displays: { pad: onBus('adafruit-plate', '20x4', { repairMs: 2000 }), ...neighbours },
  });
  const codes = Array.from({ length: 30 }, (_, n) => n % 5);
  for (const code of codes) t.emulator().press(code);
  for (let n = 0; n < 250; n++) {
    const text = String.fromCharCode(33 + (n % 53)).repeat(80);
    for (const id of t.hub.displays.keys()) await t.request('PUT', `/v1/displays/${id}/text`, text);
    await t.clock.advance(25);
  }
  expect(keysOf(t).map(({ code }) => code)).toEqual(codes);
});
