import { Type } from '@sinclair/typebox';
import { CommandError, commandFor, commonArgs } from '../../commands.js';
import { fields } from '../../schema.js';
import type { ChannaaDriver } from './driver.js';
import { Command } from './protocol.js';

const MEMORIES = {
  ddram: { select: Command.setGgramAdr, size: 0x68 },
  cgram: { select: Command.setCgramAdr, size: 0x40 },
};
/** Any two addresses that every display has. */
const TEST_ADDRESSES = [0x15, 0x0a];

/** The top bit of the controller's answer is its busy flag. */
async function cursorAddress(driver: ChannaaDriver): Promise<number> {
  return (await driver.ask(Command.getCursorAdr)) & 0x7f;
}

/** Reading the LCD's memory moves its cursor, so this puts it back. */
async function keepingCursor<T>(driver: ChannaaDriver, work: () => Promise<T>): Promise<T> {
  const address = await cursorAddress(driver);
  try {
    return await work();
  } finally {
    await driver.send([Command.setCursor, address]);
  }
}

const command = commandFor<ChannaaDriver>();

export const readCommands = [
  command({
    name: 'self-test',
    description: 'Checks the link to the LCD by moving the cursor and reading it back.',
    args: commonArgs.none,
    run: (driver) =>
      keepingCursor(driver, async () => {
        for (const address of TEST_ADDRESSES) {
          await driver.send([Command.setCursor, address]);
          const found = await cursorAddress(driver);
          if (found !== address) {
            const message = `The cursor was sent to address ${address} and reads back as ${found}.`;
            throw new CommandError('verify-failed', `${message} Check the LCD's data and R/W pins.`);
          }
        }
        return { passed: true };
      }),
  }),
  command({
    name: 'read-cursor',
    description: "Reads the cursor's DDRAM address, with its row and column if it is on the glass.",
    args: commonArgs.none,
    async run(driver) {
      const address = await cursorAddress(driver);
      const line = driver.setup.geometry.segments.find(
        (segment) => address >= segment.address && address < segment.address + segment.length,
      );
      return { address, ...(line && { row: line.row, col: line.col + address - line.address }) };
    },
  }),
  command({
    name: 'read-character',
    description: 'Reads the character code at the cursor.',
    args: commonArgs.none,
    reveals: 'text',
    run: async (driver) => ({ code: await keepingCursor(driver, () => driver.ask(Command.getCharAtCur)) }),
  }),
  command({
    name: 'read-ram',
    description: "Reads the LCD's own memory.",
    args: fields({
      memory: Type.Union([Type.Literal('ddram'), Type.Literal('cgram')], {
        description: 'Character codes, or glyph rows.',
      }),
      offset: Type.Integer({
        minimum: 0,
        maximum: MEMORIES.ddram.size - 1,
        description: 'The first address.',
      }),
      length: Type.Integer({ minimum: 1, maximum: MEMORIES.ddram.size, description: 'How many bytes.' }),
    }),
    reveals: 'text',
    async run(driver, { memory, offset, length }) {
      const { select, size } = MEMORIES[memory];
      if (offset + length > size) {
        const message = `The ${memory} ends at address ${size - 1}. Use a lower offset or fewer bytes.`;
        throw new CommandError('invalid-argument', message);
      }
      return keepingCursor(driver, async () => {
        const data: number[] = [];
        while (data.length < length) {
          // The manual does not promise that ReadRAM moves on by itself.
          await driver.send([select, offset + data.length]);
          data.push(await driver.ask(Command.readRam));
        }
        return { offset, data };
      });
    },
  }),
];
