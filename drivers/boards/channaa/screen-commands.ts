import { Type, type Static } from '@sinclair/typebox';
import { CommandError, commandFor, commonArgs } from '../../commands.js';
import type { DdramLayout } from '../../families/hd44780/geometry.js';
import { isSlow } from '../../families/hd44780/instructions.js';
import { fields } from '../../schema.js';
import type { ChannaaDriver } from './driver.js';
import { Command } from './protocol.js';

/** Delete and Copy reach no further into a line (section 4.2.6). */
const MAX_SPAN = 20;

const cell = fields({
  row: Type.Integer({ minimum: 0, maximum: 3, description: 'From 0.' }),
  col: Type.Integer({ minimum: 0, maximum: 39, description: 'From 0.' }),
});
const span = fields({
  ...cell.properties,
  length: Type.Integer({ minimum: 1, maximum: MAX_SPAN, description: 'How many characters.' }),
});

/** The controller's line and the place in it, both from 0, and the DDRAM address. */
function locate(
  { cols, rows, segments }: DdramLayout,
  { row, col, length = 1 }: Static<typeof cell> & { length?: number },
): { line: number; index: number; address: number } {
  const line = segments.findIndex((s) => s.row === row && col >= s.col && col + length <= s.col + s.length);
  const segment = segments[line];
  if (!segment) {
    const message = `Row ${row}, columns ${col} to ${col + length - 1}, is not on one line of this ${cols}x${rows}.`;
    throw new CommandError('invalid-argument', `${message} Rows and columns count from 0.`);
  }
  return { line, index: col - segment.col, address: segment.address + col - segment.col };
}

function sendSpan(driver: ChannaaDriver, command: number, args: Static<typeof span>): Promise<undefined> {
  const { line, index } = locate(driver.setup.geometry, args);
  if (index >= MAX_SPAN) {
    const message = `The adapter cannot start beyond column ${MAX_SPAN - 1}. Start further left.`;
    throw new CommandError('invalid-argument', message);
  }
  return driver.send([command, line + 1, index + 1, args.length], 'stringMs');
}

function moveCursor(driver: ChannaaDriver, args: Static<typeof cell>): Promise<undefined> {
  return driver.send([Command.setCursor, locate(driver.setup.geometry, args).address]);
}

const command = commandFor<ChannaaDriver>();

/** The commands that work on the glass and the controller's modes. */
export const screenCommands = [
  command({
    name: 'clear',
    description: 'Clears the display.',
    args: commonArgs.none,
    draws: true,
    run: (driver) => driver.send([Command.clrDisplay], 'clearMs'),
  }),
  command({
    name: 'home',
    description: 'Moves the cursor to the first cell, and undoes a display shift.',
    args: commonArgs.none,
    draws: true,
    run: (driver) => driver.send([Command.returnHome], 'clearMs'),
  }),
  command({
    name: 'move-cursor',
    description: 'Moves the cursor to a cell.',
    args: cell,
    draws: true,
    run: async (driver, args) => moveCursor(driver, args),
  }),
  command({
    name: 'instruction',
    description: 'Sends one instruction to the LCD controller.',
    args: commonArgs.instruction,
    draws: true,
    async run(driver, { byte }) {
      if (byte >> 4 === 2) {
        const message = `${byte} selects the LCD's 4-bit interface, but this adapter drives eight lines.`;
        throw new CommandError('invalid-argument', `${message} Use ${byte + 0x10}.`);
      }
      return driver.send([Command.cmdToLcd, byte], isSlow(byte) ? 'clearMs' : 'commandMs');
    },
  }),
  command({
    name: 'delete',
    description: 'Blanks characters in one row.',
    args: span,
    draws: true,
    run: async (driver, args) => sendSpan(driver, Command.delete, args),
  }),
  command({
    name: 'copy',
    description: "Copies characters from one row to the adapter's clipboard.",
    args: span,
    run: async (driver, args) => sendSpan(driver, Command.copy, args),
  }),
  command({
    name: 'paste',
    description: "Writes the adapter's clipboard, starting at a cell.",
    args: cell,
    draws: true,
    async run(driver, args) {
      await moveCursor(driver, args);
      return driver.send([Command.paste], 'stringMs');
    },
  }),
  command({
    name: 'shift',
    description: 'Moves the whole display, or the cursor, by one cell.',
    args: fields({
      target: Type.Union([Type.Literal('display'), Type.Literal('cursor')], { description: 'What moves.' }),
      direction: Type.Union([Type.Literal('left'), Type.Literal('right')], { description: 'Which way.' }),
    }),
    draws: true,
    run: (driver, { target, direction }) =>
      driver.send([
        Command.shift,
        0x10 | (target === 'display' ? 0x08 : 0) | (direction === 'right' ? 0x04 : 0),
      ]),
  }),
  command({
    name: 'set-entry-mode',
    description: 'Sets what moves after each character, until painting resumes.',
    args: fields({
      increment: Type.Boolean({ description: 'The cursor moves right, not left.' }),
      shiftDisplay: Type.Boolean({ description: 'The display shifts with each character.' }),
    }),
    draws: true,
    run: (driver, { increment, shiftDisplay }) =>
      driver.send([Command.setEntryMode, 0x04 | (increment ? 0x02 : 0) | (shiftDisplay ? 0x01 : 0)]),
  }),
];
