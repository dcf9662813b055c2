import type { Geometry, Position } from '../../driver.js';

/** Cells that are neighbours both on the glass and in DDRAM. */
export interface Segment {
  row: number;
  col: number;
  length: number;
  address: number;
}

/** Where each cell of the glass is in an HD44780's display memory. */
export interface DdramLayout extends Geometry {
  /** One row that the controller sees as two half-length lines. */
  split: boolean;
  /** The N bit of Function Set. */
  twoLine: boolean;
  /** The controller has four lines of its own, 0x20 apart, and no write is taken to run on into the next. */
  fourLine?: boolean;
  /** In the order of the controller's lines: top to bottom, or left half then right half. */
  segments: readonly Segment[];
}

const SECOND_LINE = 0x40;
const LINE_LENGTH = 40;

/** A 40x4 is two 40x2 controllers, which share every line but E. */
export function hasTwoControllers({ cols, rows }: Geometry): boolean {
  return cols === LINE_LENGTH && rows === 4;
}

/** Why no single HD44780 can drive this size. */
export function sizeProblem(cols: number, rows: number): string | undefined {
  if (rows > cols) return `${cols}x${rows} has more rows than columns; write columns first, such as 20x4`;
  if (![1, 2, 4].includes(rows)) return `a character LCD has 1, 2 or 4 rows, not ${rows}`;
  if (cols < 8 || cols > LINE_LENGTH) return `a character LCD has 8 to 40 columns, not ${cols}`;
  if (rows === 4 && cols > LINE_LENGTH / 2) {
    return `${cols}x4 needs two controllers. One drives up to 20x4 or 40x2, and only pcf8574 and gpio can drive a 40x4`;
  }
  return undefined;
}

export function geometryOf(cols: number, rows: number, split = false): DdramLayout {
  const half = cols / 2;
  // Rows 2 and 3 continue rows 0 and 1 in DDRAM.
  const segments = split
    ? [0, 1].map((side) => ({ row: 0, col: side * half, length: half, address: side * SECOND_LINE }))
    : Array.from({ length: rows }, (_, row) => ({
        row,
        col: 0,
        length: cols,
        address: (row % 2) * SECOND_LINE + (row >> 1) * cols,
      }));
  return { cols, rows, split, twoLine: segments.length > 1, segments };
}

export function addressOf(geometry: DdramLayout, row: number, col: number): number {
  const segment = geometry.segments.find((s) => s.row === row && col >= s.col && col < s.col + s.length);
  if (!segment) throw new RangeError(`row ${row}, column ${col} is off the display`);
  return segment.address + col - segment.col;
}

/** Where the address counter goes after a write at `address`. */
export function nextAddress(geometry: DdramLayout, address: number): number {
  if (geometry.fourLine) return address + 1;
  if (!geometry.twoLine) return (address + 1) % (2 * LINE_LENGTH);
  if (address === LINE_LENGTH - 1) return SECOND_LINE;
  return address === SECOND_LINE + LINE_LENGTH - 1 ? 0 : address + 1;
}

/** The cells in DDRAM order, cut wherever the address counter, or else the board, does not carry on. */
export function writeOrderOf(geometry: DdramLayout, joinsRows: boolean): Position[][] {
  const order: Position[][] = [];
  let next: number | undefined;
  for (const { row, col, length, address } of geometry.segments.toSorted((a, b) => a.address - b.address)) {
    if (!joinsRows || address !== next) order.push([]);
    order.at(-1)?.push(...Array.from({ length }, (_, offset) => ({ row, col: col + offset })));
    next = nextAddress(geometry, address + length - 1);
  }
  return order;
}
