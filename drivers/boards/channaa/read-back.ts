import { unlessGlitch } from '../../bus/retry.js';
import { CommandError, type CommandResult } from '../../commands.js';
import type { ChannaaDriver } from './driver.js';
import { Command } from './protocol.js';

export const MEMORIES = {
  ddram: { select: Command.setGgramAdr, size: 0x68 },
  cgram: { select: Command.setCgramAdr, size: 0x40 },
};

/** The top bit of the controller's answer is its busy flag. */
export async function cursorAddress(driver: ChannaaDriver): Promise<number> {
  return (await driver.ask(Command.getCursorAdr)) & 0x7f;
}

/** Reading the LCD's memory moves its cursor, so this puts it back. */
export async function keepingCursor<T>(driver: ChannaaDriver, work: () => Promise<T>): Promise<T> {
  const address = await cursorAddress(driver);
  try {
    return await work();
  } finally {
    await driver.send([Command.setCursor, address]);
  }
}

export function readMemory(
  driver: ChannaaDriver,
  memory: keyof typeof MEMORIES,
  offset: number,
  length: number,
): Promise<number[]> {
  return keepingCursor(driver, async () => {
    const data: number[] = [];
    while (data.length < length) {
      // The manual does not promise that ReadRAM moves on by itself.
      await driver.send([MEMORIES[memory].select, offset + data.length]);
      data.push(await driver.ask(Command.readRam));
    }
    return data;
  });
}

/** Undefined if the adapter gives no proper reply. Only its manual says that it does, so nothing may depend on one. */
export function ifReadable<T>(reading: Promise<T>): Promise<T | undefined> {
  return unlessGlitch(reading).catch((error: unknown) => {
    if (error instanceof CommandError) return undefined;
    throw error;
  });
}

/** The result of a command whose effect `proof` reads back. It fails with `problem` if that shows none. */
export async function verify(proof: Promise<boolean | undefined>, problem: string): Promise<CommandResult> {
  const verified = await ifReadable(proof);
  if (verified === false) throw new CommandError('verify-failed', problem);
  return { verified: verified ?? false };
}
