import type { Bitmap } from './bitmap.js';

/**
 * One position on the display: a ROM code, or a bitmap that needs a glyph slot. `char` is the one code point
 * that stands for it in the API. `warning` is set where the cell is part of a replacement.
 */
export type Cell =
  { char: string; code: number; warning?: Warning } | { char: string; glyph: Bitmap; warning?: Warning };

/** A sentence, or a replaced piece. A screen can have thousands, and only a few are put into words. */
export type Warning = string | Piece;

/** Every controller of the family is blank at 0x20: its clear instruction writes that code. */
export const BLANK = { char: ' ', code: 0x20 } as const;

const EXCERPT_LENGTH = 40;

/** How Greek and Cyrillic are written. Each needs fewer glyphs than the one before, on most ROMs. */
export type Letters = 'written' | 'unaccented' | 'capitals';

/** The ways to show a word that is not in Latin letters. It is always shown in one of them, whole. */
export interface WordForms {
  /** In its own alphabet, if the display can draw that at all. */
  form(letters: Letters): Piece;
  latin(): Piece;
  /** In Latin letters and no longer than it was written, if its alphabet is readable like that. */
  shortLatin(): Piece;
}

/** The cells of one grapheme, or of one word. */
export interface Piece {
  source: string;
  cells: readonly Cell[];
  kind: 'rom' | 'lookalike' | 'glyph' | 'replaced';
  /** Why it is not shown as it was written. */
  reason?: string;
  /** It is a Latin letter with an accent or a stroke. */
  isAccented?: boolean;
  word?: WordForms;
}

/** A piece's cells, marked if they are a replacement. Its own are shared with others that are spelled alike. */
export function markedCells(piece: Piece): readonly Cell[] {
  return piece.reason ? piece.cells.map((cell) => ({ ...cell, warning: piece })) : piece.cells;
}

/** The start of a text, in quotes. */
export function quoted(text: string): string {
  const chars = Array.from(text.slice(0, 2 * EXCERPT_LENGTH + 2));
  return `"${chars.slice(0, EXCERPT_LENGTH).join('')}${chars.length > EXCERPT_LENGTH ? '…' : ''}"`;
}

export function wordingOf(warning: Warning): string {
  if (typeof warning === 'string') return warning;
  const { source, cells, reason = '' } = warning;
  const shown = cells.map((cell) => cell.char).join('');
  const how = shown === source ? 'without your glyph' : `as ${quoted(shown)}`;
  return `${quoted(source)} is shown ${how}: ${reason}.`;
}

export const SPACE: Piece = { source: ' ', cells: [BLANK], kind: 'rom' };
/** Between the words of a script that is written without spaces, once they are in Latin letters. */
export const ADDED_SPACE: Piece = { ...SPACE, source: '' };
