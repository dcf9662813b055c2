import { sameBytes } from '../../drivers/bytes.js';
import type { BoardCell, Geometry, PaintCosts, Position, Run } from '../../drivers/driver.js';
import { BLANK } from '../text/cell.js';

/** A cell for each column of each row. */
export type Grid = readonly (readonly BoardCell[])[];
export type WriteOrder = readonly (readonly Position[])[];

export function gridOf<Item>({ cols, rows }: Geometry, item: (at: Position) => Item): Item[][] {
  return Array.from({ length: rows }, (_, row) =>
    Array.from({ length: cols }, (_, col) => item({ row, col })),
  );
}

export function cellAt(grid: Grid, { row, col }: Position): BoardCell {
  return grid[row]?.[col] ?? BLANK;
}

function isSame(a: BoardCell, b: BoardCell): boolean {
  if ('code' in a) return 'code' in b && a.code === b.code;
  if ('slot' in a) return 'slot' in b && a.slot === b.slot;
  return 'dots' in b && a.joins === b.joins && sameBytes(a.dots, b.dots);
}

/** The write order cut at the end of each row, from the top left. */
export function rowsOf(order: WriteOrder): Position[][] {
  const parts = order.flatMap((stretch) =>
    [...new Set(stretch.map(({ row }) => row))].map((row) => stretch.filter((at) => at.row === row)),
  );
  return parts.sort(([a], [b]) => (a && b ? a.row - b.row || a.col - b.col : 0));
}

/** The same order, in stretches of `wanted` cells, or of more where the moves would take most of the time. */
export function inPieces(order: WriteOrder, wanted: number, costs: PaintCosts): WriteOrder {
  if (wanted === Infinity) return order;
  const cells = Math.max(wanted, Math.ceil((1.5 * costs.move) / costs.cell));
  return order.flatMap((stretch) =>
    Array.from({ length: Math.ceil(stretch.length / cells) }, (_, n) =>
      stretch.slice(n * cells, (n + 1) * cells),
    ),
  );
}

/**
 * The cheapest runs that turn `shown` into `wanted`; without `shown`, all cells. Unchanged cells are resent only
 * to save a move.
 */
export function planRuns(order: WriteOrder, shown: Grid | undefined, wanted: Grid, costs: PaintCosts): Run[] {
  const runs: Run[] = [];
  for (const stretch of order) {
    const spans: { from: Position; start: number; end: number }[] = [];
    stretch.forEach((at, index) => {
      if (shown && isSame(cellAt(shown, at), cellAt(wanted, at))) return;
      const span = spans.at(-1);
      if (span && (index === span.end || (index - span.end) * costs.cell < costs.move)) span.end = index + 1;
      else spans.push({ from: at, start: index, end: index + 1 });
    });
    for (const { from, start, end } of spans) {
      runs.push({
        row: from.row,
        col: from.col,
        cells: stretch.slice(start, end).map((at) => cellAt(wanted, at)),
      });
    }
  }
  return runs;
}
