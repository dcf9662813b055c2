import { ADDED_SPACE, markedCells, type Piece } from './cell.js';

export function isSpace(piece: Piece | undefined): boolean {
  return piece?.source === ' ' || piece === ADDED_SPACE;
}

/** How many whole pieces fit, and the cells that are then left. */
function measure(pieces: readonly Piece[], width: number): { count: number; left: number } {
  let count = 0;
  let left = width;
  for (const piece of pieces) {
    if (piece.cells.length > left) break;
    left -= piece.cells.length;
    count++;
  }
  return { count, left };
}

/** Splits after exactly `width` cells. A piece that lies across the cut becomes its single cells. */
export function cut(pieces: readonly Piece[], width: number): [readonly Piece[], readonly Piece[]] {
  const { count, left } = measure(pieces, width);
  const across = pieces[count];
  if (!across) return [pieces, []];
  if (left <= 0) return [pieces.slice(0, count), pieces.slice(count)];
  const singles = markedCells(across).map((cell): Piece => ({
    source: cell.char,
    cells: [cell],
    kind: across.kind,
    word: across.word,
  }));
  return [
    pieces.slice(0, count).concat(singles.slice(0, left)),
    singles.slice(left).concat(pieces.slice(count + 1)),
  ];
}

/** One row of whole words, and the rest. A word that no row could hold is broken at the edge. */
export function wrapOnce(pieces: readonly Piece[], width: number): [readonly Piece[], readonly Piece[]] {
  const { count, left } = measure(pieces, width);
  if (count === pieces.length) return [pieces, []];
  if (count === 0) return cut(pieces, width);
  let start = count;
  if (!isSpace(pieces[count])) {
    while (start > 0 && !isSpace(pieces[start - 1])) start--;
    const word = pieces.slice(start, start + width + 1);
    const wordEnd = word.findIndex(isSpace);
    if (measure(word, width).count < (wordEnd < 0 ? word.length : wordEnd)) {
      // A piece that is a whole word is broken like any other.
      if (pieces[count]?.word && left > 0) return cut(pieces, width);
      start = count;
    }
  }
  let end = start;
  while (isSpace(pieces[end - 1])) end--;
  while (isSpace(pieces[start])) start++;
  // Indentation alone does not get a row.
  if (end === 0) return wrapOnce(pieces.slice(start), width);
  return [pieces.slice(0, end), pieces.slice(start)];
}
