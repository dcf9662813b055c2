import { bitmapKey } from './bitmap.js';
import type { Cell, Letters, Piece } from './cell.js';
import { NO_SLOT, type Charset } from './charset.js';

/** What a frame gives up so that its glyphs fit the slots. */
export interface Fallback {
  letters: Letters;
  /** Whether Latin letters with accents may be glyphs. They do not depend on `granted`. */
  accents: boolean;
  /** The other bitmaps, by `bitmapKey`, that have a slot. Undefined: all of them. */
  granted: ReadonlySet<number> | undefined;
}

export const NO_FALLBACK: Fallback = { letters: 'written', accents: true, granted: undefined };

const ALL_OR_NONE = 'other accents cannot be shown, and a text has all or none';

export function isFallback({ letters, accents, granted }: Fallback): boolean {
  return letters !== 'written' || !accents || granted !== undefined;
}

export function hasSlots(cells: readonly Cell[], granted: Fallback['granted']): boolean {
  return !granted || cells.every((cell) => 'code' in cell || granted.has(bitmapKey(cell.glyph)));
}

/** Whether it is a letter with an accent that the display cannot draw, however many slots are free. */
export function lacksAccent(piece: Piece): boolean {
  return piece.isAccented === true && piece.kind === 'replaced';
}

export function isAccentGlyph(piece: Piece): boolean {
  return piece.isAccented === true && piece.kind === 'glyph';
}

function lineWith(
  best: readonly Piece[],
  charset: Charset,
  { letters, granted }: Fallback,
  accents: boolean,
): Piece[] {
  const kinds = new Set<Piece['kind']>();
  const pieces = best.map((piece) => {
    if (piece.word) {
      const form = piece.word.form(letters);
      const shown = form.kind !== 'glyph' || hasSlots(form.cells, granted) ? form : piece.word.latin();
      kinds.add(shown.kind);
      return shown;
    }
    if (piece.isAccented) {
      if (accents || piece.kind === 'replaced') return piece;
      return charset.inAscii(piece, granted && piece.kind === 'glyph' ? NO_SLOT : ALL_OR_NONE);
    }
    return piece.kind !== 'glyph' || hasSlots(piece.cells, granted) ? piece : charset.withoutSlot(piece);
  });
  if (!granted || !kinds.has('replaced') || kinds.has('glyph') || kinds.has('rom')) return pieces;
  // Among words that have all turned Latin, one of look-alikes would be misread: НЕТ as HET.
  return pieces.map((piece) => piece.word?.latin() ?? piece);
}

/** The lines of one text as they are shown. */
export function withFallback(
  lines: readonly (readonly Piece[])[],
  charset: Charset,
  fallback: Fallback,
): readonly (readonly Piece[])[] {
  const losesAccent = (piece: Piece): boolean =>
    lacksAccent(piece) || (!fallback.accents && isAccentGlyph(piece));
  const accents = !lines.some((line) => line.some(losesAccent));
  if (accents && !isFallback(fallback)) return lines;
  return lines.map((line) => lineWith(line, charset, fallback, accents));
}
