import { bitmapOf, parseBitmap, type Bitmap } from '../bitmap.js';

/** Letters stand on row 6, and small ones start at row 2. */
const BASELINE = 6;
const ACCENT_ROWS = 2;

const ABOVE = new Map([
  ['\u0300', '.#... ..#..'], // grave
  ['\u0301', '...#. ..#..'], // acute
  ['\u0302', '..#.. .#.#.'], // circumflex
  ['\u0303', '.##.# #..#.'], // tilde
  ['\u0304', '.###. .....'], // macron
  ['\u0306', '#...# .###.'], // breve
  ['\u0307', '..#.. .....'], // dot
  ['\u0308', '.#.#. .....'], // diaeresis
  ['\u030a', '.###. .#.#.'], // ring
  ['\u030b', '.#..# #..#.'], // double acute
  ['\u030c', '.#.#. ..#..'], // caron
]);

const BELOW = new Map([
  ['\u0323', 0b00100], // dot
  ['\u0326', 0b01000], // comma
  ['\u0327', 0b01100], // cedilla
  ['\u0328', 0b00011], // ogonek
]);

/** A tall letter gives up one repeated row, and moves down into the row that the cursor uses. */
function lowered(letter: Bitmap): Bitmap | undefined {
  const middleFirst = [4, 5, 2, 1, 3, 6];
  const repeated = middleFirst.find((row) => letter[row] === letter[row - 1]);
  if (repeated === undefined) return undefined;
  return [0, 0, ...letter.slice(0, BASELINE + 1).toSpliced(repeated, 1)];
}

/** `dotted` is for i and j, whose dot gives way to an accent above. */
export function withAccent(letter: Bitmap, mark: string, dotted: boolean): Bitmap | undefined {
  const below = BELOW.get(mark);
  if (below !== undefined) return letter[BASELINE + 1] === 0 ? letter.with(BASELINE + 1, below) : undefined;
  const art = ABOVE.get(mark);
  if (art === undefined) return undefined;
  const accent = parseBitmap(art);
  const isTall = !dotted && letter.slice(0, ACCENT_ROWS).some(Boolean);
  const body = isTall ? lowered(letter) : letter;
  return body && bitmapOf((row) => (row < ACCENT_ROWS ? accent : body)[row] ?? 0);
}
