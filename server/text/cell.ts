import type { Bitmap } from './bitmap.js';

/**
 * One position on the display: a ROM code, or a bitmap that needs a glyph slot. `char` is the one code point
 * that stands for it in the API. `warning` is set where the cell is part of a replacement.
 */
export type Cell = { char: string; code: number; warning?: Warning } | { char: string; glyph: Bitmap };

/** A sentence, or a replaced piece. A screen can have thousands, and only a few are put into words. */
export type Warning = string | Piece;

/** Every controller of the family is blank at 0x20: its clear instruction writes that code. */
export const BLANK = { char: ' ', code: 0x20 } as const;

/** The cells of one grapheme. */
export interface Piece {
  source: string;
  cells: readonly Cell[];
  kind: 'rom' | 'lookalike' | 'glyph' | 'replaced';
  /** Why it was replaced. Within one charset, a source is only ever replaced for one reason. */
  reason?: string;
}

/** A piece's cells, marked if they are a replacement. Its own are shared with others that are spelled alike. */
export function markedCells(piece: Piece): readonly Cell[] {
  return piece.reason ? piece.cells.map((cell) => ({ ...cell, warning: piece })) : piece.cells;
}

export function wordingOf(warning: Warning): string {
  if (typeof warning === 'string') return warning;
  const { source, cells, reason = '' } = warning;
  const shown = cells.map((cell) => cell.char).join('');
  return `"${source}" is shown ${shown === source ? 'without your glyph' : `as "${shown}"`}: ${reason}.`;
}

export const SPACE: Piece = { source: ' ', cells: [BLANK], kind: 'rom' };
