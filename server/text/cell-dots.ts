import type { Rom } from '../../drivers/roms.js';
import { parseBitmap, type Bitmap } from './bitmap.js';
import type { Cell } from './cell.js';
import { fontDots } from './font/font.js';
import { halfWidth } from './kana.js';

/** For a character in a user's table that the font lacks. */
const UNKNOWN = parseBitmap('##### #...# #...# #...# #...# #...# #####');

/** What the panel draws for a cell. The ROM's own letters may differ from the font's by a few dots. */
export function cellDots(cell: Cell, rom: Rom): Bitmap {
  if ('glyph' in cell) return cell.glyph;
  const char = rom.chars.get(cell.code) ?? cell.char;
  return fontDots(char) ?? fontDots(halfWidth(char)?.[0] ?? char) ?? UNKNOWN;
}
