import { describe, expect, it } from 'vitest';
import { bv4208 } from '../../drivers/boards/bv4208/index.js';
import { bv4218 } from '../../drivers/boards/bv4218/index.js';
import { boardRig } from '../support/board-rig.js';
import { expectRefusedUnsent, ignoreCommand, lines, startedRig } from './byvac-channaa-support.js';

describe.each([bv4208, bv4218])('$name', (board) => {
  describe.each([false, true])('with the top bit stuck: %s', (stuckTopBit) => {
    const started = (given = {}) => startedRig(board, given, stuckTopBit);

    it('identifies the board and passes the self-test', async () => {
      const rig = await started();
      expect(await rig.command('info')).toEqual({ firmware: '3.j', eepromBytes: 256, signOnOffset: 0x28 });
      expect(await rig.command('self-test')).toMatchObject({ passed: true, stuckTopBit });
    });

    it('writes and reads the whole EEPROM', async () => {
      const rig = await started();
      const data = Array.from({ length: 240 }, (_, index) => index);
      await rig.command('write-eeprom', { offset: 16, data });
      const { bytes } = rig.emulator.eeprom;
      expect([...bytes.subarray(16)]).toEqual(data);
      expect(await rig.command('read-eeprom', { offset: 0, length: 256 })).toEqual({
        offset: 0,
        data: [...bytes],
      });
    });

    it.each(['safe', 'fast'])('prints a stored message and waits for it (%s)', async (preset) => {
      const rig = await started({ cols: 20, rows: 4, preset });
      await rig.paint(1, 0, 'old');
      const stored = await rig.command('store-message', { offset: 100, text: 'Door\n\nopen', clear: true });
      expect(stored).toEqual({ offset: 100, length: 13 });
      await rig.command('print-message', { offset: 100 });
      await rig.paint(3, 0, 'next');
      expect(lines(rig)).toEqual(['Door', '', 'open', 'next']);
    });

    it('shows a new sign-on message, in the stored start-up modes, after a power cycle', async () => {
      const rig = await started();
      expect(await rig.command('read-start-up-bytes')).toEqual({ data: [0x28, 0x0e, 0x06, 0x01] });
      await rig.command('set-sign-on', { text: 'Booting\nplease wait' });
      await rig.command('set-start-up-bytes', { data: [0x28, 0x0c, 0x06, 0x01] });
      rig.emulator.powerCycle();
      expect([lines(rig), rig.emulator.lcd.cursorOn]).toEqual([['Booting', 'please wait'], false]);
    });
  });

  it('sends an instruction', async () => {
    const rig = await boardRig(board);
    await rig.command('instruction', { byte: 0x18 });
    expect(rig.emulator.lcd.shift).toBe(1);
  });

  it('sleeps until the next paint', async () => {
    const rig = await boardRig(board);
    await rig.init();
    await rig.command('sleep');
    expect(rig.emulator.asleep).toBe(true);
    await rig.paint(0, 0, 'awake');
    expect([rig.emulator.asleep, lines(rig)[0]]).toEqual([false, 'awake']);
  });

  it('waits for a slow EEPROM, and spares the bytes that are already right', async () => {
    const rig = await boardRig(board);
    rig.emulator.eeprom.byteMs = 100;
    await rig.command('write-eeprom', { offset: 200, data: [1, 0xff, 3] });
    expect([...rig.emulator.eeprom.bytes.subarray(200, 203)]).toEqual([1, 0xff, 3]);
    expect(rig.emulator.eepromWrites).toBe(2);
  });

  it('gives up on an EEPROM that stays busy', async () => {
    const rig = await boardRig(board);
    rig.emulator.eeprom.byteMs = Infinity;
    await expect(rig.command('write-eeprom', { offset: 200, data: [1] })).rejects.toThrow(/still busy/);
  });

  it('names the byte that did not stick', async () => {
    const rig = await boardRig(board);
    ignoreCommand(rig, 0x91);
    await expect(rig.command('write-eeprom', { offset: 200, data: [0xff, 1] })).rejects.toThrow(/Offset 201/);
  });

  it('refuses the EEPROM, but still shows text, when every byte read has its top bit set', async () => {
    const rig = await boardRig(board);
    const read = rig.emulator.read.bind(rig.emulator);
    rig.emulator.read = (...args) => read(...args).map((byte) => byte | 0x80);
    await rig.init();
    await rig.paint(0, 0, 'fine');
    await expect(rig.command('write-eeprom', { offset: 200, data: [1] })).rejects.toThrow(/i2c-gpio/);
    expect([lines(rig)[0], rig.emulator.eepromWrites]).toEqual(['fine', 0]);
  });

  it('fails the self-test on a wrong pattern', async () => {
    const rig = await boardRig(board);
    rig.emulator.read = () => Uint8Array.of(1, 3, 3);
    await expect(rig.command('self-test')).rejects.toMatchObject({ code: 'verify-failed' });
  });

  it('refuses what only the board can tell it is wrong, and writes nothing', async () => {
    const rig = await boardRig(board);
    const { eeprom } = rig.emulator;
    eeprom.bytes = eeprom.bytes.slice(0, 128);
    eeprom.bytes[4] = 0;
    eeprom.bytes.set([0x01, 0x38, 0x00], 70);
    for (const [name, args, message] of [
      ['write-eeprom', { offset: 127, data: [1, 2] }, /last offset, 127/],
      ['store-message', { offset: 16, text: 'over the key map' }, /below offset 40/],
      ['print-message', { offset: 100 }, /No message ends/],
      ['print-message', { offset: 70 }, /8-bit/],
      ['set-start-up-bytes', { data: [0x28, 0x0c, 6, 1] }, /no start-up byte/],
    ]) {
      await expect(rig.command(name, args)).rejects.toThrow(message);
    }
    expect(rig.emulator.eepromWrites).toBe(0);
  });

  it.each([
    ['write-eeprom', { offset: 15, data: [1] }],
    ['write-eeprom', { offset: 255, data: [1, 2] }],
    ['read-eeprom', { offset: 1, length: 256 }],
    ['instruction', { byte: 0x38 }],
    ['set-start-up-bytes', { data: [0x28, 0x38, 6, 1] }],
    ['set-start-up-bytes', { data: [0x0c, 0x28, 6, 1] }],
    ['set-sign-on', { text: 'seventeen columns' }],
    ['store-message', { offset: 100, text: 'a\nb\nc' }],
    ['store-message', { offset: 250, text: 'too far' }],
    ['set-address', { address: 0x78 }],
  ])('refuses %s %j before it sends a byte', async (name, args) => {
    await expectRefusedUnsent(await boardRig(board), name, args);
  });
});
