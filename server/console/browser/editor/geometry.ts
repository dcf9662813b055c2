import type { Widget } from '../../../client/index.js';

export interface Size {
  cols: number;
  rows: number;
}

export interface Box {
  row: number;
  col: number;
  width: number;
  height: number;
}

/** In cells, to the right and down. */
export interface Step {
  x: number;
  y: number;
}

export function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(value, high));
}

function isBig(widget: Widget): boolean {
  return widget.type === 'big' || (widget.type === 'clock' && widget.big === true);
}

/** The cells that a widget may draw in, by the renderer's defaults, and kept on the display even if it is not. */
export function boxOf(widget: Widget, all: readonly Widget[], { cols, rows }: Size): Box {
  const row = clamp(widget.row ?? 0, 0, rows - 1);
  const col = clamp(widget.col ?? 0, 0, cols - 1);
  const isUpright = widget.type === 'bar' && (widget.direction === 'up' || widget.direction === 'down');
  // A text has the rows below it, until another widget's begin.
  const nextRow = Math.min(rows, ...all.map((other) => other.row ?? 0).filter((other) => other > row));
  let height = 1;
  if (isUpright) height = rows;
  else if (isBig(widget)) height = nextRow - row >= 4 ? 4 : 2;
  else if (widget.type === 'text') height = nextRow - row;
  return {
    row,
    col,
    width: clamp(widget.width ?? (widget.type === 'icon' || isUpright ? 1 : cols), 1, cols - col),
    height: clamp(widget.height ?? height, 1, rows - row),
  };
}

/** A widget without a size of its own keeps none, and so shrinks at the edge. */
export function moved(widget: Widget, { x, y }: Step, { cols, rows }: Size): Widget {
  const { row = 0, col = 0, width = 1, height = isBig(widget) ? 2 : 1 } = widget;
  return { ...widget, row: clamp(row + y, 0, rows - height), col: clamp(col + x, 0, cols - width) };
}

/** From its lower right corner. An icon is always one cell. */
export function resized(widget: Widget, box: Box, { x, y }: Step, { cols, rows }: Size): Widget {
  if (widget.type === 'icon') return widget;
  return {
    ...widget,
    ...(x !== 0 && { width: clamp(box.width + x, 1, cols - box.col) }),
    ...(y !== 0 && { height: clamp(box.height + y, isBig(widget) ? 2 : 1, rows - box.row) }),
  };
}

/** The first free run of cells that is at least `least` wide, or failing that the widest. Else the top left. */
export function freeBox(all: readonly Widget[], size: Size, least: number, height: number): Box {
  const boxes = all.map((widget) => boxOf(widget, all, size));
  const isFree = (row: number, col: number): boolean =>
    col < size.cols &&
    !boxes.some(
      (box) =>
        box.col <= col && col < box.col + box.width && box.row < row + height && row < box.row + box.height,
    );
  let best: Box | undefined;
  for (let row = 0; row + height <= size.rows; row++) {
    for (let col = 0; col < size.cols; col++) {
      let width = 0;
      while (isFree(row, col + width)) width++;
      if (width >= least) return { row, col, width, height };
      if (width > (best?.width ?? 0)) best = { row, col, width, height };
    }
  }
  return best ?? { row: 0, col: 0, width: Math.min(least, size.cols), height };
}
