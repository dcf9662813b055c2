import { bitmapKey, type Bitmap } from '../text/bitmap.js';
import type { Cell } from '../text/cell.js';
import type { Canvas, PlacedLoop } from './canvas.js';

/** In place of a bitmap's number, for a cell that needs no slot of its own. */
const NO_NUMBER = -1;

export function keysOf(cells: readonly Cell[]): number[] {
  const keys: number[] = [];
  for (const cell of cells) if ('glyph' in cell) keys.push(bitmapKey(cell.glyph));
  return keys;
}

/** Numbers the bitmaps that move, from 0 up. Those that also stand still somewhere have their slot anyway. */
class Moving {
  readonly #byKey = new Map<number, number>();
  /** Most cells share a few bitmaps, whose keys need not be worked out again. */
  readonly #known = new Map<Bitmap, number>();

  constructor(private readonly held: ReadonlySet<number>) {}

  get size(): number {
    return this.#byKey.size;
  }

  numberOf(cell: Cell | undefined): number {
    if (!cell || 'code' in cell) return NO_NUMBER;
    let number = this.#known.get(cell.glyph);
    if (number === undefined) {
      const key = bitmapKey(cell.glyph);
      number = this.held.has(key) ? NO_NUMBER : (this.#byKey.get(key) ?? this.size);
      if (number !== NO_NUMBER) this.#byKey.set(key, number);
      this.#known.set(cell.glyph, number);
    }
    return number;
  }
}

/** The most bitmaps that a loop's window ever shows at once. It stops counting above `spare`. */
function peak({ cells, box, stride }: PlacedLoop, moving: Moving, spare: number): number {
  if (cells.every((cell) => 'code' in cell)) return 0;
  const size = box.width * box.height;
  const inWindow = new Int32Array(size).fill(NO_NUMBER);
  const counts: number[] = [];
  let shown = 0;
  let most = 0;
  for (let index = 0; index < cells.length + size && most <= spare; index++) {
    const leaving = inWindow[index % size] ?? NO_NUMBER;
    if (leaving !== NO_NUMBER && (counts[leaving] = (counts[leaving] ?? 0) - 1) === 0) shown--;
    const coming = (inWindow[index % size] = moving.numberOf(cells[index % cells.length]));
    if (coming !== NO_NUMBER && (counts[coming] = (counts[coming] ?? 0) + 1) === 1) shown++;
    if (shown > most && (index + 1) % stride === 0) most = shown;
  }
  return most;
}

/** Whether there are enough slots for every step of every loop, so that no letter changes its form as it moves. */
export function fitsSlots({ glyphs, sets, loops }: Canvas, slots: number): boolean {
  if (glyphs.length + sets.length + loops.length === 0 || slots === Infinity) return true;
  const held = new Set([glyphs, ...sets].flatMap(keysOf));
  const spare = slots - held.size;
  const moving = new Moving(held);
  let peaks = 0;
  for (const loop of loops) {
    peaks += peak(loop, moving, spare);
    if (Math.min(moving.size, peaks) > spare) return false;
  }
  return spare >= 0;
}
