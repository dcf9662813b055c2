import { describe, expect, test } from 'vitest';
import { adafruitPlate } from '../../drivers/boards/adafruit-plate/index.js';
import { aip31068 } from '../../drivers/boards/aip31068/index.js';
import { mcp23008 } from '../../drivers/boards/mcp23008/index.js';
import { pcf8574 } from '../../drivers/boards/pcf8574/index.js';
import { st7032 } from '../../drivers/boards/st7032/index.js';
import { I2cLink } from '../../drivers/bus/i2c/link.js';
import { boardRig } from '../support/board-rig.js';
import { faultsOf } from '../support/faults.js';
import { pick, seededRandom } from '../support/random.js';
import { startedRig } from './host-timed-rig.js';

const TOP = 'Hello, world! 23';
const BOTTOM = '0123456789ABCDEF';
const BELL = [4, 14, 14, 14, 31, 0, 4, 0];

const variants = [
  ['pcf8574', pcf8574, {}],
  ['mcp23008', mcp23008, {}],
  ['mcp23008 with a WS0010', mcp23008, { controller: 'ws0010' }],
  ['mcp23008 with RW wired', mcp23008, { pins: 'wide-hk' }],
  ['adafruit-plate', adafruitPlate, {}],
  ['st7032', st7032, {}],
  ['aip31068 with grove-v4', aip31068, { backlightChip: 'grove-v4' }],
  ['aip31068 with grove-v5', aip31068, { backlightChip: 'grove-v5' }],
];

async function draw(rig) {
  await rig.run(rig.driver.defineGlyph(2, BELL));
  await rig.paintRuns([0, TOP], [0x40, BOTTOM]);
}

function looks({ emulator, glass }) {
  const { showing, backlight, color, contrast, lcd } = emulator;
  const { cursorOn, blinkOn, bits } = lcd;
  const supply = { ...bits, IS: 0 };
  return {
    glass: glass(),
    glyph: lcd.glyph(2),
    showing,
    backlight,
    color,
    contrast,
    cursorOn,
    blinkOn,
    supply,
  };
}

describe.each(variants)('%s', (_, board, options) => {
  test.each([
    { clockHz: 10_000 },
    { clockHz: 100_000 },
    { clockHz: 400_000 },
    { clockHz: 1_000_000 },
    { clockHz: 400_000, preset: 'fast' },
    { clockHz: 1_000_000, preset: 'fast' },
  ])('never outruns the controller with %o', async (bus) => {
    const rig = await startedRig(board, { options, ...bus });
    await rig.restore();
    await draw(rig);
    expect(looks(rig)).toMatchObject({ glass: [TOP, BOTTOM], glyph: BELL, showing: true, backlight: true });
  });

  test('a slow controller drops bytes, until the margin allows for it', async () => {
    const hurried = await startedRig(board, { options });
    hurried.lcd.slowness = 20;
    await draw(hurried);
    expect(hurried.lcd.violations.splice(0)).not.toEqual([]);

    const patient = await boardRig(board, { options, margin: 20 });
    patient.emulator.lcd.slowness = 20;
    await patient.init();
    await patient.paint(0, 0, TOP);
    expect(patient.glass()[0]).toBe(TOP);
  });

  test('waits out the power-on reset', async () => {
    const rig = await boardRig(board, { options, delays: { powerUpMs: 1 } });
    await rig.init();
    expect(rig.emulator.lcd.violations.splice(0)[0]).toMatch(/before the LCD was ready/);
  });

  test('repair changes nothing on a healthy panel, and leaves the cursor where it was', async () => {
    const rig = await startedRig(board, { options, settings: { cursor: 'blink', color: '#ff00ff' } });
    await draw(rig);
    await rig.paint(1, 2, '');
    const before = looks(rig);
    const write = rig.transport.write;
    rig.transport.write = async (...args) => {
      await write(...args);
      expect(looks(rig)).toEqual(before);
    };
    await rig.restore();
    expect(rig.lcd).toMatchObject({ address: 0x42, inCgram: false, counts: { clears: 1 } });
  });

  test('one repair heals any mix of faults and paints, and itself breaks no rule', async () => {
    const rig = await startedRig(board, { options });
    await draw(rig);
    const healthy = looks(rig);
    const random = seededRandom(7);
    const faults = Object.entries(faultsOf(rig.emulator));
    for (let round = 0; round < 80; round++) {
      const history = [];
      for (let n = 0; n <= round % 3; n++) {
        const [name, fault] = pick(random, faults);
        history.push(name);
        fault(random);
        if (random() < 0.5) await rig.paint(0, Math.floor(random() * 14), pick(random, ['3', '#2', 'a!']));
      }
      // What reaches a broken board is bound to be malformed.
      rig.lcd.violations.length = 0;
      await rig.restore();
      await draw(rig);
      expect(looks(rig), history.join()).toEqual(healthy);
      expect(rig.lcd.violations, history.join()).toEqual([]);
    }
  });

  test('every character code is text', async () => {
    const rig = await startedRig(board, { options });
    for (let first = 0; first < 256; first += 16) {
      const text = String.fromCharCode(...Array.from({ length: 16 }, (_, n) => first + n));
      await rig.paint(1, 0, text);
      expect(rig.glass()).toEqual([' '.repeat(16), text]);
    }
  });

  test.each([100_000, 400_000])(
    "keeps transfers short for a neighbour's keypad at %i Hz",
    async (clockHz) => {
      const rig = await startedRig(board, { options, cols: 40, clockHz });
      new I2cLink(rig.link.bus, { address: 0x31 }, true);
      await rig.paintRuns([0, BOTTOM.repeat(5)]);
      expect(Math.max(...rig.sent.map((bytes) => bytes.length))).toBeLessThanOrEqual(rig.link.burstBytes);
      expect(rig.glass().join('')).toBe(BOTTOM.repeat(5));
    },
  );

  test.each([100_000, 400_000, 1_000_000])('its costs are what the bus carries at %i Hz', async (clockHz) => {
    const rig = await startedRig(board, { options, clockHz });
    const bytesFor = async (...runs) => (await rig.paintRuns(...runs), rig.takeBusBytes());
    const one = await bytesFor([0, 'a']);
    const cell = (await bytesFor([0, 'ab'])) - one;
    const move = (await bytesFor([0, 'a'], [8, 'b'])) - one - cell;
    expect(move / cell).toBe(rig.driver.costs.move / rig.driver.costs.cell);
  });

  test('power and cursor settings reach the controller', async () => {
    const rig = await startedRig(board, { options });
    await rig.change({ cursor: 'underline' });
    expect(rig.lcd).toMatchObject({ displayOn: true, cursorOn: true, blinkOn: false });
    await rig.change({ power: false, cursor: 'blink' });
    expect(rig.lcd).toMatchObject({ displayOn: false, cursorOn: false, blinkOn: true });
    rig.takeBusBytes();
    await rig.change({});
    expect(rig.sent).toEqual([]);
  });

  test('instruction shifts, homes and clears, and waits for the slow ones', async () => {
    const rig = await startedRig(board, { options });
    await draw(rig);
    await rig.command('instruction', { byte: 0x18 });
    expect(rig.glass()[0]).toBe(`${TOP.slice(1)} `);
    await rig.command('instruction', { byte: 0x02 });
    expect(rig.glass()[0]).toBe(TOP);
    await rig.command('instruction', { byte: 0x01 });
    await rig.paint(0, 0, 'A');
    expect(rig.glass().join('').trim()).toBe('A');
  });

  test('instruction refuses the wrong bus width before sending anything', async () => {
    const rig = await startedRig(board, { options });
    const [wrong, right] = rig.lcd.eightBit ? [0x28, '0x38'] : [0x38, '0x28'];
    await expect(rig.command('instruction', { byte: wrong })).rejects.toThrow(`Send ${right} instead`);
    expect(rig.sent).toEqual([]);
  });
});
