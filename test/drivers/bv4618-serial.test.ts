import { describe, expect, test } from 'vitest';
import { bv4618Serial } from '../../drivers/boards/bv4618-serial/index.js';
import { boardRig } from '../support/board-rig.js';
import { fill, sentText, startSerial, startUnwired, trimmed } from './bv4618-rigs.js';

describe('BV4618 on serial', () => {
  test.each([2400, 9600, 14_400, 115_200])(
    'starts with a lone carriage return at %i baud',
    async (baudRate) => {
      const rig = await boardRig(bv4618Serial, { options: { baudRate } });
      await rig.init();
      expect(rig.sent[0]).toEqual([13]);
      expect(rig.emulator).toMatchObject({ baudRate, ack: 6 });
    },
  );

  test('a board that has never answered gets a warning that names txWired', async () => {
    const rig = await boardRig(bv4618Serial);
    rig.emulator.receive = () => undefined;
    await rig.init();
    expect(rig.driver.warnings.messages).toEqual([expect.stringContaining('txWired: false')]);
  });

  test('a port that echoes gives a warning and no keys', async () => {
    const rig = await boardRig(bv4618Serial);
    rig.emulator.receive = (bytes) => rig.emulator.transmit(bytes);
    await rig.init();
    expect(rig.driver.warnings.messages).toEqual([expect.stringContaining('which no BV4618 would')]);
    expect(await rig.pollKeys()).toEqual([]);
  });

  test('a board that falls silent fails the next poll', async () => {
    const rig = await startSerial();
    rig.emulator.receive = () => undefined;
    await expect(rig.pollKeys()).rejects.toMatchObject({ code: 'no-answer' });
    await expect(rig.init()).rejects.toMatchObject({ code: 'no-answer' });
  });

  test.each([undefined, 9600])('a poll notices a restart, with stored rate %s', async (baudRate) => {
    const rig = await startSerial();
    await rig.pollKeys();
    expect(await rig.driver.check()).toBe(true);
    rig.emulator.eeprom.baudRate = baudRate;
    rig.emulator.powerCycle();
    await rig.pollKeys();
    expect(await rig.driver.check()).toBe(false);
    await rig.init();
    expect(await rig.driver.check()).toBe(true);
  });

  test('one cell is one write of seven bytes', async () => {
    const rig = await startSerial();
    await rig.pollKeys();
    rig.sent.length = 0;
    await rig.paint(1, 2, 'x');
    expect(rig.sent).toEqual([[...Buffer.from('\x1b[2;3Hx')]]);
  });

  test('fewer than 64 bytes are ever unanswered, so a stalled board loses nothing', async () => {
    const rig = await startSerial({ options: { baudRate: 115_200 } });
    await rig.pollKeys();
    rig.sent.length = 0;
    rig.emulator.spend(150);
    await fill(rig);
    expect(await fill(rig)).toEqual(rig.glass());
    const windows = sentText(rig).split(/(?<=\?31d)/);
    expect(Math.max(...windows.map((window) => window.length))).toBeLessThan(64);
  });

  test('reads decimal keys and a version without a dot, from a board that acknowledges less', async () => {
    const rig = await startSerial();
    rig.emulator.otherDialect = true;
    await rig.init();
    const codes = Object.keys(bv4618Serial.keyMap).map(Number);
    for (const code of codes) rig.emulator.press(code);
    expect((await rig.pollKeys()).map(({ code }) => code)).toEqual(codes);
    expect(await rig.command('info')).toEqual({ id: 4618, firmware: '1.7' });
  });

  test.each([2400, 4800, 9600, 14_400, 19_200, 38_400, 57_600, 115_200])(
    'follows the board to a stored %i baud after a power cycle, and back after a factory reset',
    async (baudRate) => {
      const rig = await startSerial();
      await rig.command('set-baud-rate', { baudRate });
      rig.emulator.powerCycle();
      await rig.init();
      expect(rig.emulator.baudRate).toBe(baudRate);
      expect(await fill(rig)).toEqual(rig.glass());
      expect(await rig.command('factory-reset')).toEqual({ baudRate: 9600 });
    },
  );

  test.each([
    [true, 9600],
    [false, 2400],
  ])('reset finds a 2400 baud board again when resetErases is %s', async (resetErases, baudRate) => {
    const rig = await startSerial({ options: { baudRate: 2400 } });
    rig.emulator.resetErases = resetErases;
    expect(await rig.command('reset')).toEqual({ baudRate });
  });

  test('set-baud-rate goes back to auto', async () => {
    const rig = await startSerial({ options: { baudRate: 4800 } });
    await rig.command('set-baud-rate', { baudRate: 'auto' });
    expect(rig.emulator.eeprom.baudRate).toBeUndefined();
  });

  test.each([
    [{ cols: 16, rows: 2 }, ['Hello', '0123456789abcdef']],
    [{ cols: 16, rows: 1, split: true }, ['Hello, world']],
  ])('set-sign-on shows at the next power-up of %o', async (size, lines) => {
    const rig = await startSerial(size);
    await fill(rig);
    await rig.command('set-sign-on', { text: lines.join('\n') });
    await rig.command('set-baud-rate', { baudRate: 9600 });
    rig.emulator.powerCycle();
    expect(trimmed(rig)).toEqual(lines);
  });

  test.each(['a\nb\nc', 'seventeen letters', 'é', '\x1b[4J'])('set-sign-on refuses %j', async (text) => {
    const rig = await startSerial();
    await expect(rig.command('set-sign-on', { text })).rejects.toMatchObject({ code: 'invalid-argument' });
    expect(rig.sent).toEqual([]);
  });

  test('set-ack outlives a repair, and refuses a character that replies use', async () => {
    const rig = await startSerial();
    await expect(rig.command('set-ack', { code: 0x34 })).rejects.toMatchObject({ code: 'invalid-argument' });
    await rig.command('set-ack', { code: 0x21 });
    await rig.restore();
    expect(rig.emulator.ack).toBe(0x21);
    expect(await rig.command('send-ack')).toEqual({ acknowledged: true });
    rig.emulator.faults['ACK forgotten']();
    expect(await rig.command('send-ack')).toEqual({ acknowledged: false });
  });

  test.each([
    [true, 0x40],
    [false, 0x00],
  ])('set-auto-line-feed %s decides where a carriage return ends', async (enabled, address) => {
    const rig = await startSerial();
    await rig.command('set-auto-line-feed', { enabled });
    await rig.command('carriage-return');
    expect(rig.emulator).toMatchObject({ debounce: 50, lcd: { address } });
  });

  test("set-cursor sends the firmware's three styles", async () => {
    const rig = await startSerial();
    for (const style of ['underline', 'blink', 'off']) {
      await rig.command('set-cursor', { style });
      expect(rig.emulator.lcd).toMatchObject({ cursorOn: style === 'underline', blinkOn: style === 'blink' });
    }
  });

  test('backspace erases, and write-data carries the reserved codes', async () => {
    const rig = await startSerial();
    await rig.paint(0, 0, 'ab');
    await rig.command('backspace');
    await rig.command('write-data', { data: [8, 10, 13, 27] });
    expect(trimmed(rig)[0]).toBe('a\b\n\r\x1b');
  });
});

describe('BV4618 on serial without TX', () => {
  test('has no keypad and asks nothing', async () => {
    const rig = await startUnwired();
    expect(bv4618Serial.capabilities({ txWired: false }).keypad).toBe(false);
    expect(rig.driver.keypad).toBeUndefined();
    await fill(rig);
    await rig.restore();
    expect(sentText(rig)).not.toContain('?31d');
  });

  test.each([
    ['info', {}],
    ['key-count', {}],
    ['clear-keys', {}],
    ['send-ack', {}],
    ['set-baud-rate', { baudRate: 9600 }],
    ['set-baud-rate', { baudRate: 'auto' }],
    ['reset', {}],
    ['factory-reset', {}],
  ])('refuses %s %o at 2400 baud, which needs replies', async (name, args) => {
    const rig = await startUnwired({ options: { baudRate: 2400 } });
    await expect(rig.command(name, args)).rejects.toMatchObject({ code: 'not-supported' });
    expect(rig.sent).toEqual([]);
  });

  test('may fix the rate that it already uses', async () => {
    const rig = await startUnwired();
    await rig.command('set-baud-rate', { baudRate: 9600 });
    expect(rig.emulator.eeprom.baudRate).toBe(9600);
  });
});
