import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { resolveConfig } from '../../config/load.js';
import { roms } from '../../drivers/roms.js';
import { scratchDir } from '../store/rig.js';
import { backpack, display, expectProblem, HALL, load, problems } from './rig.js';

describe('one display', () => {
  it('needs only driver, bus and size', () => {
    const { board, geometry, ...rest } = display({});
    expect([board.name, geometry.cols, geometry.rows]).toEqual(['pcf8574', 16, 2]);
    expect(rest).toEqual({
      ...{ id: 'a', bus: '/dev/i2c-1', address: 0x27, rom: roms.a00, glyphSlots: 8 },
      ...{ maxFps: 30, repairMs: 15_000, backlightTimeoutMs: 0, farewell: { widgets: [] }, keypads: [] },
      ...{ glyphs: new Map(), values: new Map(), screens: [], onKey: new Map() },
      wakeOnWrite: true,
      options: { pins: 'common', invertBacklight: false, readBack: true },
      timing: { preset: 'safe', margin: 1, overrides: {} },
    });
  });

  it('splits a 16x1 unless told otherwise', () => {
    expect(display({ size: '16x1' }).geometry.split).toBe(true);
    expect(display({ size: '16x1', split: false }).geometry.split).toBe(false);
  });

  it('takes a timing preset, a margin and single delays', () => {
    expect(display({ timing: 'fast' }).timing).toEqual({ preset: 'fast', margin: 1, overrides: {} });
    const { timing } = display({ timing: { margin: 2, clearMs: 9 } });
    expect(timing).toEqual({ preset: 'safe', margin: 2, overrides: { clearMs: 9 } });
  });

  it("lays the user's key names over the board's", () => {
    const [keypad] = display({ driver: 'bv4218', keypad: { map: { 0: 'Menu' } } }).keypads;
    expect(keypad).toMatchObject({ map: { 0: 'Menu', 1: '2' }, accept: '#', cancel: '*', repeatMs: 100 });
    expect(display({ driver: 'bv4218', keypad: false }).keypads).toEqual([]);
  });

  it.each([
    ['channaa', 0x7f],
    ['bv4208', 0x42],
    ['bv4618', 0x62],
  ])('accepts a %s at %i, which looks 8-bit but can be real', (driver, address) => {
    expect(display({ driver, address }).address).toBe(address);
  });

  it('turns idle and farewell text into widgets', () => {
    const { idle, farewell } = display({ idle: 'Hi', farewell: { lines: ['a', 'b'], backlight: 'off' } });
    expect(idle.widgets).toMatchObject([{ type: 'text', text: 'Hi' }]);
    expect(farewell.backlight).toBe(false);
    expect(farewell.widgets.map(({ text }) => text).join('\n')).toBe('a\nb');
    expect(display({ farewell: 'Keep' }).farewell).toBe('keep');
    expect(display({ farewell: { backlight: false } }).farewell).toEqual({ widgets: [], backlight: false });
  });

  it.each([
    [{ driver: 'pcf8547' }, /driver: must be .*Did you mean "pcf8574"/],
    [{ driver: null }, /driver: is missing/],
    [{ size: null }, /size: is missing.*20x4/],
    [{ driver: 'mcp23008', size: '40x4' }, /size: .*two controllers/],
    [{ driver: 'bv4618', keypad: { accept: 'Z' } }, /keypad.accept: this keypad has no such key/],
    [{ size: '2x16' }, /size: .*columns first/],
    [{ split: true }, /split: only a 16x1/],
    [{ baudRate: 9600 }, /baudRate: unknown field/],
    [{ address: 0x4e }, /address: .*8-bit form of 0x27/],
    [{ address: '27' }, /address: .*write 0x27/],
    [{ address: '3f' }, /address: .*write 0x3F/],
    [{ address: 0 }, /address: 0x00 is not a device address/],
    [{ bus: '/dev/ttyUSB0' }, /bus: pcf8574 needs an I2C bus/],
    [{ driver: 'bv4618-serial', bus: '/dev/i2c-1' }, /bus: .*needs a serial port/],
    [{ driver: 'bv4618-serial', bus: 'virtual', address: 0x31 }, /address: unknown field/],
    [{ driver: 'bv4618-serial', bus: 'virtual', txWired: false, keypad: true }, /has no keypad/],
    [{ keypad: { pollMs: 5 } }, /keypad: .*has no keypad/],
    [{ driver: 'bv4618', keypad: { map: { 16: 'a', '0x10': 'b' } } }, /0x10 is listed twice/],
    [{ driver: 'bv4618', keypad: { map: { A: '1' } } }, /map.A: .*by its code/],
    [{ driver: 'bv4618', keypad: { accept: '*' } }, /accept and cancel are the same/],
    [{ pins: { rs: 0, e: 0, d4: 4, d5: 5, d6: 6, d7: 7 } }, /pins.e: port bit 0/],
    [{ mux: { address: 0x27, channel: 0 } }, /mux.address: .*0x70 to 0x77/],
    [{ mux: { channel: 8 } }, /mux.channel: .*0 to 7/],
    [{ timing: { clear: 5 } }, /timing.clear: .*Did you mean "clearMs"/],
    [{ driver: 'st7032', backlightTimeoutMs: 9 }, /cannot switch a backlight/],
    [{ glyphSlots: 9 }, /glyphSlots: .*0 to 8/],
    [{ rom: 'a01' }, /rom: is not a built-in ROM/],
    [{ idle: false }, /idle: must be text/],
    [{ idle: { text: 'a', lines: ['b'] } }, /idle.lines: .*only one/],
    [{ idle: { widgets: [{ type: 'clock', row: 2 }] } }, /idle.widgets\[0\]/],
    [{ idle: { widgets: [{ type: 'clock', timeZone: 'Mars/Base' }] } }, /idle.widgets\[0\]/],
  ])('refuses %j', (settings, message) => {
    expectProblem(() => display(settings), message);
  });

  it.each(['a/b', 'a b', 'a+', '#', '..', '__proto__'])('refuses the id %s', (id) => {
    expectProblem(() => resolveConfig({ displays: { [id]: backpack } }), /not safe in URLs/);
  });

  it('explains settings that have no id above them', () => {
    expectProblem(() => resolveConfig({ displays: backpack }), /belong to no display/);
    expectProblem(() => resolveConfig({ displays: [backpack] }), /without dashes/);
  });
});

describe('two displays', () => {
  const pair = (a, b) => resolveConfig({ displays: { a: { ...backpack, ...a }, b: { ...backpack, ...b } } });
  const on = (channel, address = 0x70) => ({ mux: { address, channel } });
  const grove = { driver: 'aip31068', backlightChip: 'grove-v4' };

  it.each([
    ['buses', {}, { bus: 2 }],
    ['virtual buses', { bus: 'virtual' }, { bus: 'Virtual' }],
    ['channels', on(0), on(1)],
    ['multiplexers', on(0), on(0, 0x71)],
  ])('share an address on different %s', (_name, a, b) => {
    expect(problems(() => pair(a, b))).toEqual([]);
  });

  it.each([
    [{}, { bus: '/dev/i2c-1' }, /^displays.b.address: display b and display a are both at 0x27/],
    [on(3), on(3), /both at 0x27/],
    [{}, on(3), /both at 0x27/],
    [grove, { driver: 'bv4618', address: 0x62 }, /another chip on the board of display a .*0x62/],
    [{ driver: 'bv4618', address: 0x70 }, on(0), /b.mux: the multiplexer of display b .*0x70/],
    [{ busHz: 100_000 }, { address: 0x26, busHz: 400_000 }, /b.busHz: .*another clock/],
  ])('cannot be %j and %j', (a, b, message) => {
    expectProblem(() => pair(a, b), message);
  });

  it('share the clock that one of them states', () => {
    const { displays } = pair({}, { address: 0x26, busHz: 400_000 });
    expect(displays.map(({ busHz }) => busHz)).toEqual([400_000, 400_000]);
  });

  it('cannot share a serial port, even under two names', () => {
    const [port, link] = ['ttyUSB0', 'by-id'].map((name) => join(scratchDir(), name));
    writeFileSync(port, '');
    symlinkSync(port, link);
    const serial = (bus) => ({ driver: 'bv4618-serial', bus });
    expectProblem(() => pair(serial(port), serial(link)), /b.bus: display a has this serial port/);
  });
});

describe('a ROM file', () => {
  const withRom = (table) => load(`${HALL}    rom: my.yaml`, { files: { 'my.yaml': table } }).displays[0].rom;

  it('extends a built-in ROM without changing it', () => {
    const { chars } = withRom('extends: A00\nchars:\n  0xA1: Б\n  162: 7\n  0xDF: ""');
    expect([0x41, 0xa1, 0xa2, 0xdf].map((code) => chars.get(code))).toEqual(['A', 'Б', '7', undefined]);
    expect(roms.a00.chars.get(0xdf)).toBe('°');
  });

  it('stands alone', () => {
    expect(Object.fromEntries(withRom('{"chars": {"65": "A"}}').chars)).toEqual({ 32: ' ', 65: 'A' });
  });

  it('has its problems reported by its own name and lines', () => {
    expect(problems(() => withRom('chars:\n  0x01: a\n  0xA0: ab'))).toEqual([
      expect.stringMatching(/^my.yaml:2: chars.0x01: .*custom glyphs/),
      expect.stringMatching(/^my.yaml:3: chars.0xA0: must be one character/),
    ]);
  });
});
