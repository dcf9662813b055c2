import { parseBitmap, type Bitmap } from '../bitmap.js';
import { decompose } from '../graphemes.js';
import { lookalikes } from '../lookalikes.js';
import { withAccent } from './accents.js';
import { DATES } from './dates.js';
import { CYRILLIC, GREEK } from './greek-cyrillic.js';
import { HEBREW } from './hebrew.js';
import { JAPANESE } from './japanese.js';
import { ASCII, LATIN } from './latin.js';
import { BLOCKS, ICONS, SYMBOLS } from './symbols.js';

export const SHEETS = [ASCII, LATIN, GREEK, CYRILLIC, HEBREW, JAPANESE, DATES, SYMBOLS, BLOCKS, ICONS];

/** Each picture is parsed on first use. */
let sheets: Map<string, string | Bitmap> | undefined;

/** A sheet has one line a character: the character, a space, and its rows from the top. */
function readSheets(): Map<string, string> {
  const lines = SHEETS.join('').split('\n');
  const entries = lines.filter(Boolean).map((line) => {
    const space = line.indexOf(' ');
    return [line.slice(0, space), line.slice(space + 1)] as const;
  });
  return new Map(entries).set(' ', '.....');
}

function drawn(char: string): Bitmap | undefined {
  sheets ??= readSheets();
  for (const alike of lookalikes(char)) {
    const art = sheets.get(alike);
    if (art === undefined) continue;
    const bitmap = typeof art === 'string' ? parseBitmap(art) : art;
    sheets.set(alike, bitmap);
    return bitmap;
  }
  return undefined;
}

/** Whether a sheet has this very character. */
export function isInFont(char: string): boolean {
  return (sheets ??= readSheets()).has(char);
}

/** The 5x8 picture of a grapheme: drawn as it is, or put together from a letter and one accent. */
export function fontDots(grapheme: string): Bitmap | undefined {
  const whole = drawn(grapheme);
  if (whole) return whole;
  const parts = decompose(grapheme);
  if (parts.length === 1) return undefined;
  const [base = '', mark, ...more] = parts;
  if (mark === undefined || more.length > 0 || !/\p{L}/u.test(base)) return undefined;
  const letter = drawn(base);
  return letter && withAccent(letter, mark, /\p{Soft_Dotted}/u.test(base));
}
