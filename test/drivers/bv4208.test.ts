import { describe, expect, it } from 'vitest';
import { bv4208 } from '../../drivers/boards/bv4208/index.js';
import { bv4218 } from '../../drivers/boards/bv4218/index.js';
import { boardRig } from '../support/board-rig.js';
import { lines, raw } from './byvac-channaa-support.js';

const FRED = [0x46, 0x72, 0x65, 0x64];

// The BV4218 has every command of the BV4208.
describe.each([bv4208, bv4218])('$name', (board) => {
  describe("the datasheet's examples", () => {
    it('powers up with a sign-on message of 11 characters and a cursor', async () => {
      const rig = await boardRig(board);
      expect(lines(rig)[0]).toHaveLength(11);
      expect(rig.emulator).toMatchObject({ showing: true, lcd: { twoLine: true, cursorOn: true } });
    });

    it.each([
      [0x01, { address: 0, ddram: new Uint8Array(0x80).fill(0x20) }],
      [0x04, { increment: false }],
      [0x06, { increment: true }],
      [0x0c, { cursorOn: false }],
      [0x0e, { cursorOn: true, blinkOn: false }],
      [0x0f, { blinkOn: true }],
    ])('passes instruction %i to the LCD', async (instruction, state) => {
      const rig = await boardRig(board);
      await raw(rig, [1, instruction]);
      expect(rig.emulator.lcd).toMatchObject(state);
    });

    it('writes Fred', async () => {
      const rig = await boardRig(board);
      await raw(rig, [1, 1]);
      await raw(rig, [2, ...FRED]);
      expect(lines(rig)).toEqual(['Fred', '']);
    });

    it('prints a stored message that clears and writes Fred', async () => {
      const rig = await boardRig(board);
      await raw(rig, [0x91, 0x80, 0x01, 0x01, ...FRED, 0x00]);
      await raw(rig, [4, 0x80]);
      expect(lines(rig)).toEqual(['Fred', '']);
    });

    it('changes the sign-on message to Hello', async () => {
      const rig = await boardRig(board);
      expect(await raw(rig, [6], 1)).toEqual([0x28]);
      await raw(rig, [0x91, 0x28, 0x48, 0x65, 0x6c, 0x6c, 0x6f, 0]);
      await raw(rig, [0x95]);
      expect(lines(rig)).toEqual(['Hello', '']);
    });

    it('answers the system commands', async () => {
      const rig = await boardRig(board);
      expect(await raw(rig, [0x55], 3)).toEqual([1, 2, 3]);
      expect((await raw(rig, [0x90, 0], 3))[0]).toBe(0x42);
      await raw(rig, [0x91, 0x10, 1, 2, 3]);
      expect(await raw(rig, [0x92], 1)).toEqual([0]);
      expect(await raw(rig, [0x90, 0x10], 3)).toEqual([1, 2, 3]);
      expect(await raw(rig, [0x93], 1)).toEqual([0xff]);
      expect(await raw(rig, [0xa0], 2)).toEqual([3, 106]);
      await raw(rig, [0x94]);
      expect(rig.emulator.asleep).toBe(true);
    });

    it('keeps a temporary address until a reset, and a permanent one until a factory reset', async () => {
      const rig = await boardRig(board);
      for (const [bytes, eightBitAddress] of [
        [[0x98, 0x63], 0x42],
        [[0x98, 0x62], 0x62],
        [[0x95], 0x42],
        [[0x99, 0x62, 0x55, 0xaa, 0x42], 0x62],
        [[0x95], 0x62],
        [[0x96, 0x55, 0xaa], 0x42],
      ]) {
        await raw(rig, bytes);
        expect(rig.emulator.address << 1).toBe(eightBitAddress);
        rig.link.relocate(rig.emulator.address);
      }
    });

    it.each([
      ['an overrun', [2, ...Array(32).fill(0x41)], /overran/],
      ['a command that was cut off', [1], /came with 0 bytes/],
      ['an unknown command', [0x20], /no command/],
      ['a write to the address byte', [0x91, 0, 0x62], /cannot be written/],
      ['wrong guard bytes', [0x99, 0x62, 0x55, 0xaa, 0x44], /guard/],
    ])('reports %s', async (_, bytes, report) => {
      const rig = await boardRig(board);
      await raw(rig, bytes);
      expect(rig.emulator.lcd.violations.splice(0)).toEqual([expect.stringMatching(report)]);
      expect(rig.emulator.eepromWrites).toBe(0);
    });
  });

  describe('the driver', () => {
    it('clears the sign-on message, and sends text 30 bytes at a time', async () => {
      const rig = await boardRig(board, { cols: 40 });
      await rig.init();
      rig.sent.length = 0;
      await rig.paint(1, 0, 'x'.repeat(40));
      expect(lines(rig)).toEqual(['', 'x'.repeat(40)]);
      expect(rig.sent.map((bytes) => bytes.length)).toEqual([2, 31, 11]);
    });

    it.each([
      [false, [3, 1]],
      [true, [3, 0]],
    ])('darkens the backlight with invertBacklight %s', async (invertBacklight, bytes) => {
      const rig = await boardRig(board, { options: { invertBacklight } });
      await rig.init();
      expect(rig.emulator.backlight).toBe(true);
      rig.sent.length = 0;
      await rig.run(rig.driver.apply({ ...rig.settings, backlight: false }, rig.settings));
      expect([rig.emulator.backlight, rig.sent]).toEqual([false, [bytes]]);
    });

    it('switches off both the controller and the contrast pin', async () => {
      const rig = await boardRig(board);
      await rig.init();
      rig.sent.length = 0;
      await rig.run(rig.driver.apply({ ...rig.settings, power: false }, rig.settings));
      expect(rig.emulator.showing).toBe(false);
      expect(rig.sent.flat()).toEqual([1, 0x08, 5, 0]);
    });

    it('warns of a device that fails the test, and leaves its EEPROM alone', async () => {
      const rig = await boardRig(board);
      rig.emulator.read = (_, length) => new Uint8Array(length).fill(0x55);
      await rig.init();
      expect(rig.driver.warnings.messages).toEqual([expect.stringContaining('i2c-gpio')]);
      await expect(rig.command('set-sign-on', { text: 'Hi' })).rejects.toMatchObject({
        code: 'verify-failed',
      });
      expect(rig.emulator.eepromWrites).toBe(0);
    });

    it.each([false, true])('reads with repeatedStart %s', async (repeatedStart) => {
      const rig = await boardRig(board, { options: { repeatedStart } });
      const asked = [];
      const readAfter = rig.transport.readAfter.bind(rig.transport);
      rig.transport.readAfter = (...args) => (asked.push(args[1]), readAfter(...args));
      expect(await rig.command('read-eeprom', { offset: 0, length: 1 })).toEqual({ offset: 0, data: [0x42] });
      expect(asked).toEqual(repeatedStart ? [0x55, 0x93, 0x92] : []);
    });
  });
});
