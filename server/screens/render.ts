import type { Cell } from '../text/cell.js';
import type { Granted } from '../text/shape.js';
import { Canvas, type Box } from './canvas.js';
import { ranked, slotsNeeded } from './glyph-budget.js';
import { COARSEST, drawBar, drawSparkline } from './widgets/bars.js';
import { drawBig } from './widgets/big.js';
import { boxOf, type Pen, type Surface } from './widgets/box.js';
import { drawClock } from './widgets/clock.js';
import { drawIcon } from './widgets/icon.js';
import type { Widget } from './widgets/schema.js';
import { drawText } from './widgets/text.js';

export type { Surface };

export interface Placed {
  widget: Widget;
  /** When it appeared; a marquee counts from here. */
  sinceMs: number;
}

export interface RenderContext extends Surface {
  /** On the same steady clock as `sinceMs`. */
  nowMs: number;
  /** Since 1970, for clocks. */
  wallMs: number;
}

export interface Frame {
  cells: Cell[][];
  lines: string[];
  warnings: string[];
  /** The delay until the picture next changes by itself. */
  nextChangeMs?: number;
}

const MAX_WARNINGS = 32;

function continues(a: Widget, b: Widget): boolean {
  const sameContent =
    a.type === 'text' && b.type === 'text'
      ? a.text === b.text && a.overflow === b.overflow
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

/** Returns the number of rows drawn. */
function drawWidget({ widget, sinceMs }: Placed, box: Box, pen: Pen): number {
  switch (widget.type) {
    case 'text':
      return drawText(widget, box, pen, sinceMs);
    case 'bar':
      return drawBar(widget, box, pen);
    case 'sparkline':
      return drawSparkline(widget, box, pen);
    case 'big':
      return drawBig(widget.text, widget.align, box, pen);
    case 'clock':
      return drawClock(widget, box, pen);
    case 'icon':
      return drawIcon(widget, box, pen);
  }
}

function draw(placed: readonly Placed[], context: RenderContext, coarseness: number, granted?: Granted): Pen {
  const { cols, rows, charset, nowMs, wallMs } = context;
  const canvas = new Canvas(cols, rows);
  const pen = { canvas, charset, granted, coarseness, nowMs, wallMs };
  for (const one of placed.toReversed()) {
    const box = boxOf(one.widget, context);
    canvas.beginWidget();
    if (box.width <= 0 || box.height <= 0) {
      // Content saved for a larger display.
      canvas.warn(`The ${one.widget.type} at row ${box.row}, col ${box.col} is off the display.`);
    } else if (canvas.isOpen(box)) {
      const drawn = drawWidget(one, box, pen);
      if (one.widget.height !== undefined) for (let y = drawn; y < box.height; y++) canvas.putRow(box, y, []);
    }
  }
  return pen;
}

/** Draws as well as the slots allow: bars get coarser first, then the least deserving glyphs give way. */
export function drawToFit(placed: readonly Placed[], context: RenderContext): Pen {
  const { charset } = context;
  const fits = (pen: Pen): boolean => slotsNeeded(pen.canvas) <= charset.slots;
  let pen = draw(placed, context, 0);
  if (fits(pen)) return pen;
  const hasBars = placed.some(({ widget }) => widget.type === 'bar' || widget.type === 'sparkline');
  for (let coarseness = 1; hasBars && coarseness <= COARSEST; coarseness++) {
    pen = draw(placed, context, coarseness);
    if (fits(pen)) return pen;
  }

  const wishes = ranked(pen.canvas, charset);
  const granting = (count: number): Pen => draw(placed, context, COARSEST, new Set(wishes.slice(0, count)));
  let enough = charset.slots;
  pen = granting(enough);
  // A marquee shows only part of its glyphs at a time, so it may have more than there are slots.
  for (let tooMany = wishes.length; pen.canvas.loops.length > 0 && tooMany - enough > 1;) {
    const count = Math.floor((enough + tooMany) / 2);
    const attempt = granting(count);
    if (fits(attempt)) [pen, enough] = [attempt, count];
    else tooMany = count;
  }
  return pen;
}

function lineOf(cells: Cell[]): string {
  let line = '';
  for (const cell of cells) line += cell.char;
  return line;
}

export function render(placed: readonly Placed[], context: RenderContext): Frame {
  const { canvas } = drawToFit(placed, context);
  const cells = canvas.cells();
  const warnings = canvas.warnings();
  if (warnings.length > MAX_WARNINGS) {
    const more = warnings.length - MAX_WARNINGS + 1;
    warnings.splice(-more, more, `There are ${more} more warnings.`);
  }
  return { cells, lines: cells.map(lineOf), warnings, nextChangeMs: canvas.nextChangeMs };
}
