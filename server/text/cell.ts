import type { Bitmap } from './bitmap.js';

/**
 * One position on the display: a ROM code, or a bitmap that needs a glyph slot. `char` is the one code point
 * that stands for it in the API. `warning` is set where the cell is part of a replacement.
 */
export type Cell = { char: string; code: number; warning?: string } | { char: string; glyph: Bitmap };

/** Every controller of the family is blank at 0x20: its clear instruction writes that code. */
export const BLANK = { char: ' ', code: 0x20 } as const;

/** The cells of one grapheme. */
export interface Piece {
  source: string;
  cells: readonly Cell[];
  kind: 'rom' | 'lookalike' | 'glyph' | 'replaced';
}

export const SPACE: Piece = { source: ' ', cells: [BLANK], kind: 'rom' };
