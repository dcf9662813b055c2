const FIRST_HALF_WIDTH = 0xff61;
const LAST_HALF_WIDTH = 0xff9f;
const HIRAGANA_TO_KATAKANA = 0x60;

/** With their punctuation, at full or half width. */
export const KANA = /^[\u3000-\u30ff\uff61-\uff9f]/;

const halfWidthOf = new Map<string, string>();
for (let codePoint = FIRST_HALF_WIDTH; codePoint <= LAST_HALF_WIDTH; codePoint++) {
  const half = String.fromCodePoint(codePoint);
  halfWidthOf.set(half.normalize('NFKC'), half).set(half, half);
}

/** The one-cell forms of katakana and of full-width ASCII. A voicing mark takes a cell of its own. */
export function halfWidth(grapheme: string): string[] | undefined {
  if (/^[！-～￠-￦]$/.test(grapheme)) return Array.from(grapheme.normalize('NFKC'));
  if (!KANA.test(grapheme)) return undefined;
  const parts = Array.from(grapheme.normalize('NFD'), (part) => halfWidthOf.get(part));
  return parts.every((part) => part !== undefined) ? parts : undefined;
}

export function toKatakana(text: string): string {
  return text.replace(/[ぁ-ゖ]/g, (kana) => String.fromCharCode(kana.charCodeAt(0) + HIRAGANA_TO_KATAKANA));
}
