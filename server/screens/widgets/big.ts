import { bitmapOf, FULL_ROW } from '../../text/bitmap.js';
import { BLANK, type Cell, type Piece } from '../../text/cell.js';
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

function tall(piece: Piece | undefined): boolean {
  return DRAWN.includes(piece?.source ?? '');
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
  return y === home ? piece.cells : piece.cells.map(() => BLANK);
}

/** A number that is cut off would mislead, so one that cannot be tall is drawn as ordinary text. */
export function drawBig(text: string, align: Align | undefined, box: Box, pen: Pen): number {
  const line = cleanText(text).replaceAll('\n', ' ');
  const small = (reason: string): number => {
    pen.canvas.warn(`"${line}" is shown in small digits: ${reason}.`);
    return drawText({ type: 'text', text: line, align }, box, pen);
  };
  const font = [FOUR_ROWS, TWO_ROWS].find(({ rows }) => rows.length <= box.height);
  if (!font) return small('big digits need 2 rows');
  const parts = [...font.parts, ...pen.charset.piece('█').cells];
  if (!hasSlots(parts, pen.granted)) return small(NO_SLOT);

  const pieces = withGranted(shape(line, pen.charset), pen.charset, pen.granted);
  const rowAt = (y: number, spaced: boolean): Cell[] =>
    pieces.flatMap((piece, index) => {
      const cells = slice(piece, font, y, parts, pen);
      return spaced && tall(piece) && tall(pieces[index - 1]) ? [BLANK, ...cells] : cells;
    });
  const spaced = rowAt(0, true).length <= box.width;
  const width = rowAt(0, spaced).length;
  if (width > box.width) return small(`big digits need ${width} columns, and there are ${box.width}`);

  // All parts keep their slots whatever the digits, or a ticking clock would make its neighbours flicker.
  if (pieces.some(tall)) pen.canvas.sets.push(parts);
  font.rows.forEach((_, y) => {
    pen.canvas.putRow(box, y, rowAt(y, spaced), indent(width, box.width, align));
  });
  return font.rows.length;
}
