import { createRequire } from 'node:module';
import { decompose } from '../graphemes.js';
import { icons } from '../icons.js';
import { halfWidth, KANA, toKatakana } from '../kana.js';
import { lookalikes } from '../lookalikes.js';

/** Where any-ascii has nothing, or would change the meaning. Each ASCII character stays one cell wide. */
const SUBSTITUTES = new Map([
  ['\\', '/'],
  ['`', "'"],
  ['~', '-'],
  ['≠', '!='],
  ['×', 'x'],
  ['●', '*'],
  ['○', 'o'],
]);
/** The signs below this, such as © and ™, count as emoji in Unicode but are read as text. */
const FIRST_PICTURE = 0x2190;
const PICTURE = /^[\p{Extended_Pictographic}\p{Regional_Indicator}\p{Emoji_Modifier}]/u;
const ANY_PICTURE = '*';

let anyAscii: ((text: string) => string) | undefined;

/** Character by character, with nothing for those that have no sound of their own. */
export function toAscii(text: string): string {
  // Its tables are half a megabyte, and most displays never need them.
  anyAscii ??= (createRequire(import.meta.url)('any-ascii') as typeof import('any-ascii')).default;
  return anyAscii(text);
}

/** Never empty and never a question mark, which any-ascii has for a glottal stop. */
export function lettersToAscii(letters: string): string {
  const ascii = toAscii(letters);
  if (ascii === '') return /\p{Ideographic}/u.test(letters) ? '_' : "'";
  return ascii.includes('?') || ascii.includes('`') ? ascii.replace(/[?`]/g, "'") : ascii;
}

export function isPicture(grapheme: string): boolean {
  return grapheme.charCodeAt(0) >= FIRST_PICTURE && PICTURE.test(grapheme);
}

let standIns: Map<string, string> | undefined;

/** One character each, since a picture's name would push the text beside it off the display. */
function* pictureSpellings(grapheme: string): Generator<string | undefined> {
  standIns ??= new Map([
    ...SUBSTITUTES,
    ...Array.from(icons.values(), ({ char, standIn }) => [char, standIn] as const),
  ]);
  // Of a joined emoji or one with a skin tone, the first part says enough.
  const [first = ''] = grapheme;
  for (const alike of lookalikes(first)) yield standIns.get(alike);
  const ascii = toAscii(first);
  yield ascii.length === 1 && !/\p{Regional_Indicator}/u.test(first) ? ascii : ANY_PICTURE;
}

/** Other spellings of a grapheme, the most faithful first. */
export function* spellings(grapheme: string): Generator<string | undefined> {
  yield SUBSTITUTES.get(grapheme);
  if (isPicture(grapheme)) {
    yield* pictureSpellings(grapheme);
    return;
  }
  // Most characters that get here, such as the Chinese ones, have no other form.
  if (grapheme.length > 1 || KANA.test(grapheme) || decompose(grapheme, 'NFKD') !== grapheme) {
    yield halfWidth(toKatakana(grapheme))?.join('');
    // ℃ gives °C.
    yield grapheme.normalize('NFKC');
    // Only a letter or a digit keeps its meaning without its marks.
    yield /^[\p{L}\p{N}]/u.exec(grapheme.normalize('NFD'))?.[0];
  }
  if (/^[\p{L}\p{M}]/u.test(grapheme)) yield* [lettersToAscii(grapheme), "'"];
  else yield toAscii(grapheme).replace(/^:\w+:$/, ANY_PICTURE);
}
