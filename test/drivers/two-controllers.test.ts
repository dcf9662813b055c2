import { describe, expect, test } from 'vitest';
import { resolveConfig } from '../../config/load.js';
import { gpio } from '../../drivers/boards/gpio/index.js';
import { pcf8574 } from '../../drivers/boards/pcf8574/index.js';
import { boardRig } from '../support/board-rig.js';
import { onBus } from '../support/daemon.js';
import { startedRig } from './host-timed-rig.js';

const WIDE = { cols: 40, rows: 4 };
const DATA = { d4: 4, d5: 5, d6: 6, d7: 7 };
const BELL = [4, 14, 14, 14, 31, 0, 4, 0];

describe.each([
  ['the common backpack', pcf8574, {}],
  ['an mjkdz backpack', pcf8574, { pins: 'mjkdz' }],
  ['a backpack with the enables swapped', pcf8574, { pins: { rs: 0, e: 1, e2: 2, ...DATA } }],
  ["a backpack with E2 on the backlight's pin", pcf8574, { pins: { rs: 0, rw: 1, e: 2, e2: 3, ...DATA } }],
  ['GPIO pins', gpio, { pins: { e2: 22, rs: 20, e: 21, ...DATA } }],
])('a 40x4 on %s', (_, board, options) => {
  test('has rows 2 and 3 on the second controller, and glyphs on both', async () => {
    const rig = await startedRig(board, { ...WIDE, options });
    await rig.run(rig.driver.defineGlyph(3, BELL));
    for (const row of [0, 1, 2, 3]) await rig.paint(row, 38, `${row}\x03`);
    const ends = rig.lcd.visibleCells(WIDE).map((cells) => cells.slice(38));
    expect(ends).toEqual([0x30, 0x31, 0x32, 0x33].map((digit) => [digit, BELL]));
    expect(rig.lcd.controllers.map(({ ddram }) => ddram[0x66])).toEqual([0x31, 0x33]);
  });

  test('never shows two cursors, nor one in a wrong place, as it crosses the middle', async () => {
    const rig = await startedRig(board, { ...WIDE, options, settings: { cursor: 'blink' } });
    await rig.run(rig.driver.placeCursor({ row: 1, col: 7 }));
    const seen = new Set();
    const write = rig.transport.write;
    rig.transport.write = async (...args) => {
      await write(...args);
      if (rig.lcd.blinkOn) seen.add(JSON.stringify(rig.lcd.cursorAt()));
    };
    await rig.run(rig.driver.placeCursor({ row: 2, col: 39 }));
    await rig.run(rig.driver.placeCursor({ row: 0, col: 1 }));
    await rig.run(rig.driver.placeCursor({ row: 3, col: 5 }));
    expect([...seen]).toEqual(['{"row":2,"col":39}', '{"row":0,"col":1}', '{"row":3,"col":5}']);
    await rig.restore();
    expect(rig.lcd.cursorAt()).toEqual({ row: 3, col: 5 });
  });
});

test('by default P1 clocks the lower half, and nothing is read', async () => {
  const rig = await boardRig(pcf8574, WIDE);
  rig.emulator.read = () => expect.unreachable();
  await rig.init();
  await rig.restore();
  expect(rig.driver.check).toBeUndefined();
  await rig.paint(3, 0, 'A');
  expect(rig.sent.at(-1)).toEqual([0x08, 0xca, 0xc8, 0x0a, 0x08, 0x09, 0x4b, 0x49, 0x1b, 0x19]);
});

test('a raw instruction reaches both halves', async () => {
  const rig = await startedRig(pcf8574, WIDE);
  for (const row of [0, 3]) await rig.paint(row, 0, 'x');
  await rig.command('instruction', { byte: 0x01 });
  expect(rig.glass().join('').trim()).toBe('');
});

test.each([
  ['pcf8574', '20x4', { pins: { rs: 0, e: 2, e2: 1, ...DATA } }, /pins.e2: only a 40x4/],
  ['pcf8574', '40x4', { pins: { rs: 0, e: 1, ...DATA } }, /pins.e2: port bit 1 is given to both e and e2/],
  ['pcf8574', '40x4', { split: true }, /split: only a 16x1/],
  ['pcf8574', '24x4', {}, /size: 24x4 needs two controllers/],
  ['mcp23008', '40x4', {}, /size: .*only pcf8574 and gpio/],
  ['gpio', '40x4', {}, /pins.e2: a 40x4 has a second E/],
  ['gpio', '16x2', { pins: { rs: 0, e: 2, e2: 1, ...DATA } }, /pins.e2: only a 40x4/],
  ['gpio', '40x4', { pins: { rs: 0, e: 2, e2: 2, ...DATA } }, /GPIO 2 is already in pins.e/],
])('%s refuses a %s with %j', (driver, size, more, message) => {
  expect(() => resolveConfig({ displays: { lcd: onBus(driver, size, more) } })).toThrow(message);
});
