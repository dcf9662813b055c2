import { startsAtRight } from '../text/bidi.js';
import { cleanText } from '../text/clean.js';
import { splitIntoRows, withoutHidden, type RowText } from './main-rows.js';
import { overwrite } from './overwrite.js';
import type { Frame, Surface } from './render.js';
import { boxOf } from './widgets/box.js';
import type { Align, Overflow, Widget, WidgetOf } from './widgets/schema.js';

interface Style {
  align?: Align;
  overflow?: Overflow;
}

/** Hebrew starts at the right edge unless told otherwise. Plain JSON: a field that is not given is left out. */
function aligned<T extends WidgetOf<'text'>>(widget: T, given: Align | undefined, { charset }: Surface): T {
  const align = given ?? (startsAtRight(widget.text, charset) ? 'right' : undefined);
  return align === undefined ? widget : { ...widget, align };
}

function rowText(row: number, text: string, { align, overflow = 'clip' }: Style, surface: Surface): RowText {
  return aligned({ type: 'text', row, height: 1, text: cleanText(text), overflow }, align, surface);
}

/** One text a row. The lines that find no row stay with the last one, where `render` reports them. */
function fitToRows(lines: readonly string[], rows: number): readonly string[] {
  return lines.length <= rows ? lines : [...lines.slice(0, rows - 1), lines.slice(rows - 1).join('\n')];
}

/** The whole of `main`. `text` wraps by default, and `lines` clips. */
export function mainFromText(
  {
    text = '',
    lines,
    align,
    overflow = lines ? 'clip' : 'wrap',
  }: Style & { text?: string; lines?: readonly string[] },
  surface: Surface,
): Widget[] {
  if (overflow === 'wrap' || overflow === 'page') {
    const whole = cleanText(lines?.map(cleanText).join('\n') ?? text);
    return whole === '' ? [] : [aligned({ type: 'text', text: whole, overflow }, align, surface)];
  }
  // A widget for each row, so that a change in one does not restart the marquee in another.
  return fitToRows(lines ?? cleanText(text).split('\n'), surface.rows)
    .map((line, row) => rowText(row, line, { align, overflow }, surface))
    .filter((widget) => widget.text !== '');
}

export function replaceRow(
  widgets: readonly Widget[],
  row: number,
  content: Style & { text: string },
  surface: Surface,
): Widget[] {
  const written = rowText(row, content.text, content, surface);
  const wide = { ...written, width: surface.cols };
  const others = withoutHidden([...splitIntoRows(widgets, surface), wide], surface).slice(0, -1);
  const crosses = (widget: Widget): boolean => {
    const box = boxOf(widget, surface);
    return box.row <= row && row < box.row + box.height;
  };
  // It needs a width only to hide its part of a taller widget, such as a big clock.
  if (others.some(crosses)) return [...others, wide];
  return written.text === '' ? others : [...others, written];
}

/** Writes over some cells and leaves the others. A line break goes on at the same column of the next row. */
export function writeAt(
  widgets: readonly Widget[],
  { row, col, text }: { row: number; col: number; text: string },
  surface: Surface,
): readonly Widget[] {
  const lines = fitToRows(cleanText(text).split('\n'), surface.rows - row);
  return lines.reduce(
    (rows, line, y) => (line === '' ? rows : overwrite(rows, { row: row + y, col, text: line }, surface)),
    splitIntoRows(widgets, surface),
  );
}

export function isBlank(widgets: readonly Widget[]): boolean {
  return widgets.every((widget) => widget.type === 'text' && !/\S/.test(widget.text));
}

/** The cell after the last one that is not blank, or the display's last cell if there is none. */
export function endOfText({ cells }: Pick<Frame, 'cells'>): { row: number; col: number } {
  const cols = cells[0]?.length ?? 1;
  const after = cells.flat().findLastIndex((cell) => 'glyph' in cell || /\S/.test(cell.char)) + 1;
  const index = Math.min(after, cells.length * cols - 1);
  return { row: Math.floor(index / cols), col: index % cols };
}
