import { inVisualOrder } from '../../text/bidi.js';
import { BLANK, quoted, type Cell, type Piece, type Warning } from '../../text/cell.js';
import { MAX_TEXT_LENGTH } from '../../text/clean.js';
import { cellsOf, sourceOf, widthOf } from '../../text/shape.js';
import { cut, isWider } from '../../text/wrap.js';
import type { Box, Loop } from '../canvas.js';
import { indent, type Pen } from './box.js';
import { blinking, marquee, pages } from './motion.js';
import type { WidgetOf } from './schema.js';
import { layOut, type Row, type TextLayout } from './text-layout.js';

interface Drawing {
  widget: WidgetOf<'text'>;
  box: Box;
  pen: Pen;
  sinceMs: number;
}

function warnCutOff(pen: Pen, where: string, text: string): void {
  if (text.trim() !== '') pen.canvas.warn(`${quoted(text.trim())} was cut off ${where}.`);
}

/** Not marked, since a loop is given its warnings whole. */
function loopCells({ pieces, direction }: Row, { charset }: Pen): Cell[] {
  const cells: Cell[] = [];
  for (const piece of inVisualOrder(pieces, direction, charset))
    for (const cell of piece.cells) cells.push(cell);
  return cells;
}

function putLoop(
  { widget, pen, sinceMs }: Drawing,
  window: Box,
  loop: Loop,
  about: readonly Warning[],
): void {
  pen.canvas.putLoop(window, widget.blink ? blinking(loop, sinceMs) : loop, about);
}

function drawMarquee(drawing: Drawing, row: Row, y: number): void {
  const { widget, box, pen, sinceMs } = drawing;
  const loop = marquee(loopCells(row, pen), box.width, row.direction === 'rtl', widget, sinceMs);
  putLoop(drawing, { ...box, row: box.row + y, height: 1 }, loop, row.pieces);
}

function drawPages(drawing: Drawing, { rows, lines, dropped }: TextLayout, height: number): void {
  const { widget, box, pen, sinceMs } = drawing;
  const size = box.width * height;
  const cells = Array<Cell>(Math.ceil(rows.length / height) * size).fill(BLANK);
  for (const [y, row] of rows.entries()) {
    const shown = loopCells(row, pen);
    const start = y * box.width + indent(shown.length, box.width, widget.align);
    for (const [x, cell] of shown.entries()) cells[start + x] = cell;
  }
  warnCutOff(pen, 'after the last page', dropped);
  pen.canvas.texts.push(...lines);
  putLoop(drawing, { ...box, height }, pages(cells, size, widget, sinceMs), ([] as Piece[]).concat(...lines));
}

function drawStill(drawing: Drawing, { pieces, direction }: Row, y: number): void {
  const { widget, box, pen, sinceMs } = drawing;
  const [shown, lost] = cut(pieces, box.width);
  const row = box.row + y;
  const end = { row, col: box.col + (direction === 'rtl' ? 0 : box.width - 1), width: 1, height: 1 };
  if (lost.length > 0 && pen.canvas.isOpen(end)) warnCutOff(pen, `at the end of row ${row}`, sourceOf(lost));
  const cells = cellsOf(inVisualOrder(shown, direction, pen.charset));
  const offset = indent(widthOf(shown), box.width, widget.align);
  if (widget.blink && cells.length > 0) {
    const window = { row, col: box.col + offset, width: cells.length, height: 1 };
    const warnings = cells.flatMap((cell) => cell.warning ?? []);
    putLoop(drawing, window, pages(cells, cells.length, widget, sinceMs), warnings);
  }
  pen.canvas.putRow(box, y, cells, offset);
}

/** A text without a height of its own ends above the first row that a later widget takes. */
function freeRowsOf({ widget, box, pen }: Drawing): number {
  let rows = 1;
  while (rows < box.height && (widget.height !== undefined || pen.canvas.hasRow(box, rows))) rows++;
  return rows;
}

/** Returns the number of rows that the text takes. */
export function drawText(widget: WidgetOf<'text'>, box: Box, pen: Pen, sinceMs = 0): number {
  const { canvas } = pen;
  // Most writes are a short plain row, and a flood of them spends its time here.
  const plain = widget.text.length <= box.width && !widget.blink && pen.charset.plainCells(widget.text);
  if (plain) {
    if (canvas.takeAnchor(box.row, box.col, widget.align)) {
      canvas.putRow(box, 0, plain, indent(plain.length, box.width, widget.align));
    }
    return 1;
  }
  const drawing = { widget, box, pen, sinceMs };
  const freeRows = freeRowsOf(drawing);
  const layout = layOut(widget, box, pen.charset, pen.fallback, freeRows);
  const { rows, overflow, moves, dropped } = layout;
  if (layout.isTruncated) canvas.warn(`Anything after ${MAX_TEXT_LENGTH} characters was cut off.`);
  if (moves && overflow !== widget.overflow) {
    const how = overflow === 'page' ? 'is shown in pages' : 'scrolls';
    canvas.warn(`${quoted(widget.text)} ${how}: it is too long once its characters are replaced.`);
  }
  if (moves && overflow === 'page') {
    if (canvas.takeAnchor(box.row, box.col, widget.align)) drawPages(drawing, layout, freeRows);
    return freeRows;
  }
  for (const [y, row] of rows.entries()) {
    const top = box.row + y;
    if (!canvas.isOpen({ ...box, row: top, height: 1 }) || !canvas.takeAnchor(top, box.col, widget.align)) {
      // The text has wrapped into a row that another widget covers, which its author cannot have meant.
      if (y > 0 && widget.height === undefined)
        warnCutOff(pen, `by a widget in row ${top}`, sourceOf(row.pieces));
      continue;
    }
    canvas.texts.push(row.pieces);
    if (overflow === 'scroll' && isWider(row.pieces, box.width)) drawMarquee(drawing, row, y);
    else drawStill(drawing, row, y);
    if (y === rows.length - 1) warnCutOff(pen, `below row ${top}`, dropped);
  }
  return rows.length;
}
