import { bitmapOf, FULL_ROW } from '../../text/bitmap.js';
import { BLANK, markedCells, type Cell, type Piece } from '../../text/cell.js';
import { NO_SLOT } from '../../text/charset.js';
import { cleanText } from '../../text/clean.js';
import { hasSlots, shape, withGranted } from '../../text/shape.js';
import type { Box } from '../canvas.js';
import { indent, type Pen } from './box.js';
import type { Align } from './schema.js';
import { drawText } from './text.js';

interface BigFont {
  /** Three cells for each of `DRAWN`, with a space between. */
  rows: string[];
  parts: Cell[];
  colonRows: number[];
}

const DRAWN = Array.from('0123456789-');
const DIGIT_WIDTH = 3;

function stripes(char: string, ...rows: number[]): Cell {
  return { char, glyph: bitmapOf((row) => (rows.includes(row) ? FULL_ROW : 0)) };
}

const TWO_ROWS: BigFont = {
  rows: [
    '█▀█ ▀█  ══█ ▀═█ █▄█ █══ █══ ▀▀█ █═█ █═█  ▄▄', //
    '█▄█ ▄█▄ █▄▄ ▄▄█   █ ▄▄█ █▄█   █ █▄█ ▄▄█    ',
  ],
  parts: [stripes('▀', 0, 1), stripes('▄', 6, 7), stripes('═', 0, 1, 6, 7)],
  colonRows: [0, 1],
};

const FOUR_ROWS: BigFont = {
  rows: [
    '█▀█ ▄█  ▀▀█ ▀▀█ █ █ █▀▀ █▀▀ ▀▀█ █▀█ █▀█    ',
    '█ █  █  ▄▄█  ▄█ █▄█ █▄▄ █▄▄   █ █▄█ █▄█  ▄▄',
    '█ █  █  █     █   █   █ █ █   █ █ █   █    ',
    '█▄█ ▄█▄ █▄▄ ▄▄█   █ ▄▄█ █▄█   █ █▄█ ▄▄█    ',
  ],
  parts: [stripes('▀', 0, 1, 2, 3), stripes('▄', 4, 5, 6, 7)],
  colonRows: [1, 2],
};

function tall(piece: Piece): boolean {
  return DRAWN.includes(piece.source);
}

/** Whether a blank column goes between two characters. */
type Gap = (left: Piece, right: Piece) => boolean;

const NO_GAP: Gap = () => false;
/** The roomiest first. */
const GAPS: Gap[] = [
  (...pair) => pair.every((piece) => tall(piece) || piece.source === ':'),
  (...pair) => pair.every(tall),
];

/** The tallest font that has its rows: a later widget that takes a whole row asks for the shorter one. */
function fontFor(box: Box, { canvas }: Pen): BigFont | undefined {
  const hasRow = (y: number): boolean =>
    y < box.height && canvas.isOpen({ ...box, row: box.row + y, height: 1 });
  if (hasRow(2) && hasRow(3)) return FOUR_ROWS;
  return box.height >= TWO_ROWS.rows.length ? TWO_ROWS : undefined;
}

/** One row of one character. */
function slice(piece: Piece, font: BigFont, y: number, parts: Cell[], pen: Pen): readonly Cell[] {
  if (tall(piece)) {
    const start = DRAWN.indexOf(piece.source) * (DIGIT_WIDTH + 1);
    const art = font.rows[y]?.slice(start, start + DIGIT_WIDTH) ?? '';
    return Array.from(art, (char) => parts.find((part) => part.char === char) ?? BLANK);
  }
  if (piece.source === ':') {
    const dot = pen.charset.romCell('·') ?? pen.charset.romCell('.') ?? BLANK;
    return [font.colonRows.includes(y) ? dot : BLANK];
  }
  const home = /[°'"]/.test(piece.source) ? 0 : font.rows.length - 1;
  return y === home ? markedCells(piece) : piece.cells.map(() => BLANK);
}

/** A number that is cut off would mislead, so one that cannot be tall is drawn as ordinary text. */
export function drawBig(text: string, align: Align | undefined, box: Box, pen: Pen): number {
  const line = cleanText(text).replaceAll('\n', ' ');
  const small = (reason: string): number => {
    pen.canvas.warn(`"${line}" is shown in small digits: ${reason}.`);
    return drawText({ type: 'text', text: line, align }, box, pen);
  };
  const font = fontFor(box, pen);
  if (!font) return small('big digits need 2 rows');
  const parts = [...font.parts, ...pen.charset.piece('█').cells];
  if (!hasSlots(parts, pen.granted)) return small(NO_SLOT);

  const pieces = withGranted(shape(line, pen.charset), pen.charset, pen.granted);
  const rowAt = (y: number, gap: Gap): Cell[] =>
    pieces.flatMap((piece, index) => {
      const cells = slice(piece, font, y, parts, pen);
      const before = pieces[index - 1];
      return before && gap(before, piece) ? [BLANK, ...cells] : cells;
    });
  const gap = GAPS.find((one) => rowAt(0, one).length <= box.width) ?? NO_GAP;
  const width = rowAt(0, gap).length;
  if (width > box.width) return small(`big digits need ${width} columns, and there are ${box.width}`);

  // All parts keep their slots whatever the digits, or a ticking clock would make its neighbours flicker.
  if (pieces.some(tall)) pen.canvas.sets.push(parts);
  font.rows.forEach((_, y) => {
    pen.canvas.putRow(box, y, rowAt(y, gap), indent(width, box.width, align));
  });
  return font.rows.length;
}
