/** Code point ranges, since patterns made of Unicode properties take milliseconds to compile. */
const LETTERS = {
  greek: '\u0386\u0388-\u03ff\u1f00-\u1ffc',
  cyrillic: '\u0400-\u052f',
  hebrew: '\u0591-\u05f4\ufb1d-\ufb4f',
  arabic:
    '\u0620-\u065f\u066e-\u06d3\u06d5-\u06ed\u06fa-\u06ff\u0750-\u077f\u08a0-\u08ff\ufb50-\ufdff\ufe70-\ufefc',
  indic: '\u0900-\u0d7f',
  thai: '\u0e01-\u0e3a\u0e40-\u0e4e',
  kana: '\u3041-\u309a\u30a1-\u30fa\u30fc\uff66-\uff9f',
  han: '\u3005\u3400-\u4dbf\u4e00-\u9fff',
  hangul: '\uac00-\ud7a3',
  // Armenian, Syriac, Thaana, N'Ko, Sinhala, Lao, Tibetan, Burmese, Georgian, Ethiopic and Khmer.
  other: '\u0531-\u0587\u0710-\u074f\u0780-\u07ff\u0d80-\u0dff\u0e80-\u10ff\u1200-\u135f\u1780-\u17d3',
};

export type Script = keyof typeof LETTERS;

const SCRIPTS = Object.keys(LETTERS) as Script[];

function wordPattern(script: Script): string {
  const letters = `[${LETTERS[script]}][${LETTERS[script]}\u0300-\u036f]*`;
  // In 20日晴, the day is a word of its own.
  if (script === 'han') return `((?<=[0-9０-９])[年月日円]|${letters})`;
  const hasInnerSigns = script === 'greek' || script === 'cyrillic' || script === 'hebrew';
  return hasInnerSigns ? `(${letters}(?:['"’ʼ-]${letters})*)` : `(${letters})`;
}

const WORD = new RegExp(SCRIPTS.map(wordPattern).join('|'), 'g');
const GREEK_WORD = new RegExp(`[${LETTERS.greek}]{2}`);
export const HAS_KANA = new RegExp(`[${LETTERS.kana}]`);

/** Part of a line: a word in one script, or without a script all that lies between such words. */
export interface Run {
  text: string;
  script?: Script;
}

export function runsOf(line: string): Run[] {
  const runs: Run[] = [];
  const isGreek = GREEK_WORD.test(line);
  let end = 0;
  for (const match of line.matchAll(WORD)) {
    const [text] = match;
    const script = SCRIPTS[match.indexOf(text, 1) - 1];
    // A Greek letter alone is mostly a symbol, as in kΩ or ΔT, whose case must not change.
    const isSymbol =
      script === 'greek' &&
      text.length === 1 &&
      (!isGreek || /\w/.test(line.charAt(match.index - 1) + line.charAt(match.index + 1)));
    if (isSymbol) continue;
    if (match.index > end) runs.push({ text: line.slice(end, match.index) });
    runs.push({ text, script });
    end = match.index + text.length;
  }
  if (end < line.length) runs.push({ text: line.slice(end) });
  return runs;
}
