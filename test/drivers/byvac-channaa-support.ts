import { expect } from 'vitest';
import { BusError } from '../../drivers/bus/error.js';
import { boardRig } from '../support/board-rig.js';

export async function startedRig(board, given: object, stuckTopBit: boolean) {
  const rig = await boardRig(board, given);
  rig.emulator.stuckTopBit = stuckTopBit;
  await rig.init();
  return rig;
}

/** Sends bytes as the datasheet gives them, past the driver, and reads `length` back. */
export async function raw(rig, bytes: number[], length = 0) {
  await rig.run(rig.link.write(bytes, 1000));
  return length ? [...(await rig.run(rig.link.read(length)))] : [];
}

/** The glass without the blanks that end its rows. */
export const lines = (rig) => rig.glass().map((line) => line.trimEnd());

export async function expectRefusedUnsent(rig, name: string, args: object, code = 'invalid-argument') {
  rig.sent.length = 0;
  await expect(rig.command(name, args)).rejects.toMatchObject({ code });
  expect(rig.sent.flat()).toEqual([]);
}

/** The board acknowledges this command and does nothing. */
export function ignoreCommand({ emulator }, command: number) {
  const write = emulator.write.bind(emulator);
  emulator.write = (address, bytes, wire) => bytes[0] === command || write(address, bytes, wire);
}

/** The board obeys this command, but the transfer is reported as failed. */
export function loseAcknowledge({ transport }, command: number) {
  const write = transport.write;
  transport.write = async (address, bytes) => {
    await write(address, bytes);
    if (bytes[0] === command) throw new BusError('no-answer', 'The acknowledge was lost.', '');
  };
}

export function addNeighbour({ transport }, address: number) {
  transport.wires.chips.add({
    answers: (called) => called === address,
    write: (_, bytes) => expect(bytes).toHaveLength(0),
    read: () => expect.unreachable(),
  });
}
