import type { Cell } from '../text/cell.js';
import { drawToFit, type Placed, type RenderContext } from './draw.js';
import type { Surface } from './widgets/box.js';
import type { Widget } from './widgets/schema.js';

export type { Placed, Surface };

export interface Frame {
  cells: Cell[][];
  warnings: string[];
  /** The delay until the picture next changes by itself. */
  nextChangeMs?: number;
}

const MAX_WARNINGS = 32;

function continues(a: Widget, b: Widget): boolean {
  const sameContent =
    a.type === 'text' && b.type === 'text'
      ? (a.text === b.text || b.restart === false) && a.overflow === b.overflow
      : a.type === b.type;
  const sameCorner = (a.row ?? 0) === (b.row ?? 0) && (a.col ?? 0) === (b.col ?? 0);
  return sameContent && sameCorner && a.width === b.width && a.height === b.height;
}

/** A widget whose text and place are unchanged keeps its start time, so its marquee goes on. */
export function place(widgets: readonly Widget[], previous: readonly Placed[], nowMs: number): Placed[] {
  return widgets.map((widget) => ({
    widget,
    sinceMs: previous.find((old) => continues(old.widget, widget))?.sinceMs ?? nowMs,
  }));
}

/** A row of characters for each row of cells. */
export function linesOf({ cells }: Frame): string[] {
  return cells.map((row) => row.map((cell) => cell.char).join(''));
}

export function render(placed: readonly Placed[], context: RenderContext): Frame {
  const { canvas } = drawToFit(placed, context);
  const cells = canvas.cells();
  const warnings = canvas.warnings();
  if (warnings.length > MAX_WARNINGS) {
    const more = warnings.length - MAX_WARNINGS + 1;
    warnings.splice(-more, more, `There are ${more} more warnings.`);
  }
  return { cells, warnings, nextChangeMs: canvas.nextChangeMs };
}
