import type { Piece } from '../text/cell.js';
import { cleanText, isPlain } from '../text/clean.js';
import { NO_FALLBACK, type Fallback } from '../text/fallback.js';
import { sourceOf, widthOf } from '../text/shape.js';
import { cut } from '../text/wrap.js';
import type { Box } from './canvas.js';
import { fallbackOf, isOnDisplay, isRowText, withoutHidden, type RowText } from './main-rows.js';
import { boxOf, indent, isSmallText, type Surface } from './widgets/box.js';
import type { Widget } from './widgets/schema.js';
import { layOut, type TextLayout } from './widgets/text-layout.js';

/** Some cells of a row that stand still. */
interface Span {
  col: number;
  text: string;
  /** The cells that the text fills. */
  width: number;
  /** The cells that it hides, blanks included. */
  room: number;
}

/** Lays a row out as it is shown among `widgets`. The search for slots is slow, so it is done only if it matters. */
function layoutFor(widgets: readonly Widget[], surface: Surface): (widget: RowText) => TextLayout {
  let fallback: Fallback | undefined;
  return (widget) => {
    const box = boxOf(widget, surface);
    const best = layOut(widget, box, surface.charset, NO_FALLBACK);
    // A text that is far longer than its box moves however it is spelled.
    if (isPlain(widget.text) || (best.moves && widget.text.trim().length > 5 * box.width)) return best;
    return layOut(widget, box, surface.charset, (fallback ??= fallbackOf(widgets, surface)));
  };
}

/** The pieces of a row that can be cut into parts: one that stands still, in the order in which it was written. */
function cuttable(widget: RowText, { rows: [row], moves }: TextLayout): readonly Piece[] | undefined {
  return moves || widget.blink || row?.direction ? undefined : (row?.pieces ?? []);
}

/** The parts of a still text that are in the free cells of its row. It takes those cells. */
function takeSpans(pieces: readonly Piece[], widget: RowText, box: Box, taken: boolean[]): Span[] {
  const [shown] = cut(pieces, box.width);
  const start = box.col + indent(widthOf(shown), box.width, widget.align);
  const spans: Span[] = [];
  // Without a width of its own, it leaves the cells around its text to others.
  const [first, last] =
    widget.width === undefined ? [start, start + widthOf(shown)] : [box.col, box.col + box.width];
  for (let col = first; col < last; col++) {
    if (taken[col]) continue;
    let end = col;
    while (end < last && !taken[end]) taken[end++] = true;
    const from = Math.min(Math.max(col, start), end);
    const [part] = cut(cut(shown, from - start)[1], end - from);
    if (from > col) spans.push({ col, text: '', width: 0, room: from - col });
    if (end > from) spans.push({ col: from, text: sourceOf(part), width: widthOf(part), room: end - from });
  }
  return spans;
}

/** Where a text without a width starts in a row, as `Canvas.isReplaced` compares it. Empty for other widgets. */
function anchorIn(row: number, widget: Widget, box: Box): string {
  const hasRow = row === box.row || widget.height !== undefined;
  return isSmallText(widget) && widget.width === undefined && hasRow
    ? `${box.col} ${widget.align ?? 'left'}`
    : '';
}

/** Joins neighbours that are plain ASCII. Other text may change its width when slots run out. */
function joined(spans: Span[]): Span[] {
  const result: Span[] = [];
  for (const span of spans.sort((a, b) => a.col - b.col)) {
    const last = result.at(-1);
    const touches = last && last.col + last.room === span.col;
    if (touches && span.width === 0) last.room += span.room;
    else if (touches && last.width === last.room && isPlain(last.text + span.text)) {
      last.text += span.text;
      last.width += span.width;
      last.room += span.room;
    } else result.push(span);
  }
  return result;
}

/** With nothing beneath, blanks need no widget, and text that widens later may use the gap that follows it. */
function spread(spans: Span[], cols: number): Span[] {
  const filled = joined(spans).filter(({ width }) => width > 0);
  return filled.map((span, index) => ({ ...span, room: (filled[index + 1]?.col ?? cols) - span.col }));
}

/**
 * Cuts the new text's cells out of the still text that the row had, so that a row has at most one such text a
 * column. Marquees, clocks, bars and icons go on, in their order, beneath what is written over them.
 */
export function overwrite(
  widgets: readonly Widget[],
  { row, col, text }: { row: number; col: number; text: string },
  surface: Surface,
): Widget[] {
  const { cols } = surface;
  const written: RowText = { type: 'text', row, col, height: 1, text, overflow: 'clip' };
  const [before, after] = [layoutFor(widgets, surface), layoutFor([...widgets, written], surface)];
  const width = Math.min(cols - col, widthOf(after(written).rows[0]?.pieces ?? []));
  const widgetsOf = (spans: Span[]): Widget[] =>
    spans.map((span) => ({ ...written, col: span.col, width: span.room, text: cleanText(span.text) }));

  const taken = Array.from({ length: cols }, (_, at) => at >= col && at < col + width);
  const above: Widget[] = [];
  let spans: Span[] = width > 0 ? [{ col, text, width, room: width }] : [];
  let isAlone = true;
  /** Where texts without a width start. Each replaces the earlier ones there, and is kept if it has been cut up. */
  const anchors = new Map<string, RowText | undefined>();
  for (const widget of widgets.toReversed()) {
    const box = boxOf(widget, surface);
    if (!isOnDisplay(box) || row < box.row || row >= box.row + box.height) {
      above.unshift(widget);
      continue;
    }
    const anchor = anchorIn(row, widget, box);
    if (anchors.has(anchor) && box.height === 1) continue;
    const pieces = isRowText(widget) && cuttable(widget, before(widget));
    if (pieces) spans.push(...takeSpans(pieces, widget, box, taken));
    else {
      // A taller widget stays, so an empty text has to go on replacing this row of it.
      const replacing = anchors.get(anchor);
      above.unshift(widget, ...(replacing ? [{ ...replacing, text: '' }] : []), ...widgetsOf(joined(spans)));
      [spans, isAlone] = [[], false];
    }
    if (anchor) anchors.set(anchor, pieces ? widget : undefined);
  }
  if (isAlone) return [...above, ...widgetsOf(spread(spans, cols))];
  return withoutHidden([...widgetsOf(joined(spans)), ...above], surface);
}
