import { cleanText } from '../text/clean.js';
import { overwrite, splitIntoRows, withoutHidden, type RowText } from './main-rows.js';
import type { Frame, Surface } from './render.js';
import { boxOf } from './widgets/box.js';
import type { Align, Overflow, Widget } from './widgets/schema.js';

interface Style {
  align?: Align;
  overflow?: Overflow;
}

/** Plain JSON: a field that is not given is left out. */
function aligned<T extends Widget>(widget: T, align: Align | undefined): T {
  return align === undefined ? widget : { ...widget, align };
}

function rowText(row: number, text: string, { align, overflow = 'clip' }: Style): RowText {
  return aligned({ type: 'text', row, height: 1, text: cleanText(text), overflow }, align);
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
  if (overflow === 'wrap') {
    const whole = cleanText(lines?.map(cleanText).join('\n') ?? text);
    return whole === '' ? [] : [aligned({ type: 'text', text: whole, overflow }, align)];
  }
  // A widget for each row, so that a change in one does not restart the marquee in another.
  return fitToRows(lines ?? cleanText(text).split('\n'), surface.rows)
    .map((line, row) => rowText(row, line, { align, overflow }))
    .filter((widget) => widget.text !== '');
}

export function replaceRow(
  widgets: readonly Widget[],
  row: number,
  content: Style & { text: string },
  surface: Surface,
): Widget[] {
  const written = rowText(row, content.text, content);
  const all = withoutHidden([...splitIntoRows(widgets, surface), written], surface);
  const others = all.slice(0, -1);
  // A blank row needs a widget only to hide its part of a taller one, such as a big clock.
  const crosses = (widget: Widget): boolean => {
    const box = boxOf(widget, surface);
    return box.row <= row && row < box.row + box.height;
  };
  return written.text !== '' || others.some(crosses) ? all : others;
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
