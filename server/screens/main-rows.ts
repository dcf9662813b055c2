import type { Piece } from '../text/cell.js';
import { cleanText, isPlain } from '../text/clean.js';
import { sourceOf, widthOf, type Granted } from '../text/shape.js';
import { cut } from '../text/wrap.js';
import type { Box } from './canvas.js';
import { drawToFit } from './draw.js';
import { place } from './render.js';
import { boxOf, indent, type Surface } from './widgets/box.js';
import type { Widget, WidgetOf } from './widgets/schema.js';
import { layOut, scrolls } from './widgets/text.js';

/** What the text of `main` is made of once it is edited: text that stays in its row. */
export type RowText = WidgetOf<'text'> & { row: number; height: 1 };

/** Some cells of a row that stand still. */
interface Span {
  col: number;
  text: string;
  /** The cells that the text fills. */
  width: number;
  /** The cells that it hides, blanks included. */
  room: number;
}

/** The glyphs that have slots when these widgets are shown, which decides how wide their text is. */
function grantedTo(widgets: readonly Widget[], surface: Surface): Granted {
  if (widgets.every((widget) => widget.type !== 'text' || isPlain(widget.text))) return undefined;
  return drawToFit(place(widgets, [], 0), { ...surface, nowMs: 0, wallMs: 0 }).granted;
}

/** Shapes a row as it is shown among `widgets`. The search for slots is slow, so it is done only if it matters. */
function shaperFor(widgets: readonly Widget[], surface: Surface): (widget: RowText) => readonly Piece[] {
  let search: { granted: Granted } | undefined;
  return (widget) => {
    const box = boxOf(widget, surface);
    const [best = []] = layOut(widget, box, surface.charset, undefined).rows;
    // A marquee with more characters than cells scrolls however they are spelled.
    if (isPlain(widget.text) || scrolls(widget, best.slice(box.width), 0)) return best;
    search ??= { granted: grantedTo(widgets, surface) };
    return layOut(widget, box, surface.charset, search.granted).rows[0] ?? [];
  };
}

export function isRowText(widget: Widget): widget is RowText {
  if (widget.type !== 'text') return false;
  return widget.row !== undefined && widget.height === 1 && !widget.text.includes('\n');
}

function isOnDisplay({ width, height }: Box): boolean {
  return width > 0 && height > 0;
}

/** Fixes wrapped text in the rows where it stands, and forgets the lines that found no row. */
export function splitIntoRows(widgets: readonly Widget[], surface: Surface): readonly Widget[] {
  if (widgets.every((widget) => widget.type !== 'text' || isRowText(widget))) return widgets;
  const granted = grantedTo(widgets, surface);
  return widgets.flatMap((widget): Widget[] => {
    const box = boxOf(widget, surface);
    if (widget.type !== 'text' || isRowText(widget) || !isOnDisplay(box)) return [widget];
    const overflow = widget.overflow === 'scroll' ? 'scroll' : 'clip';
    const { rows } = layOut(widget, box, surface.charset, granted);
    // A text with a height of its own also hides the rows that it leaves empty.
    const length = widget.height === undefined ? rows.length : box.height;
    return Array.from({ length }, (_, y) => {
      return { ...widget, row: box.row + y, height: 1, text: cleanText(sourceOf(rows[y] ?? [])), overflow };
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
      if (isRowText(widget)) cells.fill(1);
    }
    return shows;
  });
  return showing.reverse();
}

/** The parts of a still text that are in the free cells of its row. It takes those cells. */
function takeSpans(pieces: readonly Piece[], widget: RowText, box: Box, taken: boolean[]): Span[] {
  const [shown] = cut(pieces, box.width);
  const start = box.col + indent(widthOf(shown), box.width, widget.align);
  const spans: Span[] = [];
  for (let col = box.col; col < box.col + box.width; col++) {
    if (taken[col]) continue;
    let end = col;
    while (end < box.col + box.width && !taken[end]) taken[end++] = true;
    const from = Math.min(Math.max(col, start), end);
    const [part] = cut(cut(shown, from - start)[1], end - from);
    if (from > col) spans.push({ col, text: '', width: 0, room: from - col });
    if (end > from) spans.push({ col: from, text: sourceOf(part), width: widthOf(part), room: end - from });
  }
  return spans;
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
  const [piecesBefore, piecesAfter] = [
    shaperFor(widgets, surface),
    shaperFor([...widgets, written], surface),
  ];
  const width = Math.min(cols - col, widthOf(piecesAfter(written)));
  const widgetsOf = (spans: Span[]): Widget[] =>
    spans.map((span) => ({ ...written, col: span.col, width: span.room, text: cleanText(span.text) }));

  const taken = Array.from({ length: cols }, (_, at) => at >= col && at < col + width);
  const above: Widget[] = [];
  let spans: Span[] = width > 0 ? [{ col, text, width, room: width }] : [];
  let isAlone = true;
  for (const widget of widgets.toReversed()) {
    const box = boxOf(widget, surface);
    const isInRow = isOnDisplay(box) && row >= box.row && row < box.row + box.height;
    const pieces = isInRow && isRowText(widget) && piecesBefore(widget);
    if (pieces && !scrolls(widget, pieces, box.width)) {
      spans.push(...takeSpans(pieces, widget, box, taken));
      continue;
    }
    if (isInRow) {
      above.unshift(...widgetsOf(joined(spans)));
      [spans, isAlone] = [[], false];
    }
    above.unshift(widget);
  }
  if (isAlone) return [...above, ...widgetsOf(spread(spans, cols))];
  return withoutHidden([...widgetsOf(joined(spans)), ...above], surface);
}
