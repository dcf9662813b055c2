import { Value } from '@sinclair/typebox/value';
import { describe, expect, test } from 'vitest';
import { pcf8574 } from '../../drivers/boards/pcf8574/index.js';
import { boardRig } from '../support/board-rig.js';
import { startedRig } from './host-timed-rig.js';

const BIG = { cols: 20, rows: 4 };
const DATA_ON_P0_TO_P3 = { rs: 6, rw: 5, e: 4, d4: 0, d5: 1, d6: 2, d7: 3, backlight: 7 };

describe('bytes on the bus', () => {
  test.each([
    ['one cell', 11, [[0x47, 'x']]],
    [
      'both ends of a row',
      21,
      [
        [0, 'x'],
        [19, 'y'],
      ],
    ],
    ['all 80 cells', 327, [[0, 'x'.repeat(80)]]],
  ])('%s: one transfer of %i bytes', async (_, bytes, runs) => {
    const rig = await startedRig(pcf8574, BIG);
    await rig.paintRuns(...runs);
    expect(rig.sent).toHaveLength(1);
    expect(rig.takeBusBytes()).toBe(bytes);
  });

  test('RS settles before E rises, and RW stays low', async () => {
    const rig = await startedRig(pcf8574);
    await rig.paint(1, 0, 'A');
    expect(rig.sent).toEqual([[0x08, 0xcc, 0xc8, 0x0c, 0x08, 0x09, 0x4d, 0x49, 0x1d, 0x19]]);
  });

  test.each([
    [{}, 15],
    [{ readBack: false }, 11],
  ])('a run that starts at an address ending in 2, with %o, takes %i bytes', async (options, bytes) => {
    const rig = await startedRig(pcf8574, { options });
    await rig.paint(0, 2, 'x');
    expect(rig.takeBusBytes()).toBe(bytes);
    expect(rig.glass()[0].trimEnd()).toBe('  x');
  });

  test.each([
    [{ clockHz: 400_000 }, 7],
    [{ clockHz: 400_000, preset: 'fast' }, 4],
    [{ margin: 2 }, 5],
  ])('with %o a character takes %i bytes', async (given, bytes) => {
    expect((await startedRig(pcf8574, given)).driver.costs.cell).toBe(bytes);
  });

  test('init leaves most of two seconds for the check and the repaint', async () => {
    expect((await startedRig(pcf8574)).clock.now()).toBeLessThan(130);
  });
});

describe('pins', () => {
  test.each([
    ['common', false, 0x08],
    ['common', true, 0x00],
    ['lcm1602', false, 0x00],
    ['mjkdz', false, 0x00],
    ['mjkdz', true, 0x80],
    [DATA_ON_P0_TO_P3, false, 0x80],
    [DATA_ON_P0_TO_P3, true, 0x00],
  ])('%j, inverted: %s, shows text and switches its backlight', async (pins, invertBacklight, lit) => {
    const rig = await startedRig(pcf8574, { options: { pins, invertBacklight } });
    await rig.change({ backlight: false });
    await rig.paint(0, 0, 'Hello');
    expect(await rig.run(rig.driver.check())).toBe(true);
    expect([rig.glass()[0].trim(), rig.emulator.backlight]).toEqual(['Hello', false]);
    await rig.change({ backlight: true });
    expect([rig.sent.at(-1), rig.emulator.backlight]).toEqual([[lit], true]);
  });

  test('lcdxio has no backlight to switch', async () => {
    const rig = await startedRig(pcf8574, { options: { pins: 'lcdxio' } });
    await rig.paint(0, 0, 'Hello');
    expect(rig.glass()[0].trim()).toBe('Hello');
    expect(pcf8574.capabilities({ pins: 'lcdxio', invertBacklight: false }).backlight).toBe(false);
  });

  test('a pin that is used twice is rejected by name', () => {
    expect(pcf8574.problems(BIG, { pins: DATA_ON_P0_TO_P3 })).toEqual([]);
    expect(pcf8574.problems(BIG, { pins: { ...DATA_ON_P0_TO_P3, d7: 4 } })).toEqual([
      { setting: 'pins.d7', message: expect.stringContaining('bit 4 is given to both e and d7') },
    ]);
  });

  test('the schema refuses an unknown preset, a ninth bit and a missing line', () => {
    const accepts = (pins) => Value.Check(pcf8574.options, Value.Default(pcf8574.options, { pins }));
    expect(['mjkdz', DATA_ON_P0_TO_P3].map(accepts)).toEqual([true, true]);
    expect(['other', { ...DATA_ON_P0_TO_P3, e: 8 }, { rs: 0 }].map(accepts)).toEqual([false, false, false]);
  });

  test('an 8-bit address is answered with the 7-bit one', () => {
    expect(pcf8574.addressProblem(0x3f)).toBeUndefined();
    expect(pcf8574.addressProblem(0x4e)).toContain('8-bit form of 0x27');
  });
});

describe('the emulator', () => {
  test.each([
    ['RS changing as E rises', [0x08, 0x4d, 0x49, 0x1d, 0x19], /RS or RW changed as E rose/],
    ['a nibble during a clear', [0x08, 0x0c, 0x08, 0x1c, 0x18, 0x8c, 0x88], /before the LCD was ready/],
    ['a read against pins held low', [0x0a, 0x0e], /held a data line low/],
  ])('reports %s', async (_, bytes, report) => {
    const rig = await startedRig(pcf8574);
    await rig.run(rig.link.write(bytes));
    expect(rig.lcd.violations.splice(0)).toEqual([expect.stringMatching(report)]);
  });

  test('starts with every pin high, so the backlight is lit and the glass is not', async () => {
    expect((await boardRig(pcf8574)).emulator).toMatchObject({ backlight: true, showing: false });
  });
});
