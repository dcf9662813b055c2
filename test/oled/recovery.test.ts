import { describe, expect, test, vi } from 'vitest';
import { eventsOf, forgive, pressesOf } from '../conformance/boards.js';
import { onBus, testDaemon } from '../support/daemon.js';
import { spoil, spoilOnce } from '../support/faults.js';
import { oledDaemon } from './rig.js';

/** Lets time run until the panel lights up, and gives its first picture. */
async function firstLit(t, withinMs) {
  await t.clock.until(() => t.emulator().showing, withinMs);
  return t.art();
}

describe.each([
  ['ssd1306', 15_000],
  ['sh1106', 1200],
])('%s', (driver, mendsMs) => {
  test(`after a power dip it is right within ${mendsMs} ms, and its garbage is never lit`, async () => {
    const t = await oledDaemon(driver, '20x4');
    await t.write('PUT', '~/text', 'Back again');
    const healthy = t.art();
    for (const pauseMs of [0, 1500, 3100]) {
      await t.clock.advance(pauseMs);
      t.emulator().powerCycle();
      expect(await firstLit(t, mendsMs)).toEqual(healthy);
    }
  });

  test('a pulled cable is reported within 2 s, and the text returns with it', async () => {
    const t = await oledDaemon(driver);
    await t.write('PUT', '~/lines/7', 'Still here');
    const healthy = t.art();
    t.bench.unplug('lcd');
    await t.clock.advance(2000);
    expect(eventsOf(t, 'status').at(-1).status).toBe('offline');
    t.bench.plug('lcd');
    expect((await firstLit(t, 10_000)).join('')).not.toContain('#');
    await t.clock.advance(200);
    expect(t.art()).toEqual(healthy);
  });

  test('a brightness that is cut off before its value arrives all the same', async () => {
    const t = await oledDaemon(driver, '21x8', { repairMs: 0 });
    const failed = spoilOnce(t.bench.bus(), ({ bytes }) => bytes?.[1] === 0x81, 2);
    await t.write('PATCH', '~/settings', { brightness: 20 });
    expect([failed(), t.emulator().brightness]).toEqual([true, 51]);
  });

  test('beside a keypad, no transfer is longer than 22 bytes, and a flood costs no key', async () => {
    const lengths = [];
    const beforeStart = (bench) =>
      spoil(
        bench.bus(),
        ({ bytes, address }) => void (bytes && address === 0x3c && lengths.push(bytes.length)),
      );
    const lcd = onBus(driver, '21x8', { repairMs: 1000, keypad: { driver: 'matrix', bus: '/dev/i2c-1' } });
    const t = await testDaemon({ displays: { lcd } }, { beforeStart });
    for (const key of '159D') {
      await t.request('PUT', '~/text', key.repeat(168));
      await t.press(key);
      expect(t.glass().join('')).toBe(key.repeat(168));
    }
    expect([pressesOf(t).join(''), Math.max(...lengths)]).toEqual(['159D', 22]);
  });
});

test('an SH1106 that loses power in the middle of a repair does not light its garbage', async () => {
  const t = await oledDaemon('sh1106');
  await t.write('PUT', '~/text', 'Back again');
  const healthy = t.art();
  await t.clock.until(() => t.sent.some((bytes) => bytes.length > 100));
  t.emulator().powerCycle();
  expect(await firstLit(t, 1200)).toEqual(healthy);
});

test('an SH1106 whose status always reads "off" is restored once, not every second', async () => {
  const t = await oledDaemon('sh1106');
  vi.spyOn(t.emulator(), 'read').mockReturnValue(Uint8Array.of(0xff));
  await t.clock.advance(5000);
  expect(t.display.panel.counts.resyncs).toBe(1);
});

test('an SH1106 with readBack off is never read', async () => {
  const t = await oledDaemon('sh1106', '21x8', { readBack: false });
  const read = vi.spyOn(t.emulator(), 'read');
  await t.clock.advance(3000);
  expect([read.mock.calls.length, t.sent.length > 0]).toEqual([0, true]);
});

test.each([
  ['ssd1306', [0x00, 0xad], /0xAD is not a command/],
  ['ssd1306', [0x80, 0x81, 0x40, 0xff], /lacked an argument/],
  ['ssd1306', [0x01, 0xe3], /not a control byte/],
  ['sh1106', [0x00, 0x8d], /0x8D is not a command/],
  ['sh1106', [0x00, 0xad, 0x8b], /only allowed while the display is off/],
  ['sh1106', [0x80, 0x04, 0x80, 0x18, 0x40, 0xff], /no column 132/],
])('the emulated %s reports %j', async (driver, bytes, violation) => {
  const t = await oledDaemon(driver);
  t.emulator().write(0x3c, Uint8Array.from(bytes));
  expect(t.emulator().lcd.violations).toEqual([expect.stringMatching(violation)]);
  forgive(t);
});
