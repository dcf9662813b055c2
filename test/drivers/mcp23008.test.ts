import { expect, test } from 'vitest';
import { mcp23008 } from '../../drivers/boards/mcp23008/index.js';
import { boardRig } from '../support/board-rig.js';
import { startedRig } from './host-timed-rig.js';

const OWN_MAP = { rs: 0, e: 1, d4: 7, d5: 6, d6: 5, d7: 4, backlight: 2 };

test('start-up stops auto-increment, and sets the latch before the pins become outputs', async () => {
  const rig = await boardRig(mcp23008);
  await rig.init();
  expect(rig.sent.slice(0, 3)).toEqual([
    [0x05, 0x20],
    [0x09, 0x80],
    [0x00, 0x00],
  ]);
});

test.each([
  ['adafruit', false, 0x80],
  ['adafruit', true, 0x00],
  ['wide-hk', false, 0x40],
  ['jeelabs', false, 0x80],
  [OWN_MAP, false, 0x04],
])('%j, inverted: %s, shows text and switches its backlight', async (pins, invertBacklight, lit) => {
  const rig = await startedRig(mcp23008, { options: { pins, invertBacklight } });
  await rig.change({ backlight: false });
  await rig.paint(1, 0, 'Hello');
  expect([rig.glass()[1].trim(), rig.emulator.backlight]).toEqual(['Hello', false]);
  await rig.change({ backlight: true });
  expect([rig.sent.at(-1), rig.emulator.backlight]).toEqual([[0x09, lit], true]);
});

test('a paint is one transfer: 12 bytes for a cell, 328 for a 20x4', async () => {
  const rig = await startedRig(mcp23008, { cols: 20, rows: 4 });
  await rig.paint(0, 0, 'x');
  expect(rig.takeBusBytes()).toBe(12);
  await rig.paintRuns([0, 'x'.repeat(80)]);
  expect(rig.takeBusBytes()).toBe(328);
});

test('a pin that is used twice is rejected', () => {
  expect(mcp23008.problems({}, { pins: { ...OWN_MAP, backlight: 0 } })).toMatchObject([
    { setting: 'pins.backlight' },
  ]);
});

test('the emulator spreads a stream over its registers while auto-increment is on', async () => {
  const rig = await boardRig(mcp23008);
  await rig.run(rig.link.write([0x09, 0x00, 0x80, 0x7f]));
  expect([...(await rig.run(rig.link.readAfter(0x0a, 2)))]).toEqual([0x80, 0x7f]);
  expect(rig.emulator.backlight).toBe(true);
});
