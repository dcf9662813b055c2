import type { BoardCell } from '../../drivers/driver.js';
import { bitmapKey, type Bitmap } from '../text/bitmap.js';
import type { Cell } from '../text/cell.js';

type Slots = (Bitmap | undefined)[];

/** Gives each of the frame's bitmaps a slot, writing the new ones into `slots`. */
function load(wanted: Map<number, Bitmap>, slots: Slots, onGlass: ReadonlySet<number>): Map<number, number> {
  const slotOf = new Map<number, number>();
  const spare: number[] = [];
  for (const [slot, bitmap] of slots.entries()) {
    const key = bitmap && bitmapKey(bitmap);
    if (key !== undefined && wanted.has(key) && !slotOf.has(key)) slotOf.set(key, slot);
    else spare.push(slot);
  }
  // Redefining a slot that is showing changes those cells until they are repainted.
  const cost = (slot: number): number => (slots[slot] === undefined ? 0 : onGlass.has(slot) ? 2 : 1);
  spare.sort((a, b) => cost(a) - cost(b));
  for (const [key, bitmap] of wanted) {
    if (slotOf.has(key)) continue;
    const slot = spare.shift();
    if (slot === undefined) {
      throw new RangeError(`The frame needs ${wanted.size} glyphs, but there are ${slots.length} slots.`);
    }
    slots[slot] = bitmap;
    slotOf.set(key, slot);
  }
  return slotOf;
}

/**
 * Gives each glyph of a frame a slot. `loaded` is what each slot holds and `onGlass` the slots that are
 * showing. A slot that needs no upload keeps the very object that `loaded` had.
 */
export function assignSlots(
  cells: Cell[][],
  loaded: readonly (Bitmap | undefined)[],
  onGlass: ReadonlySet<number>,
): { grid: BoardCell[][]; slots: Slots } {
  const wanted = new Map<number, Bitmap>();
  for (const row of cells) {
    for (const cell of row) if ('glyph' in cell) wanted.set(bitmapKey(cell.glyph), cell.glyph);
  }
  const slots = [...loaded];
  const slotOf = wanted.size > 0 ? load(wanted, slots, onGlass) : undefined;
  const grid = cells.map((row) =>
    row.map((cell) => ('code' in cell ? cell : { slot: slotOf?.get(bitmapKey(cell.glyph)) ?? 0 })),
  );
  return { grid, slots };
}
