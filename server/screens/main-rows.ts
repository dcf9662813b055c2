import { cleanText, isPlain } from '../text/clean.js';
import { NO_FALLBACK, type Fallback } from '../text/fallback.js';
import { sourceOf } from '../text/shape.js';
import type { Box } from './canvas.js';
import { drawToFit } from './fit.js';
import { place } from './render.js';
import { boxOf, type Surface } from './widgets/box.js';
import type { Widget, WidgetOf } from './widgets/schema.js';
import { layOut } from './widgets/text-layout.js';

/** What the text of `main` is made of once it is edited: text that stays in its row. */
export type RowText = WidgetOf<'text'> & { row: number; height: 1 };

/** What these widgets give up when they are shown, which decides how wide their text is. */
export function fallbackOf(widgets: readonly Widget[], surface: Surface): Fallback {
  if (widgets.every((widget) => widget.type !== 'text' || isPlain(widget.text))) return NO_FALLBACK;
  return drawToFit(place(widgets, [], 0), { ...surface, nowMs: 0, wallMs: 0 }).fallback;
}

export function isRowText(widget: Widget): widget is RowText {
  if (widget.type !== 'text') return false;
  return widget.row !== undefined && widget.height === 1 && !widget.text.includes('\n');
}

export function isOnDisplay({ width, height }: Box): boolean {
  return width > 0 && height > 0;
}

/** Fixes wrapped text in the rows where it stands, and forgets the lines that found no row. */
export function splitIntoRows(widgets: readonly Widget[], surface: Surface): readonly Widget[] {
  if (widgets.every((widget) => widget.type !== 'text' || isRowText(widget))) return widgets;
  const fallback = fallbackOf(widgets, surface);
  return widgets.flatMap((widget): Widget[] => {
    const box = boxOf(widget, surface);
    if (widget.type !== 'text' || isRowText(widget) || !isOnDisplay(box)) return [widget];
    const overflow = widget.overflow === 'scroll' ? 'scroll' : 'clip';
    const layout = layOut(widget, box, surface.charset, fallback);
    // Pages go on in the rows that are left to them.
    if (layout.overflow === 'page') return [widget];
    const { rows } = layout;
    // A text with a height of its own also hides the rows that it leaves empty.
    const length = widget.height === undefined ? rows.length : box.height;
    return Array.from({ length }, (_, y) => {
      return {
        ...widget,
        row: box.row + y,
        height: 1,
        text: cleanText(sourceOf(rows[y]?.pieces ?? [])),
        overflow,
      };
    });
  });
}

/** Leaves out the widgets that later rows of text hide, so that editing never piles widgets up. */
export function withoutHidden(widgets: readonly Widget[], surface: Surface): Widget[] {
  const hidden = new Uint8Array(surface.cols * surface.rows);
  const showing = widgets.toReversed().filter((widget) => {
    const box = boxOf(widget, surface);
    // It was saved for a larger display, which may come back.
    if (!isOnDisplay(box)) return true;
    let shows = false;
    for (let row = box.row; row < box.row + box.height; row++) {
      const cells = hidden.subarray(row * surface.cols + box.col).subarray(0, box.width);
      shows ||= cells.includes(0);
      if (isRowText(widget) && widget.width !== undefined) cells.fill(1);
    }
    return shows;
  });
  return showing.reverse();
}
