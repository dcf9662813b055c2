import { describe, expect, test } from 'vitest';
import { everyInterface, fill, readable, trimmed } from './bv4618-rigs.js';

const SIZES = [
  { cols: 8, rows: 1 },
  { cols: 16, rows: 1 },
  { cols: 16, rows: 1, split: true },
  { cols: 16, rows: 2 },
  { cols: 16, rows: 4 },
  { cols: 20, rows: 4 },
  { cols: 40, rows: 2 },
];

describe.each(everyInterface)('BV4618 on %s', (_, start) => {
  test('starts blank and lit, with no cursor and no EEPROM write', async () => {
    const rig = await start();
    expect(trimmed(rig)).toEqual(['', '', '', '']);
    expect(rig.emulator).toMatchObject({ backlight: true, showing: true, eepromWrites: 0 });
    expect(rig.emulator.lcd).toMatchObject({ cursorOn: false, blinkOn: false });
  });

  test.each(SIZES)('fills the last cell of %o without a scroll', async (size) => {
    const rig = await start(size);
    const lines = await fill(rig);
    expect(rig.glass()).toEqual(lines);
  });

  test('places a run that follows the address counter into another row', async () => {
    const rig = await start();
    await rig.paint(0, 18, 'abcd');
    expect(trimmed(rig)).toEqual([`${' '.repeat(18)}ab`, '', 'cd', '']);
  });

  test('an empty run only moves the cursor', async () => {
    const rig = await start();
    await rig.paint(3, 2, '');
    expect(rig.emulator.lcd.address).toBe(0x56);
    expect(trimmed(rig)).toEqual(['', '', '', '']);
  });

  test('no character code becomes a command', async () => {
    const rig = await start();
    const standIns = { 8: 0, 10: 2, 13: 5, 27: 0x3f };
    for (let code = 0; code < 256; code++) {
      await rig.paint(1, 0, `${String.fromCharCode(code)}D`);
      expect(rig.glass()[1].slice(0, 2)).toBe(`${String.fromCharCode(standIns[code] ?? code)}D`);
    }
    expect(rig.emulator.eepromWrites).toBe(0);
  });

  test.each(SIZES)('glyph rows that equal control codes survive from the last cell of %o', async (size) => {
    const rig = await start(size);
    const rows = [8, 10, 13, 27, 4, 0, 31, 2];
    await rig.paint(size.rows - 1, size.cols - 2, 'x');
    await rig.run(rig.driver.defineGlyph(7, rows));
    await rig.paint(0, 0, '\x07');
    expect(rig.emulator.lcd.glyph(7)).toEqual(rows);
    expect(rig.glass().join('')).toMatch(/^[^ ] +x $/);
  });

  test('applies backlight, power and cursor, and sends nothing for no change', async () => {
    const rig = await start();
    await rig.run(rig.driver.apply(rig.settings, rig.settings));
    expect(rig.sent).toEqual([]);
    const dark = { backlight: false, power: false, cursor: 'underline' };
    await rig.run(rig.driver.apply(dark, rig.settings));
    expect(rig.emulator).toMatchObject({ backlight: false, showing: false, lcd: { cursorOn: true } });
    await rig.run(rig.driver.apply({ ...rig.settings, cursor: 'blink' }, dark));
    expect(rig.emulator).toMatchObject({ backlight: true, showing: true, lcd: { blinkOn: true } });
  });

  test('lights a reversed backlight, and sends the debounce setting', async () => {
    const rig = await start({ options: { invertBacklight: true, debounce: 80 } });
    expect(rig.emulator).toMatchObject({ backlight: true, debounce: 80 });
    rig.emulator.powerCycle();
    expect(rig.emulator.backlight).toBe(false);
  });
});

describe.each(readable)('BV4618 keys on %s', (_, start) => {
  const codes = [0xe, 0xd, 0xb, 0x7].flatMap((low) => [0xe0, 0xd0, 0xb0, 0x70].map((high) => high | low));

  test('sixteen buffered keys outlive init and arrive once each, in order', async () => {
    const rig = await start();
    for (const code of codes) rig.emulator.press(code);
    await rig.init();
    expect(await rig.pollKeys()).toEqual(codes.map((code) => ({ code, action: 'press' })));
    expect(await rig.pollKeys()).toEqual([]);
  });

  test('an idle poll is one request', async () => {
    const rig = await start();
    await rig.pollKeys();
    expect(rig.sent).toHaveLength(1);
  });

  test('a key is reported before the next one is asked for', async () => {
    const rig = await start();
    rig.emulator.press(0xdd);
    const requests = [];
    await rig.run(rig.driver.keypad.poll(() => requests.push(rig.sent.length)));
    expect(requests).toEqual([1]);
  });

  test('the code of two keys at once is dropped, and later keys are kept', async () => {
    const rig = await start();
    for (const code of [0xcd, 0xee]) rig.emulator.press(code);
    expect([...(await rig.pollKeys()), ...(await rig.pollKeys())]).toEqual([{ code: 0xee, action: 'press' }]);
  });
});
