import { Cache } from './cache.js';

/** Bounds the work and the memory that one text can cost. In UTF-16 units. */
export const MAX_TEXT_LENGTH = 2048;

const ESC = '\x1b';
const BEL = '\x07';

/** ECMA-48: control sequences (colours, cursor moves), titles and links, and character set choices. */
const TERMINAL_CODE = new RegExp(
  `${ESC}(?:\\[[0-?]*[ -/]*[@-~]|\\][^${BEL}${ESC}]*(?:${BEL}|${ESC}\\\\)|[()][0-~])`,
  'g',
);
const LINE_BREAK = /\r+\n?|[\v\f\x85\u2028\u2029]/g;
const INVISIBLE = /(?![\n\t\u200d])[\p{Cc}\p{Cf}\p{Default_Ignorable_Code_Point}]/gu;
const JOINER_OUTSIDE_EMOJI =
  /\u200d(?!\p{Extended_Pictographic})|(?<![\p{Extended_Pictographic}\p{Emoji_Modifier}])\u200d/gu;
/** Sorting a pile of combining marks, as normalisation does, takes quadratic time. */
const PILE_OF_MARKS = /(\p{M}{4})\p{M}+/gu;
const BREAKABLE_SPACE = /(?![ \xa0\u2007\u202f])\p{Zs}/gu;
const LONE_SURROGATE = /\p{Cs}/gu;
const NOT_PLAIN = /[^\n -~]/;

/** A search for glyph slots draws the same texts several times. */
const cleaned = new Cache<string>(8 * MAX_TEXT_LENGTH);

/** Printable ASCII and line breaks: one cell a character, and nothing to clean. */
export function isPlain(text: string): boolean {
  return !NOT_PLAIN.test(text);
}

function withoutFinalBreaks(text: string): string {
  let end = text.length;
  while (text[end - 1] === '\n') end--;
  return text.slice(0, end);
}

/** Leaves visible characters, spaces, tabs and `\n`, and at most `MAX_TEXT_LENGTH` of them. */
export function cleanText(text: string): string {
  if (isPlain(text)) return withoutFinalBreaks(text).slice(0, MAX_TEXT_LENGTH);
  return text.length > MAX_TEXT_LENGTH
    ? cleanUnicode(text)
    : cleaned.get(text, () => cleanUnicode(text), text.length);
}

function cleanUnicode(text: string): string {
  const visible = text
    .replace(TERMINAL_CODE, '')
    .replace(LINE_BREAK, '\n')
    .replace(INVISIBLE, '')
    .replace(JOINER_OUTSIDE_EMOJI, '')
    .replace(PILE_OF_MARKS, '$1');
  return withoutFinalBreaks(visible)
    .slice(0, MAX_TEXT_LENGTH)
    .replace(BREAKABLE_SPACE, ' ')
    .replace(LONE_SURROGATE, '\ufffd');
}
