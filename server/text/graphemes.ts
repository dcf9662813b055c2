/** What can join a neighbour: marks, emoji parts, flags, Hangul jamo and half-width voicing marks. */
const JOINS = /[\p{M}\p{Grapheme_Extend}\p{Emoji_Modifier}\p{Regional_Indicator}\u1100-\u11ff]|\u200d/u;
/** Each step of `Intl.Segmenter` takes time in proportion to the whole string, so it gets short ones. */
const CHUNK_LENGTH = 128;

let segmenter: Intl.Segmenter | undefined;

/** Whether it is one of the usual Chinese characters. */
export function isIdeograph(grapheme: string): boolean {
  const code = grapheme.length === 1 ? grapheme.charCodeAt(0) : 0;
  return code >= 0x3400 && code <= 0x9fff && (code < 0x4dc0 || code >= 0x4e00);
}

/** Normal form D or KD. Normalising is slow, and the Chinese characters, which are most of all, never change. */
export function decompose(grapheme: string, form: 'NFD' | 'NFKD' = 'NFD'): string {
  return isIdeograph(grapheme) ? grapheme : grapheme.normalize(form);
}

/** Splits a line into what a reader sees as characters. */
export function graphemes(line: string): string[] {
  if (!JOINS.test(line)) return Array.from(line);
  segmenter ??= new Intl.Segmenter('en');
  const found: string[] = [];
  for (let start = 0; start < line.length;) {
    let end = start + CHUNK_LENGTH;
    if ((line.codePointAt(end - 1) ?? 0) > 0xffff) end++;
    const chunk = Array.from(segmenter.segment(line.slice(start, end)), ({ segment }) => segment);
    // The last one may go on in the next chunk.
    if (end < line.length && chunk.length > 1) end -= chunk.pop()?.length ?? 0;
    found.push(...chunk);
    start = end;
  }
  return found;
}
