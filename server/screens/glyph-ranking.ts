import { bitmapKey, type Bitmap } from '../text/bitmap.js';
import type { Cell, Letters, WordForms } from '../text/cell.js';
import type { Charset } from '../text/charset.js';
import { isAccentGlyph } from '../text/fallback.js';
import type { Canvas } from './canvas.js';
import { keysOf } from './glyph-budget.js';

/** More words than a display shows at once. Weighing each against the others takes quadratic time. */
const WORDS_WEIGHED = 48;

interface Wanted {
  char: string;
  count: number;
}

export function wordsOn({ texts }: Canvas): Set<WordForms> {
  const words = new Set<WordForms>();
  for (const row of texts) for (const { word, kind } of row) if (word && kind !== 'replaced') words.add(word);
  return words;
}

/** The bitmaps that a frame shows, by key. */
function wantedOn({ glyphs, sets, loops }: Canvas): Map<number, Wanted> {
  const ofSets = new Set(sets.flat().filter((cell) => cell.char !== '█'));
  const byKey = new Map<number, Wanted>();
  const known = new Map<Bitmap, Wanted>();
  const note = (cell: Cell): void => {
    if ('code' in cell) return;
    let wanted = known.get(cell.glyph);
    if (!wanted) {
      if (ofSets.has(cell)) return;
      const key = bitmapKey(cell.glyph);
      wanted = byKey.get(key) ?? { char: cell.char, count: 0 };
      byKey.set(key, wanted);
      known.set(cell.glyph, wanted);
    }
    wanted.count++;
  };
  glyphs.forEach(note);
  for (const loop of loops) loop.cells.forEach(note);
  return byKey;
}

/** How much is lost without the glyph. */
function worth(char: string, charset: Charset): number {
  if (char === '█') return 3;
  if (charset.hasOwnGlyph(char)) return 2;
  return /\p{L}/u.test(char) ? 0 : 2;
}

/** Adds the glyphs of whole words while there are slots, each time those that keep the most letters a slot. */
function grantWords(granted: Set<number>, words: { keys: number[]; letters: number }[], slots: number): void {
  for (;;) {
    let best: { keys: number[]; gain: number } | undefined;
    const open = words.map(({ keys, letters }) => ({
      keys: keys.filter((key) => !granted.has(key)),
      letters,
    }));
    words = open.filter(({ keys }) => keys.length > 0 && granted.size + keys.length <= slots);
    for (const { keys } of words) {
      let letters = 0;
      for (const other of words) if (other.keys.every((key) => keys.includes(key))) letters += other.letters;
      if (letters / keys.length > (best?.gain ?? 0)) best = { keys, gain: letters / keys.length };
    }
    if (!best) return;
    for (const key of best.keys) granted.add(key);
  }
}

/**
 * Shares out the slots: to big digits, then to symbols and icons, then to whole words. Latin accents get none.
 * `more` has the bitmaps that are left over, the most important first.
 */
export function grantSlots(
  canvas: Canvas,
  letters: Letters,
  charset: Charset,
): { granted: Set<number>; more: number[] } {
  const { slots } = charset;
  let granted = new Set<number>();
  for (const set of canvas.sets) {
    const together = new Set([...granted, ...keysOf(set)]);
    if (together.size <= slots) granted = together;
  }

  const forms = Array.from(wordsOn(canvas), (word) => word.form(letters).cells);
  const accents = new Set(canvas.texts.flatMap((row) => row.filter(isAccentGlyph)));
  const ofAccents = new Set([...accents].flatMap(({ cells }) => keysOf(cells)));
  const inWords = new Set<string>();
  for (const cells of forms) for (const cell of cells) if ('glyph' in cell) inWords.add(cell.char);

  const wanted = wantedOn(canvas);
  const ranked = [...wanted]
    .filter(([key]) => !ofAccents.has(key))
    .map(([key, { char, count }]) => ({ key, count, worth: inWords.has(char) ? 1 : worth(char, charset) }))
    .sort((a, b) => b.worth - a.worth || b.count - a.count);
  const grantSingles = (isWorthy: (worth: number) => boolean): void => {
    for (const { key, worth } of ranked) if (isWorthy(worth) && granted.size < slots) granted.add(key);
  };

  grantSingles((worth) => worth > 1);
  const words = forms
    .slice(0, WORDS_WEIGHED)
    .map((cells) => ({ keys: [...new Set(keysOf(cells))], letters: cells.length }));
  // A word that is wholly covered needs no slot.
  grantWords(
    granted,
    words.filter(({ keys }) => keys.some((key) => wanted.has(key))),
    slots,
  );
  grantSingles((worth) => worth < 1);
  return { granted, more: ranked.map(({ key }) => key).filter((key) => !granted.has(key)) };
}

/** How many different glyphs the first words need in that form. */
export function glyphCount(words: ReadonlySet<WordForms>, letters: Letters): number {
  return new Set([...words].slice(0, WORDS_WEIGHED).flatMap((word) => keysOf(word.form(letters).cells))).size;
}
