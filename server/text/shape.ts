import { bitmapKey } from './bitmap.js';
import { markedCells, SPACE, type Cell, type Piece } from './cell.js';
import type { Charset } from './charset.js';
import { isPlain } from './clean.js';
import { graphemes } from './graphemes.js';

/** The bitmaps, by `bitmapKey`, that have a slot in this frame. Undefined: all of them. */
export type Granted = ReadonlySet<number> | undefined;

const TAB_STOP = 4;
/** A quick test, before the exact one. */
const FIRST_GREEK = 0x370;
const GREEK_OR_CYRILLIC = /^[\p{Script=Greek}\p{Script=Cyrillic}]/u;

/** A line of clean text at its best, as if slots never ran out. */
export function shape(line: string, charset: Charset): readonly Piece[] {
  if (!isPlain(line)) return charset.lines.get(line, () => shapeUpTo(Infinity, line, charset), line.length);
  const pieces: Piece[] = [];
  for (let index = 0; index < line.length; index++) pieces.push(charset.ascii(line.charCodeAt(index)));
  return pieces;
}

/** The start of a line, as far as the piece that reaches `enough` cells. */
export function shapeUpTo(enough: number, line: string, charset: Charset): Piece[] {
  const pieces: Piece[] = [];
  let width = 0;
  for (const grapheme of graphemes(line)) {
    if (width >= enough) break;
    if (grapheme === '\t') {
      do pieces.push(SPACE);
      while (++width % TAB_STOP > 0);
    } else {
      const piece = charset.piece(grapheme);
      pieces.push(piece);
      width += piece.cells.length;
    }
  }
  return pieces;
}

export function hasSlots(cells: readonly Cell[], granted: Granted): boolean {
  return !granted || cells.every((cell) => 'code' in cell || granted.has(bitmapKey(cell.glyph)));
}

/** In a word that has turned Latin, a look-alike would be misread: Привет must not become Ppivet. */
function mendWord(pieces: Piece[], start: number, end: number, charset: Charset): void {
  let isTurned = false;
  for (let index = start; index < end; index++) {
    const kind = pieces[index]?.kind;
    if (kind === 'glyph' || kind === 'rom') return;
    isTurned ||= kind === 'replaced';
  }
  for (let index = start; isTurned && index < end; index++) {
    const piece = pieces[index];
    if (piece?.kind === 'lookalike') pieces[index] = charset.romanised(piece);
  }
}

/** Replaces the glyphs that got no slot. */
export function withGranted(best: readonly Piece[], charset: Charset, granted: Granted): readonly Piece[] {
  if (!granted) return best;
  const pieces = best.map((piece) =>
    piece.kind !== 'glyph' || hasSlots(piece.cells, granted) ? piece : charset.withoutSlot(piece),
  );
  let start = 0;
  for (let index = 0; index <= pieces.length; index++) {
    const source = pieces[index]?.source ?? ' ';
    if (source.charCodeAt(0) >= FIRST_GREEK && GREEK_OR_CYRILLIC.test(source)) continue;
    mendWord(pieces, start, index, charset);
    start = index + 1;
  }
  return pieces;
}

export function widthOf(pieces: readonly Piece[]): number {
  let width = 0;
  for (const piece of pieces) width += piece.cells.length;
  return width;
}

export function cellsOf(pieces: readonly Piece[]): Cell[] {
  const cells: Cell[] = [];
  for (const piece of pieces) for (const cell of markedCells(piece)) cells.push(cell);
  return cells;
}

export function sourceOf(pieces: readonly Piece[]): string {
  return pieces.map((piece) => piece.source).join('');
}
