import { bitmapKey } from './bitmap.js';
import { SPACE, type Cell, type Piece } from './cell.js';
import type { Charset } from './charset.js';
import { isPlain } from './clean.js';
import { graphemes } from './graphemes.js';

/** The bitmaps, by `bitmapKey`, that have a slot in this frame. Undefined: all of them. */
export type Granted = ReadonlySet<number> | undefined;

const TAB_STOP = 4;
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
function mendWord(pieces: Piece[], word: number[], charset: Charset): void {
  const has = (kind: Piece['kind']): boolean => word.some((index) => pieces[index]?.kind === kind);
  if (!has('replaced') || has('glyph') || has('rom')) return;
  for (const index of word) {
    const piece = pieces[index];
    if (piece?.kind === 'lookalike') pieces[index] = charset.romanised(piece);
  }
}

/** Replaces the glyphs that got no slot. */
export function withGranted(best: readonly Piece[], charset: Charset, granted: Granted): readonly Piece[] {
  if (!granted) return best;
  const pieces = best.map((piece) => (hasSlots(piece.cells, granted) ? piece : charset.withoutSlot(piece)));
  let word: number[] = [];
  for (let index = 0; index <= pieces.length; index++) {
    if (GREEK_OR_CYRILLIC.test(pieces[index]?.source ?? '')) word.push(index);
    else if (word.length > 0) {
      mendWord(pieces, word, charset);
      word = [];
    }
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
  for (const piece of pieces) for (const cell of piece.cells) cells.push(cell);
  return cells;
}

export function sourceOf(pieces: readonly Piece[]): string {
  return pieces.map((piece) => piece.source).join('');
}
