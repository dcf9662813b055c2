import { Type } from '@sinclair/typebox';
import { CommandError, commandFor, commonArgs } from '../../commands.js';
import { fields } from '../../schema.js';
import type { ChannaaDriver } from './driver.js';
import { Command } from './protocol.js';
import { cursorAddress, keepingCursor, MEMORIES, readMemory } from './read-back.js';

/** Any two addresses that every display has. */
const TEST_ADDRESSES = [0x15, 0x0a];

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
    description: "Reads the cursor's DDRAM address, with its row and column if it is on the display.",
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
      const { size } = MEMORIES[memory];
      if (offset + length > size) {
        const message = `The ${memory} ends at address ${size - 1}. Use a lower offset or fewer bytes.`;
        throw new CommandError('invalid-argument', message);
      }
      return { offset, data: await readMemory(driver, memory, offset, length) };
    },
  }),
];
