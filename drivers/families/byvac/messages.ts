import { Type } from '@sinclair/typebox';
import { hex } from '../../bytes.js';
import { byte, CommandError, commandFor } from '../../commands.js';
import { fields } from '../../schema.js';
import { addressOf, type DdramLayout } from '../hd44780/geometry.js';
import { CLEAR, setDisplayAddress } from '../hd44780/instructions.js';
import type { ByVacDriver } from './driver.js';
import {
  eepromSize,
  readEeprom,
  refuseBeyondEnd,
  SYSTEM_AREA_BYTES,
  writableOffset,
  writeEeprom,
} from './eeprom.js';
import { instructionMs, type ByVacProtocol } from './protocol.js';

const PRINT_MESSAGE = 0x04;
const MESSAGE_AREA = 0x06;

/** In a stored message (section 5.4). */
const END = 0x00;
const INSTRUCTION_FOLLOWS = 0x01;

export function signOnOffset(port: ByVacProtocol): Promise<number> {
  return port.askSmall(MESSAGE_AREA);
}

export function refuseEightBitMode(instruction: number): void {
  if (instruction >> 4 !== 3) return;
  const message = `${hex(instruction)} selects the LCD's 8-bit interface, but this board has four data lines.`;
  throw new CommandError('invalid-argument', `${message} Use ${hex(instruction - 0x10)}.`);
}

/** The first row starts at the cursor; the others start at their own addresses. */
function encode({ cols, rows, segments }: DdramLayout, text: string, clear: boolean): number[] {
  const lines = text.split('\n');
  if (lines.length > rows || lines.some((line) => line.length > cols)) {
    const message = `The text does not fit ${cols}x${rows}. Shorten it, or break its rows with \\n.`;
    throw new CommandError('invalid-argument', message);
  }
  const pieces = segments.flatMap(({ row, col, length, address }) => {
    const codes = Buffer.from(lines[row]?.slice(col, col + length) ?? '', 'latin1');
    const moves = codes.length > 0 && address > 0;
    return [...(moves ? [INSTRUCTION_FOLLOWS, setDisplayAddress(address)] : []), ...codes];
  });
  return [...(clear ? [INSTRUCTION_FOLLOWS, CLEAR] : []), ...pieces, END];
}

/** How long the board takes to print the message that `bytes` start with. */
function printingMs({ setup: { delays } }: ByVacProtocol, bytes: number[]): number {
  const { commandMs, characterMs } = delays;
  let totalMs = commandMs;
  for (let index = 0; index < bytes.length; index++) {
    if (bytes[index] === END) return totalMs;
    if (bytes[index] === INSTRUCTION_FOLLOWS) {
      const instruction = bytes[++index] ?? 0;
      refuseEightBitMode(instruction);
      totalMs += instructionMs(instruction, delays);
    } else {
      totalMs += characterMs;
    }
  }
  const message = 'No message ends after that offset. Store one there with store-message.';
  throw new CommandError('invalid-argument', message);
}

const text = Type.String({
  maxLength: 83,
  pattern: '^[ -~\\n]*$',
  description: 'Printable ASCII. A line feed starts the next row.',
});
const offset = Type.Integer({ ...byte, minimum: SYSTEM_AREA_BYTES, description: 'Its place in the EEPROM.' });
const command = commandFor<ByVacDriver>();

export const messageCommands = [
  command({
    name: 'set-sign-on',
    description: 'Stores the text that the board shows at power-up.',
    args: fields({ text }),
    destructive: true,
    async run({ port }, args) {
      const data = encode(port.setup.geometry, args.text, false);
      const start = await writableOffset(port, MESSAGE_AREA, 'sign-on message');
      await writeEeprom(port, start, data);
      return { offset: start, length: data.length };
    },
  }),
  command({
    name: 'store-message',
    description: 'Stores a text in the EEPROM, for print-message.',
    args: fields({
      offset,
      text,
      clear: Type.Optional(Type.Boolean({ description: 'The message clears the display first.' })),
    }),
    destructive: true,
    async run({ port }, args) {
      const data = encode(port.setup.geometry, args.text, args.clear ?? false);
      refuseBeyondEnd(args.offset, data.length);
      const first = await signOnOffset(port);
      if (args.offset < first) {
        const message = `The board keeps its own settings below offset ${first}. Use a higher offset.`;
        throw new CommandError('invalid-argument', message);
      }
      await writeEeprom(port, args.offset, data);
      return { offset: args.offset, length: data.length };
    },
  }),
  command({
    name: 'print-message',
    description:
      'Prints a message from the EEPROM at `row` and `col`. Without them it starts at the top left, or at a ' +
      'cursor that is shown or that the last device command has placed.',
    args: fields({
      offset,
      row: Type.Optional(Type.Integer({ minimum: 0, maximum: 3, description: 'From 0.' })),
      col: Type.Optional(Type.Integer({ minimum: 0, maximum: 39, description: 'From 0.' })),
    }),
    draws: true,
    async run(driver, args) {
      const { port } = driver;
      const { geometry } = port.setup;
      const { row = 0, col = 0 } = args;
      if (row >= geometry.rows || col >= geometry.cols) {
        const message = `Row ${row}, column ${col} is off this ${geometry.cols}x${geometry.rows} display.`;
        throw new CommandError('invalid-argument', `${message} Both count from 0.`);
      }
      const length = Math.max((await eepromSize(port)) - args.offset, 1);
      const busyMs = printingMs(port, await readEeprom(port, args.offset, length));
      if (!driver.cursorPlaced || (args.row ?? args.col) !== undefined) {
        await port.instruction(setDisplayAddress(addressOf(geometry, row, col)));
      }
      await port.send([PRINT_MESSAGE, args.offset], busyMs);
      driver.cursorPlaced = true;
      return undefined;
    },
  }),
];
