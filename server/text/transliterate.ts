import { createRequire } from 'node:module';
import { decompose } from './graphemes.js';
import { halfWidth, KANA, toKatakana } from './kana.js';

/** Where any-ascii has nothing, or would change the meaning. Each ASCII character stays one cell wide. */
const SUBSTITUTES = new Map([
  ['\\', '/'],
  ['~', '-'],
  ['≠', '!='],
  ['×', 'x'],
]);

let anyAscii: ((text: string) => string) | undefined;

export function romanise(grapheme: string): string {
  // Its tables are half a megabyte, and most displays never need them.
  anyAscii ??= (createRequire(import.meta.url)('any-ascii') as typeof import('any-ascii')).default;
  return anyAscii(grapheme);
}

/** Other spellings of a grapheme, the most faithful first. */
export function* spellings(grapheme: string): Generator<string | undefined> {
  yield SUBSTITUTES.get(grapheme);
  // Most characters that get here, such as the Chinese ones, have no other form.
  if (grapheme.length > 1 || KANA.test(grapheme) || decompose(grapheme, 'NFKD') !== grapheme) {
    yield halfWidth(toKatakana(grapheme))?.join('');
    // ℃ gives °C.
    yield grapheme.normalize('NFKC');
    // Only a letter or a digit keeps its meaning without its marks.
    yield /^[\p{L}\p{N}]/u.exec(grapheme.normalize('NFD'))?.[0];
  }
  // Of a joined emoji or one with a skin tone, the first part says enough.
  yield romanise(
    grapheme.length > 2 ? grapheme.replace(/(?<=.)[\u200d\p{Emoji_Modifier}].*/u, '') : grapheme,
  );
}
