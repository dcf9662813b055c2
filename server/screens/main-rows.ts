import type { Piece } from '../text/cell.js';
import { cleanText, isPlain } from '../text/clean.js';
import { sourceOf, widthOf, type Granted } from '../text/shape.js';
import { cut } from '../text/wrap.js';
import { drawToFit } from './draw.js';
import { place } from './render.js';
import { boxOf, indent, type Surface } from './widgets/box.js';
import type { Widget, WidgetOf } from './widgets/schema.js';
import { layOut, scrolls } from './widgets/text.js';

/** What `main` is made of once it is edited: text that stays in its row. */
export type RowText = WidgetOf<'text'> & { row: number; height: 1 };

/** Some cells of a row. */
interface Span {
  col: number;
  text: string;
  width: number;
}

/** The glyphs that have slots when these widgets are shown, which decides how wide their text is. */
function grantedTo(widgets: readonly WidgetOf<'text'>[], surface: Surface): Granted {
  if (widgets.every(({ text }) => isPlain(text))) return undefined;
  return drawToFit(place(widgets, [], 0), { ...surface, nowMs: 0, wallMs: 0 }).granted;
}

function isRowText(widget: WidgetOf<'text'>): widget is RowText {
  return widget.row !== undefined && widget.height === 1 && !widget.text.includes('\n');
}

/** Fixes wrapped text in the rows where it stands, and forgets the lines that found no row. */
export function splitIntoRows(widgets: readonly Widget[], surface: Surface): RowText[] {
  const texts = widgets.filter((widget) => widget.type === 'text');
  if (texts.every(isRowText)) return texts;
  const granted = grantedTo(texts, surface);
  return texts.flatMap((widget) => {
    if (isRowText(widget)) return widget;
    const box = boxOf(widget, surface);
    const overflow = widget.overflow === 'scroll' ? 'scroll' : 'clip';
    return layOut(widget, box, surface.charset, granted).rows.map((pieces, y): RowText => ({
      ...widget,
      row: box.row + y,
      height: 1,
      text: cleanText(sourceOf(pieces)),
      overflow,
    }));
  });
}

function spanOf(col: number, pieces: readonly Piece[]): Span {
  return { col, text: sourceOf(pieces), width: widthOf(pieces) };
}

/** Joins neighbours that are plain ASCII. Other text may change its width when slots run out. */
function joined(spans: Span[]): Span[] {
  const result: Span[] = [];
  for (const span of spans.filter(({ width }) => width > 0).sort((a, b) => a.col - b.col)) {
    const last = result.at(-1);
    if (last && last.col + last.width === span.col && isPlain(last.text + span.text)) {
      last.text += span.text;
      last.width += span.width;
    } else result.push(span);
  }
  return result;
}

/**
 * Cuts the new text's cells out of what the row had. Spans never overlap, so a row has at most one a column,
 * and perhaps a marquee that goes on beneath them.
 */
export function overwrite(
  widgets: readonly RowText[],
  { row, col, text }: { row: number; col: number; text: string },
  surface: Surface,
): RowText[] {
  const { cols, charset } = surface;
  const written: RowText = { type: 'text', row, col, height: 1, text, overflow: 'clip' };
  const piecesOf = (widget: RowText, granted: Granted): readonly Piece[] =>
    layOut(widget, boxOf(widget, surface), charset, granted).rows[0] ?? [];
  const end = Math.min(cols, col + widthOf(piecesOf(written, grantedTo([...widgets, written], surface))));
  const granted = grantedTo(widgets, surface);

  let marquee: RowText | undefined;
  const parts: Span[] = [{ col, text, width: end - col }];
  for (const widget of widgets.filter((one) => one.row === row)) {
    const box = boxOf(widget, surface);
    const pieces = piecesOf(widget, granted);
    if (scrolls(widget, pieces, box.width)) {
      marquee = widget;
      continue;
    }
    const [shown] = cut(pieces, box.width);
    const start = box.col + indent(widthOf(shown), box.width, widget.align);
    parts.push(
      spanOf(start, cut(shown, col - start)[0]),
      spanOf(Math.max(start, end), cut(shown, end - start)[1]),
    );
  }

  const spans = joined(parts);
  const beneath = marquee && spans.reduce((sum, span) => sum + span.width, 0) < cols ? [marquee] : [];
  const kept = spans.map((span, index) => ({
    ...written,
    col: span.col,
    // Text that widens later may use the gap that follows it.
    width: beneath.length > 0 ? span.width : (spans[index + 1]?.col ?? cols) - span.col,
    text: cleanText(span.text),
  }));
  return [...widgets.filter((one) => one.row !== row), ...beneath, ...kept];
}
