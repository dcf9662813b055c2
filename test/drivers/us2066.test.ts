import { expect, test } from 'vitest';
import { us2066 } from '../../drivers/boards/us2066/index.js';
import { boardRig } from '../support/board-rig.js';
import { onBus, testDaemon } from '../support/daemon.js';
import { appearance } from '../support/glass.js';
import { startedRig } from './host-timed-rig.js';

/** Data is in brackets. */
const inHex = (transfers) =>
  transfers
    .map(([control, ...bytes]) => (control ? '[%]' : '%').replace('%', Buffer.from(bytes).toString('hex')))
    .join(' ');

test("start-up sends Newhaven's values, and lights the pixels only after the clear", async () => {
  const rig = await boardRig(us2066, { settings: { brightness: 50 } });
  await rig.init();
  expect(inHex(rig.sent)).toBe(
    '78 78 28 08 94 2a 71 [00] 79 d5 70 78 09 06 72 [00] 79 da 10 dc 00 81 80 d9 f1 db 40 78 28 08 01 06 0c',
  );
});

test.each([
  [{ supplyVolts: 5 }, '71 [5c]'],
  [{ romBank: 'b' }, '72 [04]'],
  [{ romBank: 'c' }, '72 [08]'],
  [{ flip: true }, '09 05'],
  [{ segments: '0216aw' }, 'da 00'],
])('%j sends %s', async (options, bytes) => {
  const rig = await boardRig(us2066, { options });
  await rig.init();
  expect(inHex(rig.sent)).toContain(bytes);
  expect(rig.emulator.showing).toBe(true);
});

test.each([100_000, 400_000])(
  'rows are 0x20 apart, and no write runs on into the next, at %i Hz',
  async (clockHz) => {
    const rig = await startedRig(us2066, { cols: 8, rows: 4, clockHz });
    for (const row of [0, 1, 2, 3]) await rig.paint(row, 0, `row ${row} ..`);
    expect(inHex(rig.sent.filter(([control]) => control === 0))).toBe('80 a0 c0 e0');
    expect(rig.glass()).toEqual(['row 0 ..', 'row 1 ..', 'row 2 ..', 'row 3 ..']);
    expect(rig.driver.writeOrder).toHaveLength(4);
  },
);

test('no brightness is taken for an instruction', async () => {
  const rig = await startedRig(us2066);
  await rig.paint(0, 0, 'Hi');
  for (let brightness = 0; brightness <= 100; brightness++) {
    await rig.change({ brightness });
    expect(Math.abs(rig.emulator.brightness - brightness * 2.55)).toBeLessThan(0.51);
    expect([rig.glass()[0].trim(), rig.lcd.re, rig.lcd.sd]).toEqual(['Hi', false, false]);
  }
});

test('repair never changes a healthy panel, nor lights one that is dark', async () => {
  const rig = await startedRig(us2066, { options: { flip: true }, settings: { brightness: 20 } });
  await rig.paint(1, 0, 'Hello');
  const write = rig.transport.write;
  for (const backlight of [true, false]) {
    rig.transport.write = write;
    await rig.change({ backlight });
    const before = appearance(rig.emulator, rig.geometry);
    expect(before.showing).toBe(backlight);
    rig.transport.write = async (...args) => {
      await write(...args);
      expect(appearance(rig.emulator, rig.geometry)).toEqual(before);
    };
    await rig.restore();
  }
});

test('repair mends a start-up that was cut off after any transfer', async () => {
  const rig = await boardRig(us2066);
  await rig.init();
  const [start, registers] = [rig.sent.splice(0), { ...rig.emulator.lcd.registers }];
  for (let count = 1; count < start.length; count++) {
    for (const bytes of start.slice(0, count)) await rig.run(rig.link.write(bytes, 2));
    await rig.restore();
    expect(rig.emulator.lcd, `after ${count}`).toMatchObject({
      registers,
      re: false,
      sd: false,
      displayOn: true,
    });
  }
});

test('the emulator reports a regulator that is off at 5 V', async () => {
  const rig = await startedRig(us2066, { options: { supplyVolts: 5 } });
  await rig.run(rig.link.write([0x00, 0x2a, 0x71]));
  await rig.run(rig.link.write([0x40, 0x00]));
  expect(rig.lcd.violations.splice(0)).toEqual(['the regulator was turned off at 5 V']);
});

test.each([
  ['b', 'Ж', 0x86],
  ['c', '°', 0xf2],
])('romBank %s also chooses the table of characters', async (romBank, text, code) => {
  const t = await testDaemon({ displays: { lcd: onBus('us2066', '16x2', { romBank, bus: 'virtual' }) } });
  await t.write('PUT', '~/text', text);
  expect(t.emulator().lcd.visibleCodes({ cols: 1, rows: 1 })).toEqual([[code]]);
  expect((await t.call('GET', '~')).capabilities).toMatchObject({ oled: true, brightness: true });
});

test('a size or an address that it cannot have is refused', () => {
  expect(us2066.geometry({ cols: 40, rows: 2 }).message).toContain('8 to 20 columns');
  expect(us2066.addressProblem(0x78)).toContain('0x3C or 0x3D');
});
