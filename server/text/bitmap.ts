/** Eight rows from the top, of five bits each; the highest bit is the left dot. */
export type Bitmap = readonly number[];

export const DOT_COLS = 5;
export const DOT_ROWS = 8;
export const FULL_ROW = 0b11111;

export function bitmapOf(row: (index: number) => number): Bitmap {
  return Array.from({ length: DOT_ROWS }, (_, index) => row(index) & FULL_ROW);
}

/** From rows such as "..#.. .###.". Missing rows at the bottom are blank. */
export function parseBitmap(art: string): Bitmap {
  const rows = art.replaceAll('.', '0').replaceAll('#', '1').split(' ');
  return bitmapOf((index) => parseInt(rows[index] ?? '0', 2));
}

/** The 40 dots as one number, to compare bitmaps by value. */
export function bitmapKey(bitmap: Bitmap): number {
  let key = 0;
  for (const row of bitmap) key = key * (FULL_ROW + 1) + row;
  return key;
}
