import { ADDED_SPACE, markedCells, type Piece } from './cell.js';

function isSpace(piece: Piece | undefined): boolean {
  return piece?.source === ' ' || piece === ADDED_SPACE;
}

/** Where the whole pieces that fit end, and the cells that are then left. */
function measure(pieces: readonly Piece[], start: number, width: number): { end: number; left: number } {
  let end = start;
  let left = width;
  for (let piece = pieces[end]; piece && piece.cells.length <= left; piece = pieces[++end])
    left -= piece.cells.length;
  return { end, left };
}

function singleCells(piece: Piece): Piece[] {
  const { kind, word } = piece;
  return markedCells(piece).map((cell) => ({ source: cell.char, cells: [cell], kind, word }));
}

/** Spaces at the end do not count. */
export function isWider(pieces: readonly Piece[], width: number): boolean {
  return pieces.findLastIndex((piece) => !isSpace(piece)) >= measure(pieces, 0, width).end;
}

/** Splits after exactly `width` cells. A piece that lies across the cut becomes its single cells. */
export function cut(pieces: readonly Piece[], width: number): [readonly Piece[], readonly Piece[]] {
  const { end, left } = measure(pieces, 0, width);
  const across = pieces[end];
  if (!across) return [pieces, []];
  if (left <= 0) return [pieces.slice(0, end), pieces.slice(end)];
  const singles = singleCells(across);
  return [
    pieces.slice(0, end).concat(singles.slice(0, left)),
    singles.slice(left).concat(pieces.slice(end + 1)),
  ];
}

/** Where the word at `index` starts, or undefined if no row could hold it. */
function wordStart(
  pieces: readonly Piece[],
  rowStart: number,
  index: number,
  width: number,
): number | undefined {
  let start = index;
  while (start > rowStart && !isSpace(pieces[start - 1])) start--;
  const { end } = measure(pieces, start, width);
  return end === pieces.length || pieces.slice(start, end + 1).some(isSpace) ? start : undefined;
}

/** Up to `height` rows of whole words, and the rest. A word that no row could hold is broken at the edge. */
export function wrap(
  line: readonly Piece[],
  width: number,
  height: number,
): { rows: Piece[][]; rest: Piece[] } {
  const rows: Piece[][] = [];
  let pieces = line;
  let start = 0;
  while (rows.length < height && (start < pieces.length || rows.length === 0)) {
    const { end, left } = measure(pieces, start, width);
    const across = pieces[end];
    const atWord = !across || isSpace(across) ? end : wordStart(pieces, start, end, width);
    if (across && atWord === undefined && left > 0 && (across.word || end === start)) {
      pieces = pieces.slice(start, end).concat(singleCells(across), pieces.slice(end + 1));
      start = 0;
      continue;
    }
    let rowEnd = atWord ?? end;
    let next = rowEnd;
    while (across && rowEnd > start && isSpace(pieces[rowEnd - 1])) rowEnd--;
    while (isSpace(pieces[next])) next++;
    // Indentation alone does not get a row.
    if (rowEnd > start || !across) rows.push(pieces.slice(start, rowEnd));
    start = next;
  }
  return { rows, rest: pieces.slice(start) };
}
