import { wordingOf, type Cell } from '../text/cell.js';
import { isFallback } from '../text/fallback.js';
import type { Placed, RenderContext } from './draw.js';
import { drawToFit } from './fit.js';
import type { Pen, Surface } from './widgets/box.js';
import type { Widget } from './widgets/schema.js';

export type { Placed, Surface };

export interface Frame {
  cells: Cell[][];
  warnings: string[];
  /** The delay until the picture next changes by itself. */
  nextChangeMs?: number;
}

const MAX_WARNINGS = 32;
const MINUTE_MS = 60_000;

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

function warningsOf({ canvas }: Pen): string[] {
  const warnings = canvas.warnings();
  if (warnings.length <= MAX_WARNINGS) return warnings.map(wordingOf);
  const more = warnings.length - MAX_WARNINGS + 1;
  return [...warnings.slice(0, -more).map(wordingOf), `There are ${more} more warnings.`];
}

/** Remembers its last drawing, so that a marquee's step or a write to another screen draws no widget again. */
export class Renderer {
  private last: { placed: readonly Placed[]; pen: Pen; warnings: string[] } | undefined;

  /** A charset belongs to one size of display. */
  render(placed: readonly Placed[], context: RenderContext): Frame {
    const { charset, nowMs, wallMs } = context;
    let last = this.last?.placed === placed && this.last.pen.charset === charset ? this.last : undefined;
    const drawnMs = last?.pen.wallMs ?? wallMs;
    const inSame = (periodMs: number): boolean =>
      Math.floor(drawnMs / periodMs) === Math.floor(wallMs / periodMs);
    if (!last || !inSame(last.pen.canvas.periodMs)) {
      // A search for slots holds for a minute, after which a clock may show new letters.
      const holds =
        last && isFallback(last.pen.fallback) && last.pen.canvas.loops.length > 0 && inSame(MINUTE_MS);
      const pen = drawToFit(placed, context, holds ? last?.pen : undefined);
      this.last = last = { placed, pen, warnings: warningsOf(pen) };
    }
    const { canvas } = last.pen;
    const { cells, changesInMs } = canvas.at(nowMs);
    const nextMs = Math.min(changesInMs, Math.ceil(canvas.periodMs - (wallMs % canvas.periodMs)));
    return { cells, warnings: last.warnings, nextChangeMs: nextMs === Infinity ? undefined : nextMs };
  }
}

export function render(placed: readonly Placed[], context: RenderContext): Frame {
  return new Renderer().render(placed, context);
}
