import { describe, expect, test } from 'vitest';
import { bv4618 } from '../../drivers/boards/bv4618/index.js';
import { fill, startI2c, trimmed } from './bv4618-rigs.js';

const addChip = (rig, address) =>
  rig.transport.wires.chips.add({
    answers: (called) => called === address,
    write: (_, bytes) => expect(bytes).toHaveLength(0),
  });

describe('BV4618 on I2C', () => {
  test('one cell is a move and a byte', async () => {
    const rig = await startI2c();
    await rig.paint(1, 2, 'x');
    expect(rig.sent).toEqual([[0x1b, 0x24, 2, 3], [0x78]]);
  });

  test('text goes in transfers of at most 32 bytes', async () => {
    const rig = await startI2c({ cols: 40, rows: 2 });
    await fill(rig);
    expect(rig.sent.map((bytes) => bytes.length)).toEqual([4, 32, 8, 4, 32, 8]);
  });

  test('an idle poll holds the board for one read delay', async () => {
    const rig = await startI2c();
    const startedMs = rig.clock.now();
    await rig.pollKeys();
    expect(rig.clock.now() - startedMs).toBeLessThan(31);
  });

  test('a stuck top bit spoils no key, count or identity', async () => {
    const rig = await startI2c();
    rig.emulator.stuckTopBit = true;
    await rig.init();
    const codes = Object.keys(bv4618.keyMap).map(Number);
    for (const code of codes) rig.emulator.press(code);
    expect(await rig.command('key-count')).toEqual({ count: 16 });
    expect((await rig.pollKeys()).map(({ code }) => code)).toEqual(codes);
    expect(await rig.pollKeys()).toEqual([]);
    expect(await rig.command('info')).toEqual({ id: 4618, firmware: '1.7' });
  });

  test('reads of FF are no key, no count and a warning', async () => {
    const rig = await startI2c();
    rig.emulator.read = (_, length) => new Uint8Array(length).fill(0xff);
    expect(await rig.pollKeys()).toEqual([]);
    await expect(rig.command('key-count')).rejects.toMatchObject({ code: 'verify-failed' });
    await rig.init();
    expect(rig.driver.warnings.messages).toEqual([expect.stringContaining('i2c-gpio')]);
  });

  test('write-data refuses a code that the firmware would intercept', async () => {
    const rig = await startI2c();
    await expect(rig.command('write-data', { data: [65, 27, 68] })).rejects.toThrow('27');
    expect(rig.sent).toEqual([]);
  });

  test('set-address asks for a power cycle, after which the link finds the board', async () => {
    const rig = await startI2c();
    expect((await rig.command('set-address', { address: 0x21 })).note).toMatch(/power off and on.*0x21/);
    expect(rig.link).toMatchObject({ address: 0x31, fallback: 0x21 });
    rig.emulator.powerCycle();
    await rig.run(rig.link.locate());
    await rig.init();
    expect(rig.link).toMatchObject({ address: 0x21, fallback: undefined });
  });

  test('set-address to the present address takes back a change', async () => {
    const rig = await startI2c();
    await rig.command('set-address', { address: 0x21 });
    await rig.command('set-address', { address: 0x31 });
    expect([rig.link.fallback, rig.emulator.eeprom.address]).toEqual([undefined, 0x62]);
  });

  test.each([
    ['set-address', { address: 0x31 }],
    ['reset', {}],
    ['factory-reset', {}],
  ])('%s refuses to put the board on top of another device', async (name, args) => {
    const rig = await startI2c({ address: 0x40 });
    addChip(rig, 0x31);
    await expect(rig.command(name, args)).rejects.toMatchObject({ code: 'address-in-use' });
    expect(rig.sent.flat()).toEqual([]);
  });

  test.each([
    ['reset', true, { address: 0x31, fallback: undefined }],
    ['reset', false, { address: 0x21, fallback: undefined }],
    ['factory-reset', true, { address: 0x31, fallback: undefined }],
    ['factory-reset', false, { address: 0x31, fallback: undefined }],
  ])('%s finds the board again when resetErases is %s', async (name, resetErases, place) => {
    const rig = await startI2c({ address: 0x40 });
    rig.emulator.resetErases = resetErases;
    await rig.command('set-address', { address: 0x21 });
    expect(await rig.command(name)).toEqual({ address: place.address });
    expect(rig.link).toMatchObject(place);
  });
});

describe('the emulated BV4618 on I2C', () => {
  async function powered() {
    const rig = await startI2c({ cols: 16, rows: 2 });
    rig.emulator.powerCycle();
    const send = (text) => rig.run(rig.link.write(Buffer.from(text.replaceAll(' ', ''), 'hex'), 100));
    return { ...rig, send, read: async (length) => [...(await rig.run(rig.link.read(length)))] };
  }

  test("runs the datasheet's examples", async () => {
    const { send, read, emulator, ...rig } = await powered();
    expect(trimmed(rig)).toEqual(['I2C 0x62', '']);
    await send('1b 01 01');
    await send('48 65 6c 6c 6f');
    expect(trimmed(rig)).toEqual(['Hello', '']);
    await send('1b 24 02 03');
    expect(emulator.lcd.address).toBe(0x42);
    emulator.press(0xdd);
    await send('1b 10');
    expect(await read(1)).toEqual([1]);
    await send('1b 40');
    expect(await read(2)).toEqual([0x12, 0x0a]);
    for (const [byte, cursorOn, blinkOn] of [
      ['0c', false, false],
      ['0e', true, false],
      ['0d', false, true],
    ]) {
      await send(`1b 01 ${byte}`);
      expect(emulator.lcd).toMatchObject({ cursorOn, blinkOn });
    }
    await send('1b 45 01');
    expect(emulator.screen.scrolls).toBe(false);
    await send('1b 42 55 37 42');
    expect(emulator.answers(0x21)).toBe(false);
    emulator.powerCycle();
    expect(emulator.answers(0x21)).toBe(true);
  });

  test('keeps its parser state across STOP', async () => {
    const { send, emulator } = await powered();
    for (const byte of ['1b', '24', '02', '03']) await send(byte);
    expect(emulator.lcd.address).toBe(0x42);
  });

  test.each([
    ["the misprinted guard in the datasheet's example", '1b 42 55 35 42', /malformed/],
    ['an odd address', '1b 42 55 37 43', /malformed/],
    ['an unknown opcode', '1b 99', /malformed/],
    ['an overrun', `1b 50${' 41'.repeat(66)}`, /overran/],
  ])('reports %s', async (_, bytes, violation) => {
    const { send, emulator } = await powered();
    await send(bytes);
    expect(emulator.lcd.violations.splice(0)).toEqual([expect.stringMatching(violation)]);
    expect(emulator.eepromWrites).toBe(0);
  });

  test('reports and loses a transfer that comes while it is busy', async () => {
    const { send, emulator, ...rig } = await powered();
    await rig.run(rig.link.write([0x1b, 0x50]));
    await send('41');
    expect(emulator.lcd.violations.splice(0)).toEqual([expect.stringMatching(/before the board was ready/)]);
    expect(trimmed(rig)).toEqual(['', '']);
  });
});
