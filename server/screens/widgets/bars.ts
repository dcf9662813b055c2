import { bitmapOf, DOT_COLS, DOT_ROWS, FULL_ROW } from '../../text/bitmap.js';
import { BLANK, markedCells, type Cell } from '../../text/cell.js';
import { hasSlots } from '../../text/fallback.js';
import type { Box } from '../canvas.js';
import { isVerticalBar, type Pen } from './box.js';
import type { WidgetOf } from './schema.js';

/** For each coarseness, how many dots of a cell may be filled. The coarsest needs only the full block. */
const ACROSS = [
  [0, 1, 2, 3, 4, 5],
  [0, 2, 4, 5],
  [0, 3, 5],
  [0, 5],
];
const UPRIGHT = [
  [0, 1, 2, 3, 4, 5, 6, 7, 8],
  [0, 2, 4, 6, 8],
  [0, 4, 8],
  [0, 8],
];
export const COARSEST = ACROSS.length - 1;

function partCells(chars: string, row: (dots: number, index: number) => number): Cell[] {
  return Array.from(chars, (char, part) => ({ char, glyph: bitmapOf((index) => row(part + 1, index)) }));
}

/** Cells that are partly filled, from one dot up. */
const PARTS = {
  right: partCells('▎▍▋▊', (dots) => FULL_ROW << (DOT_COLS - dots)),
  left: partCells('▕▐▐▐', (dots) => FULL_ROW >> (DOT_COLS - dots)),
  up: partCells('▁▂▃▄▅▆▇', (dots, index) => (index >= DOT_ROWS - dots ? FULL_ROW : 0)),
  down: partCells('▔▔▀▀▀▀▀', (dots, index) => (index < dots ? FULL_ROW : 0)),
};

/** Only A00 has the full block in its ROM. */
function fullBlock({ charset, fallback }: Pen): Cell {
  const piece = charset.piece('█');
  return (
    markedCells(hasSlots(piece.cells, fallback.granted) ? piece : charset.withoutSlot(piece))[0] ?? BLANK
  );
}

/** The cells of a bar from its base, for a length in dots. */
function barCells(dots: number, length: number, direction: keyof typeof PARTS, pen: Pen): Cell[] {
  const parts = PARTS[direction];
  const perCell = parts.length + 1;
  const steps = (perCell === DOT_COLS ? ACROSS : UPRIGHT)[pen.coarseness] ?? [];
  const full = fullBlock(pen);
  return Array.from({ length }, (_, index) => {
    const wanted = dots - index * perCell;
    const filled = steps.reduce((a, b) => (Math.abs(b - wanted) <= Math.abs(a - wanted) ? b : a));
    return filled === perCell ? full : (parts[filled - 1] ?? BLANK);
  });
}

/** From 0 at `min` or below, to 1 at `max` or above. */
function shareOf(value: number, min: number, max: number): number {
  return value <= min ? 0 : value >= max ? 1 : (value - min) / (max - min);
}

export function drawBar(widget: WidgetOf<'bar'>, box: Box, pen: Pen): number {
  const { value, min = 0, max = 1, direction = 'right' } = widget;
  const isVertical = isVerticalBar(widget);
  const length = isVertical ? box.height : box.width;
  const dots = shareOf(value, min, max) * length * (isVertical ? DOT_ROWS : DOT_COLS);
  const cells = barCells(dots, length, direction, pen);
  // The empty part is not content, so a neighbour may show there.
  while (!isVertical && cells.at(-1) === BLANK) cells.pop();
  if (direction === 'left' || direction === 'up') cells.reverse();
  const offset = direction === 'left' ? length - cells.length : 0;
  for (let y = 0; y < box.height; y++) {
    pen.canvas.putRow(box, y, isVertical ? Array<Cell>(box.width).fill(cells[y] ?? BLANK) : cells, offset);
  }
  return box.height;
}

/** A column of a chart, from its base. Even the lowest value shows. */
function column(dots: number, height: number, pen: Pen): Cell[] {
  if (pen.coarseness < COARSEST) {
    return barCells(Math.max(dots, UPRIGHT[pen.coarseness]?.[1] ?? 1), height, 'up', pen);
  }
  // Two ROM characters give a chart of whole cells some steps in between.
  const fullCells = Math.floor((dots + 1) / DOT_ROWS);
  const left = dots - fullCells * DOT_ROWS;
  const tip = left >= 3 ? '-' : left > 0 ? '_' : ' ';
  return [...Array<Cell>(fullCells).fill(fullBlock(pen)), pen.charset.romCell(tip) ?? BLANK];
}

export function drawSparkline(widget: WidgetOf<'sparkline'>, box: Box, pen: Pen): number {
  const values = widget.values.slice(-box.width);
  const { min = Math.min(...values), max = Math.max(...values) } = widget;
  const columns = values.map((value) =>
    column(1 + shareOf(value, min, max) * (box.height * DOT_ROWS - 1), box.height, pen),
  );
  for (let y = 0; y < box.height; y++) {
    const cells = columns.map((cells) => cells[box.height - 1 - y] ?? BLANK);
    pen.canvas.putRow(box, y, cells, box.width - cells.length);
  }
  return box.height;
}
