import type { Fallback } from '../text/fallback.js';
import { Canvas, type Box } from './canvas.js';
import { drawBar, drawSparkline } from './widgets/bars.js';
import { drawBig } from './widgets/big.js';
import { boxOf, isSmallText, type Pen, type Surface } from './widgets/box.js';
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
      return drawBig(widget, box, pen);
    case 'clock':
      return drawClock(widget, box, pen);
    case 'icon':
      return drawIcon(widget, box, pen);
  }
}

function isUncovered(widget: Widget, box: Box, canvas: Canvas): boolean {
  const isReplaced =
    box.height === 1 && isSmallText(widget) && canvas.isReplaced(box.row, box.col, widget.align);
  return !isReplaced && canvas.isOpen(box);
}

export function draw(
  placed: readonly Placed[],
  context: RenderContext,
  coarseness: number,
  fallback: Fallback,
): Pen {
  const { cols, rows, charset, wallMs } = context;
  const canvas = new Canvas(cols, rows);
  const pen = { canvas, charset, fallback, coarseness, wallMs };
  for (const one of placed.toReversed()) {
    const { widget } = one;
    const box = boxOf(widget, context);
    canvas.beginWidget(widget.width !== undefined);
    if (box.width <= 0 || box.height <= 0) {
      // Content saved for a larger display.
      canvas.warn(`The ${widget.type} at row ${box.row}, col ${box.col} is off the display.`);
    } else if (isUncovered(widget, box, canvas)) {
      const drawn = drawWidget(one, box, pen);
      for (let y = drawn; widget.height !== undefined && y < box.height; y++) {
        if (isSmallText(widget)) canvas.takeAnchor(box.row + y, box.col, widget.align);
        canvas.putRow(box, y, []);
      }
    }
  }
  return pen;
}
