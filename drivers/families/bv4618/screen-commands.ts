import { Type, type Static, type TObject } from '@sinclair/typebox';
import { byte, CommandError, commandFor, commonArgs, type DeviceCommand } from '../../commands.js';
import { fields } from '../../schema.js';
import { setDisplayAddress } from '../hd44780/instructions.js';
import type { Bv4618Driver } from './driver.js';
import type { Request } from './protocol.js';
import { literals } from './schemas.js';

const command = commandFor<Bv4618Driver>();

/** A command that only sends, and moves the cursor, draws or changes a mode. */
function drawing<Args extends TObject>(
  name: string,
  description: string,
  args: Args,
  requests: (driver: Bv4618Driver, args: Static<Args>) => Request[],
): DeviceCommand<Bv4618Driver> {
  const run = async (driver: Bv4618Driver, given: Static<Args>): Promise<undefined> => {
    const checked = requests(driver, given);
    await driver.findCursor();
    await driver.port.send(checked);
  };
  return command({ name, description, args, draws: true, run });
}

function moveTo({ geometry, protocol }: Bv4618Driver, { row, col }: { row: number; col: number }): Request[] {
  for (const [line, segment] of geometry.segments.entries()) {
    if (segment.row === row && col < segment.col + segment.length) {
      return [protocol.moveTo(line, col - segment.col)];
    }
  }
  throw new CommandError(
    'invalid-argument',
    `Row ${row}, column ${col} is off this ${geometry.cols}x${geometry.rows} display. Both count from 0.`,
  );
}

const row = Type.Integer({ minimum: 0, maximum: 3 });
const { none } = commonArgs;

/** The commands that work on the glass or its cursor, on both interfaces. */
export const screenCommands = [
  drawing('instruction', 'Sends one instruction straight to the LCD.', commonArgs.instruction, (d, args) => [
    d.protocol.instruction(args.byte),
  ]),
  command({
    name: 'write-data',
    description: 'Writes character codes or glyph rows at the cursor, which a repair leaves at the top left.',
    args: fields({ data: Type.Array(byte, { minItems: 1, maxItems: 80 }) }),
    draws: true,
    async run(driver, { data }) {
      await driver.findCursor();
      await driver.port.sendData(data);
      return undefined;
    },
  }),
  drawing(
    'move-to',
    'Moves the cursor to a cell.',
    fields({ row, col: Type.Integer({ minimum: 0, maximum: 39 }) }),
    moveTo,
  ),
  drawing(
    'move-cursor',
    'Moves the cursor by one cell, or by `count`. It stops at the edge.',
    fields({
      direction: literals(['up', 'down', 'left', 'right']),
      count: Type.Optional(Type.Integer({ minimum: 1, maximum: 39 })),
    }),
    (d, { direction, count = 1 }) => [d.protocol.step(direction, count)],
  ),
  drawing('home', 'Moves the cursor to the top left.', none, (d) => [d.protocol.home()]),
  drawing('line-feed', 'Moves the cursor down a line.', none, (d) => [d.protocol.lineFeed()]),
  drawing('carriage-return', 'Moves the cursor to the start of its line.', none, (d) => [
    d.protocol.carriageReturn(),
  ]),
  drawing('clear', 'Clears the display and homes the cursor.', none, (d) => [d.protocol.clear()]),
  drawing(
    'clear-line',
    "Clears the cursor's line, or the part of it from the cursor to the left or right.",
    fields({ part: literals(['all', 'left', 'right']) }),
    (d, { part }) => [d.protocol.clearLine(part)],
  ),
  drawing(
    'set-size',
    'Tells the firmware where to wrap and scroll.',
    fields({
      rows: Type.Integer({ minimum: 1, maximum: 4 }),
      cols: Type.Integer({ minimum: 1, maximum: 80 }),
    }),
    (d, { rows, cols }) => d.protocol.size(rows, cols),
  ),
  drawing(
    'set-line-start',
    "Sets the display address at which one of the firmware's lines starts.",
    fields({ row, address: Type.Integer({ minimum: 0, maximum: 0x7f, description: 'A DDRAM address.' }) }),
    (d, args) => [d.protocol.lineStart(args.row, setDisplayAddress(args.address))],
  ),
  drawing(
    'set-scrolling',
    'Chooses whether filling the last cell scrolls the display.',
    fields({ enabled: Type.Boolean() }),
    (d, { enabled }) => {
      d.port.firmware.require('stop scrolling');
      return [d.protocol.scrolling(enabled)];
    },
  ),
];
