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
  const { cols, rows, charset, wallMs } = context;
  const canvas = new Canvas(cols, rows);
  const pen = { canvas, charset, granted, coarseness, wallMs };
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

function fits({ canvas, charset }: Pen): boolean {
  return slotsNeeded(canvas) <= charset.slots;
}

/** When slots run out, bars get coarser first. Then the least important glyphs are replaced. */
function search(placed: readonly Placed[], context: RenderContext): Pen {
  const { charset } = context;
  let pen = draw(placed, context, 0);
  if (fits(pen)) return pen;
  const hasBars = placed.some(({ widget }) => widget.type === 'bar' || widget.type === 'sparkline');
  for (let coarseness = 1; hasBars && coarseness <= COARSEST; coarseness++) {
    pen = draw(placed, context, coarseness);
    if (fits(pen)) return pen;
  }

  const candidates = ranked(pen.canvas, charset);
  const granting = (count: number): Pen =>
    draw(placed, context, COARSEST, new Set(candidates.slice(0, count)));
  let enough = charset.slots;
  pen = granting(enough);
  // A marquee shows only part of its glyphs at a time, so it may have more than there are slots.
  for (let tooMany = candidates.length; pen.canvas.loops.length > 0 && tooMany - enough > 1;) {
    // Often not even one more fits, so that is tried first.
    const count = enough === charset.slots ? enough + 1 : Math.floor((enough + tooMany) / 2);
    const attempt = granting(count);
    if (fits(attempt)) [pen, enough] = [attempt, count];
    else tooMany = count;
  }
  return pen;
}

/** Draws as well as the glyph slots allow. The choices of an `earlier` drawing are kept if they still fit. */
export function drawToFit(placed: readonly Placed[], context: RenderContext, earlier?: Pen): Pen {
  const again = earlier && draw(placed, context, earlier.coarseness, earlier.granted);
  return again && fits(again) ? again : search(placed, context);
}
