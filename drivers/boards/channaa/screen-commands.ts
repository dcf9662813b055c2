import { Type } from '@sinclair/typebox';
import { CommandError, commandFor, commonArgs, type CommandResult } from '../../commands.js';
import { isSlow } from '../../families/hd44780/instructions.js';
import { fields } from '../../schema.js';
import { cell, locate } from './cells.js';
import { clipboardCommands } from './clipboard-commands.js';
import type { ChannaaDriver } from './driver.js';
import { Command, type Delay } from './protocol.js';
import { cursorAddress, readMemory, verify } from './read-back.js';

const BLANK = 0x20;
const IGNORED = 'Run self-test, and raise the delays if that passes.';

async function moveCursor(
  driver: ChannaaDriver,
  address: number,
  bytes: number[],
  delay?: Delay,
): Promise<CommandResult> {
  await driver.send(bytes, delay);
  const arrived = cursorAddress(driver).then((found) => found === address);
  return verify(arrived, `The cursor has not moved there. ${IGNORED}`);
}

async function isBlank(driver: ChannaaDriver): Promise<boolean> {
  for (const { address, length } of driver.setup.geometry.segments) {
    const codes = await readMemory(driver, 'ddram', address, length);
    if (codes.some((code) => code !== BLANK)) return false;
  }
  return true;
}

const command = commandFor<ChannaaDriver>();

/** The commands that work on the display and the controller's modes. */
export const screenCommands = [
  command({
    name: 'clear',
    description: 'Clears the display.',
    args: commonArgs.none,
    draws: true,
    async run(driver) {
      await driver.send([Command.clrDisplay], 'clearMs');
      return verify(isBlank(driver), `The display still holds text. ${IGNORED}`);
    },
  }),
  command({
    name: 'home',
    description: 'Moves the cursor to the first cell, and undoes a display shift.',
    args: commonArgs.none,
    draws: true,
    run: (driver) => moveCursor(driver, 0, [Command.returnHome], 'clearMs'),
  }),
  command({
    name: 'move-cursor',
    description: 'Moves the cursor to a cell.',
    args: cell,
    draws: true,
    async run(driver, args) {
      const { address } = locate(driver.setup.geometry, args);
      return moveCursor(driver, address, [Command.setCursor, address]);
    },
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
  ...clipboardCommands,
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
