import { bitmapOf, FULL_ROW } from '../../text/bitmap.js';
import type { Cell } from '../../text/cell.js';

export interface BigFont {
  /** The rows of each character, in the characters of its parts. */
  shapes: ReadonlyMap<string, readonly string[]>;
  height: number;
  /** The glyphs that it is made of. */
  parts: Cell[];
  /** What else it is made of, which most ROMs have. */
  borrowed: string;
  colonRows: number[];
}

/** From sheets: a line of characters, then their rows with a bar between two characters. */
function shapesOf(...sheets: string[][]): Map<string, string[]> {
  return new Map(
    sheets.flatMap(([chars = '', ...rows]) => {
      const cells = rows.map((row) => row.split('|'));
      return Array.from(chars, (char, index) => [char, cells.map((row) => row[index] ?? '')] as const);
    }),
  );
}

/** A part with whole `rows`, and with `upright` dots in every other row down to `lastRow`. */
function part(char: string, rows: number[], upright = 0, lastRow = 7): Cell {
  return { char, glyph: bitmapOf((row) => (rows.includes(row) ? FULL_ROW : row <= lastRow ? upright : 0)) };
}

const twoRows = (): BigFont => ({
  shapes: shapesOf(
    [
      '0123456789-', //
      '█▀█|▀█ |══█|▀═█|█▄█|█══|█══|▀▀█|█═█|█═█| ▄▄',
      '█▄█|▄█▄|█▄▄|▄▄█|  █|▄▄█|█▄█|  █|█▄█|▄▄█|   ',
    ],
    [
      'ABCDEFGHIJKLM',
      '█═█|█═▄|█▀▀|█▀▄|█══|█══|█▀▀|█▄█|▀█▀|  █|█▄▀|█  |█▀█▀█',
      '█ █|█▄█|█▄▄|█▄▀|█▄▄|█  |█▄█|█ █|▄█▄|▄▄█|█ █|█▄▄|█ █ █',
    ],
    [
      'NOPQRSTUVWXYZ!?',
      '██ █|█▀█|█═█|█▀█ |█═█|█══|▀█▀|█ █|█ █|█ █ █|▀▄▀|█▄█|▀▀█|█|▀═█',
      '█ ██|█▄█|█  |█▄█▄|█▀▄|▄▄█| █ |█▄█|▀█▀|█▄█▄█|▄▀▄| █ |█▄▄|▄| ▄ ',
    ],
  ),
  height: 2,
  parts: [part('▀', [0, 1]), part('▄', [6, 7]), part('═', [0, 1, 6, 7])],
  borrowed: '█',
  colonRows: [0, 1],
});

const fourRows = (): BigFont => ({
  shapes: shapesOf(
    [
      '0123456789-',
      '█▀█|▄█ |▀▀█|▀▀█|█ █|█▀▀|█▀▀|▀▀█|█▀█|█▀█|   ',
      '█ █| █ |▄▄█| ▄█|█▄█|█▄▄|█▄▄|  █|█▄█|█▄█| ▄▄',
      '█ █| █ |█  |  █|  █|  █|█ █|  █|█ █|  █|   ',
      '█▄█|▄█▄|█▄▄|▄▄█|  █|▄▄█|█▄█|  █|█▄█|▄▄█|   ',
    ],
    [
      'ABCDEFGHIJKLM',
      '▄▀▄|█▀▄|▄▀▀|█▀▄|█▀▀|█▀▀|▄▀▀|█ █|▀█▀|  █|█ █|█  |█▄ ▄█',
      '█▄█|█▄▀|█  |█ █|█▄ |█▄ |█  |█▄█| █ |  █|█▄▀|█  |█ █ █',
      '█ █|█ █|█  |█ █|█  |█  |█ █|█ █| █ |  █|█ █|█  |█   █',
      '█ █|█▄▀|▀▄▄|█▄▀|█▄▄|█  |▀▄█|█ █|▄█▄|▀▄▀|█ █|█▄▄|█   █',
    ],
    [
      'NOPQRSTUVWXYZ!?',
      '█  █|▄▀▄|█▀▄|▄▀▄ |█▀▄|▄▀▀|▀█▀|█ █|█ █|█   █|█ █|█ █|▀▀█|█|▀▀▄',
      '██ █|█ █|█▄▀|█ █ |█▄▀|▀▄ | █ |█ █|█ █|█   █|▀▄▀|▀▄▀| ▄▀|█| ▄▀',
      '█ ██|█ █|█  |█ █ |█ █|  █| █ |█ █|█ █|█ █ █|▄▀▄| █ |▄▀ |▀| ▀ ',
      '█  █|▀▄▀|█  |▀▄▀▄|█ █|▄▄▀| █ |█▄█| █ |█▀ ▀█|█ █| █ |█▄▄|▄| ▄ ',
    ],
  ),
  height: 4,
  parts: [part('▀', [0, 1, 2, 3]), part('▄', [4, 5, 6, 7])],
  borrowed: '█',
  colonRows: [1, 2],
});

// The narrow digits have seven segments. Their lower strokes lie in the row of the ROM's underscore, which
// serves as one of their parts and so keeps them within eight slots.
const [LEFT, RIGHT, TOP, BOTTOM] = [0b11000, 0b00011, 0, 6];
const corners = (): Cell[] => [
  part('┌', [TOP], LEFT),
  part('┐', [TOP], RIGHT),
  part('└', [BOTTOM], LEFT, BOTTOM),
  part('┘', [BOTTOM], RIGHT, BOTTOM),
  part('▕', [], RIGHT),
];

const narrowTwoRows = (): BigFont => ({
  shapes: shapesOf([
    '0123456789-', //
    '┌┐| ▕|═╡|═╡|└┘|╞═|╞═|┌┐|╞╡|╞╡|_',
    '└┘| ▕|└_|_┘| ▕|_┘|└┘| ▕|└┘|_┘| ',
  ]),
  height: 2,
  parts: [
    ...corners(),
    part('═', [TOP, BOTTOM]),
    part('╞', [TOP, BOTTOM], LEFT, BOTTOM),
    part('╡', [TOP, BOTTOM], RIGHT, BOTTOM),
  ],
  borrowed: '_',
  colonRows: [0, 1],
});

const narrowFourRows = (): BigFont => ({
  shapes: shapesOf([
    '0123456789-',
    '┌┐| ▕|▔┐|▔┐|▏▕|┌▔|┌▔|▔┐|┌┐|┌┐| ',
    '▏▕| ▕|_┘|_┘|└┘|└_|└_| ▕|└┘|└┘|_',
    '▏▕| ▕|▏ | ▕| ▕| ▕|▏▕| ▕|▏▕| ▕| ',
    '└┘| ▕|└_|_┘| ▕|_┘|└┘| ▕|└┘|_┘| ',
  ]),
  height: 4,
  parts: [...corners(), part('▏', [], LEFT), part('▔', [TOP])],
  borrowed: '_',
  colonRows: [1, 2],
});

let fonts: BigFont[] | undefined;

/** The wide one first. */
export function bigFonts(height: number): BigFont[] {
  fonts ??= [twoRows(), fourRows(), narrowTwoRows(), narrowFourRows()];
  return fonts.filter((font) => font.height === height);
}
