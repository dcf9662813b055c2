import { describe, expect, it } from 'vitest';
import { bv4208 } from '../../drivers/boards/bv4208/index.js';
import { bv4218 } from '../../drivers/boards/bv4218/index.js';
import { boardRig } from '../support/board-rig.js';
import {
  addNeighbour,
  expectRefusedUnsent,
  ignoreCommand,
  lines,
  loseAcknowledge,
  startedRig,
} from './byvac-channaa-support.js';

const place = ({ link, emulator }) => ({
  board: emulator.address,
  link: link.address,
  fallback: link.fallback,
});

describe.each([bv4208, bv4218])('$name', (board) => {
  describe.each([false, true])('with the top bit stuck: %s', (stuckTopBit) => {
    const started = (given = {}) => startedRig(board, given, stuckTopBit);

    it('follows temporary addresses, and finds the board again after a power cycle', async () => {
      const rig = await started();
      await rig.command('set-address', { address: 0x31 });
      await rig.command('set-address', { address: 0x51 });
      expect(place(rig)).toEqual({ board: 0x51, link: 0x51, fallback: 0x21 });
      rig.emulator.powerCycle();
      await rig.run(rig.link.locate());
      expect([place(rig), rig.emulator.eepromWrites]).toEqual([{ board: 0x21, link: 0x21 }, 0]);
    });

    it('keeps a permanent address through a power cycle', async () => {
      const rig = await started();
      await rig.command('set-address', { address: 0x51, permanent: true });
      expect(rig.sent).toContainEqual([0x99, 0xa2, 0x55, 0xaa, 0x42]);
      rig.emulator.powerCycle();
      expect(place(rig)).toEqual({ board: 0x51, link: 0x51 });
    });

    it('makes a temporary address permanent', async () => {
      const rig = await started();
      await rig.command('set-address', { address: 0x31 });
      await rig.command('set-address', { address: 0x31, permanent: true });
      rig.emulator.powerCycle();
      expect(place(rig)).toEqual({ board: 0x31, link: 0x31 });
    });

    it('follows a reset back to the stored address', async () => {
      const rig = await started({ address: 0x50 });
      await rig.command('set-address', { address: 0x31 });
      expect(await rig.command('reset')).toEqual({ address: 0x50 });
      expect([place(rig), lines(rig)[0]]).toEqual([{ board: 0x50, link: 0x50 }, 'ByVac ready']);
    });

    it('follows a factory reset to 0x21', async () => {
      const rig = await started({ address: 0x50 });
      await rig.command('set-sign-on', { text: 'Mine' });
      await rig.command('factory-reset');
      expect([place(rig), lines(rig)[0]]).toEqual([{ board: 0x21, link: 0x21 }, 'ByVac ready']);
    });
  });

  it('moves onto no other device, by any command', async () => {
    const rig = await boardRig(board);
    await rig.command('set-address', { address: 0x31 });
    addNeighbour(rig, 0x21);
    await expectRefusedUnsent(rig, 'set-address', { address: 0x21 }, 'address-in-use');
    await expectRefusedUnsent(rig, 'factory-reset', {}, 'address-in-use');
    await expect(rig.command('reset')).rejects.toMatchObject({ code: 'address-in-use' });
    expect(rig.emulator.address).toBe(0x31);
  });

  it.each([
    ['set-address', { address: 0x31 }, 0x98],
    ['set-address', { address: 0x31, permanent: true }, 0x99],
    ['factory-reset', {}, 0x96],
  ])('stays put when the board ignores %s %j', async (name, args, command) => {
    const rig = await boardRig(board, { address: 0x50 });
    ignoreCommand(rig, command);
    await expect(rig.command(name, args)).rejects.toMatchObject({ code: 'verify-failed' });
    expect(place(rig)).toEqual({ board: 0x50, link: 0x50 });
  });

  it('keeps the way back when the board moves but stores nothing', async () => {
    const rig = await boardRig(board);
    rig.emulator.eeprom.write = () => undefined;
    await expect(rig.command('set-address', { address: 0x31, permanent: true })).rejects.toThrow(
      /start at 0x21/,
    );
    expect(place(rig)).toEqual({ board: 0x31, link: 0x31, fallback: 0x21 });
  });

  it('finds a board that moved although the transfer failed', async () => {
    const rig = await boardRig(board);
    loseAcknowledge(rig, 0x98);
    await expect(rig.command('set-address', { address: 0x31 })).rejects.toMatchObject({ code: 'no-answer' });
    await rig.run(rig.link.locate());
    expect(place(rig)).toMatchObject({ board: 0x31, link: 0x31 });
  });
});
