import { bitmapKey } from '../text/bitmap.js';
import type { Cell } from '../text/cell.js';
import type { Charset } from '../text/charset.js';
import type { Canvas, Loop } from './canvas.js';

/** In place of a bitmap's number, for a cell that needs no slot of its own. */
const IN_ROM = -1;

function keysOf(cells: readonly Cell[]): number[] {
  return cells.filter((cell) => 'glyph' in cell).map((cell) => bitmapKey(cell.glyph));
}

/** The most bitmaps that the marquee's window ever shows at once, apart from `held`. It adds each to `numbers`. */
function peak({ cells, width }: Loop, held: ReadonlySet<number>, numbers: Map<number, number>): number {
  const loop = new Int32Array(cells.length).fill(IN_ROM);
  cells.forEach((cell, index) => {
    if ('code' in cell) return;
    const key = bitmapKey(cell.glyph);
    if (held.has(key)) return;
    if (!numbers.has(key)) numbers.set(key, numbers.size);
    loop[index] = numbers.get(key) ?? IN_ROM;
  });
  if (numbers.size === 0) return 0;
  const inWindow = new Int32Array(numbers.size);
  let [shown, most] = [0, 0];
  const count = (number = IN_ROM, change: 1 | -1): void => {
    if (number === IN_ROM) return;
    const before = inWindow[number] ?? 0;
    inWindow[number] = before + change;
    if (before === 0 || before + change === 0) shown += change;
  };
  for (let index = 0; index < loop.length + width; index++) {
    if (index >= width) count(loop[index - width], -1);
    count(loop[index % loop.length], 1);
    most = Math.max(most, shown);
  }
  return most;
}

/** Enough slots for every step of every marquee, so that no letter changes its form as it moves. */
export function slotsNeeded({ glyphs, sets, loops }: Canvas): number {
  if (glyphs.length + sets.length + loops.length === 0) return 0;
  const held = new Set([glyphs, ...sets].flatMap(keysOf));
  const moving = new Map<number, number>();
  const peaks = loops.reduce((sum, loop) => sum + peak(loop, held, moving), 0);
  return held.size + Math.min(moving.size, peaks);
}

/** How much is lost without the glyph. */
function worth(char: string, charset: Charset): number {
  if (char === '█') return 3;
  if (charset.hasOwnGlyph(char)) return 2;
  if (/\p{Script=Latin}/u.test(char)) return 0;
  return /\p{L}/u.test(char) ? 1 : 2;
}

/** The bitmaps that a frame wants, the most important first. A set that cannot fit whole is left out. */
export function ranked({ glyphs, sets, loops }: Canvas, charset: Charset): number[] {
  let first = new Set<number>();
  for (const set of sets) {
    const together = new Set([...first, ...keysOf(set)]);
    if (together.size <= charset.slots) first = together;
  }
  const ofSets = new Set(sets.flat().filter((cell) => cell.char !== '█'));
  const candidates = new Map<number, { worth: number; count: number }>();
  for (const cell of loops.reduce<readonly Cell[]>((all, loop) => all.concat(loop.cells), glyphs)) {
    if ('code' in cell || ofSets.has(cell)) continue;
    const key = bitmapKey(cell.glyph);
    const candidate = candidates.get(key) ?? { worth: worth(cell.char, charset), count: 0 };
    candidate.count++;
    candidates.set(key, candidate);
  }
  const rest = [...candidates].sort(([, a], [, b]) => b.worth - a.worth || b.count - a.count);
  return [...new Set([...first, ...rest.map(([key]) => key)])];
}
