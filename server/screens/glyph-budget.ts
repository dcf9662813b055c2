import { bitmapKey } from '../text/bitmap.js';
import type { Cell } from '../text/cell.js';
import type { Charset } from '../text/charset.js';
import type { Canvas, Loop } from './canvas.js';

function keysOf(cells: readonly Cell[]): number[] {
  return cells.filter((cell) => 'glyph' in cell).map((cell) => bitmapKey(cell.glyph));
}

/** The most bitmaps, apart from `held`, that the marquee's window ever shows at once. */
function peak({ cells, width }: Loop, held: ReadonlySet<number>): number {
  const lastSeen = new Map<number, number>();
  let most = 0;
  for (let index = 0; index < cells.length + width; index++) {
    const cell = cells[index % cells.length];
    if (!cell || 'code' in cell) continue;
    const key = bitmapKey(cell.glyph);
    if (held.has(key)) continue;
    lastSeen.set(key, index);
    if (lastSeen.size <= most) continue;
    for (const [other, at] of lastSeen) if (at <= index - width) lastSeen.delete(other);
    most = Math.max(most, lastSeen.size);
  }
  return most;
}

/** Enough slots for every step of every marquee, so that no letter changes its form as it moves. */
export function slotsNeeded({ glyphs, sets, loops }: Canvas): number {
  if (glyphs.length + sets.length + loops.length === 0) return 0;
  const held = new Set([glyphs, ...sets].flatMap(keysOf));
  const all = new Set(held);
  for (const { cells } of loops) for (const key of keysOf(cells)) all.add(key);
  return Math.min(
    all.size,
    loops.reduce((sum, loop) => sum + peak(loop, held), held.size),
  );
}

/** How much is lost without the glyph. */
function worth(char: string, charset: Charset): number {
  if (char === '█') return 3;
  if (charset.hasOwnGlyph(char)) return 2;
  if (/\p{Script=Latin}/u.test(char)) return 0;
  return /\p{L}/u.test(char) ? 1 : 2;
}

/** The bitmaps that a frame wants, the most deserving first. A set that cannot fit whole is left out. */
export function ranked({ glyphs, sets, loops }: Canvas, charset: Charset): number[] {
  let first = new Set<number>();
  for (const set of sets) {
    const together = new Set([...first, ...keysOf(set)]);
    if (together.size <= charset.slots) first = together;
  }
  const ofSets = new Set(sets.flat().filter((cell) => cell.char !== '█'));
  const wishes = new Map<number, { worth: number; count: number }>();
  for (const cell of loops.reduce<readonly Cell[]>((all, loop) => all.concat(loop.cells), glyphs)) {
    if ('code' in cell || ofSets.has(cell)) continue;
    const key = bitmapKey(cell.glyph);
    const wish = wishes.get(key) ?? { worth: worth(cell.char, charset), count: 0 };
    wish.count++;
    wishes.set(key, wish);
  }
  const rest = [...wishes].sort(([, a], [, b]) => b.worth - a.worth || b.count - a.count);
  return [...new Set([...first, ...rest.map(([key]) => key)])];
}
