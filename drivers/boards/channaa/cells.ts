import { Type, type Static } from '@sinclair/typebox';
import { CommandError } from '../../commands.js';
import type { DdramLayout } from '../../families/hd44780/geometry.js';
import { fields } from '../../schema.js';

/** Delete and Copy reach no further into a line (section 4.2.6). */
export const MAX_SPAN = 20;

export const cell = fields({
  row: Type.Integer({ minimum: 0, maximum: 3, description: 'From 0.' }),
  col: Type.Integer({ minimum: 0, maximum: 39, description: 'From 0.' }),
});
export const span = fields({
  ...cell.properties,
  length: Type.Integer({ minimum: 1, maximum: MAX_SPAN, description: 'How many characters.' }),
});

/** The controller's line and the place in it, both from 0, the DDRAM address, and the line's length. */
export function locate(
  { cols, rows, segments }: DdramLayout,
  { row, col, length = 1 }: Static<typeof cell> & { length?: number },
): { line: number; index: number; address: number; lineLength: number } {
  const line = segments.findIndex((s) => s.row === row && col >= s.col && col + length <= s.col + s.length);
  const segment = segments[line];
  if (!segment) {
    const message = `Row ${row}, columns ${col} to ${col + length - 1}, is not on one line of this ${cols}x${rows}.`;
    throw new CommandError('invalid-argument', `${message} Rows and columns count from 0.`);
  }
  return {
    line,
    index: col - segment.col,
    address: segment.address + col - segment.col,
    lineLength: segment.length,
  };
}
