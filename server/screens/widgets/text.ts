import { SPACE, type Piece } from '../../text/cell.js';
import type { Charset } from '../../text/charset.js';
import { cleanText, MAX_TEXT_LENGTH } from '../../text/clean.js';
import { cellsOf, shape, sourceOf, widthOf, withGranted, type Granted } from '../../text/shape.js';
import { cut, isSpace, wrapOnce } from '../../text/wrap.js';
import type { Box } from '../canvas.js';
import { indent, type Pen } from './box.js';
import type { WidgetOf } from './schema.js';

type TextWidget = WidgetOf<'text'>;

const STEP_MS = 300;
/** A marquee rests at the start of each lap, so that its first word can be read. */
const REST_MS = 1000;
const LAP_GAP = [SPACE, SPACE, SPACE];
const EXCERPT_LENGTH = 40;

export interface TextLayout {
  /** Unless the widget wraps, a row may be wider than the box. */
  rows: (readonly Piece[])[];
  /** The text that found no row. */
  dropped: string;
  isTruncated: boolean;
}

export function layOut(widget: TextWidget, box: Box, charset: Charset, granted: Granted): TextLayout {
  const text = cleanText(widget.text);
  const lines = text.split('\n');
  const isTruncated = text.length >= MAX_TEXT_LENGTH;
  const wraps = (widget.overflow ?? 'wrap') === 'wrap';
  const rows: (readonly Piece[])[] = [];
  let rest: readonly Piece[] = [];
  let next = 0;
  while (rows.length < box.height && (rest.length > 0 || next < lines.length)) {
    if (rest.length === 0) {
      rest = withGranted(shape(lines[next] ?? '', charset), charset, granted);
      next++;
    }
    const [row, left] = wraps ? wrapOnce(rest, box.width) : [rest, []];
    rows.push(row);
    rest = left;
  }
  const isAllShown = rest.length === 0 && next === lines.length;
  return { rows, dropped: isAllShown ? '' : [sourceOf(rest), ...lines.slice(next)].join(' '), isTruncated };
}

/** Spaces at the end are no reason to scroll. */
export function scrolls(widget: TextWidget, row: readonly Piece[], width: number): boolean {
  return widget.overflow === 'scroll' && !cut(row, width)[1].every(isSpace);
}

function warnCutOff(pen: Pen, where: string, text: string): void {
  const chars = Array.from(text.trim().slice(0, 2 * EXCERPT_LENGTH + 2));
  if (chars.length === 0) return;
  const excerpt = chars.slice(0, EXCERPT_LENGTH).join('') + (chars.length > EXCERPT_LENGTH ? '…' : '');
  pen.canvas.warn(`"${excerpt}" was cut off ${where}.`);
}

function drawMarquee(
  row: readonly Piece[],
  widget: TextWidget,
  sinceMs: number,
  box: Box,
  y: number,
  pen: Pen,
): void {
  const { stepMs = STEP_MS, bounce } = widget;
  const steps = widthOf(row) + (bounce ? -box.width : LAP_GAP.length);
  const restMs = Math.max(REST_MS, stepMs);
  const lapMs = restMs + (steps - 1) * stepMs;
  pen.canvas.putLoop(box, y, row.concat(LAP_GAP), (nowMs) => {
    const ageMs = nowMs - sinceMs;
    const movingMs = (Math.max(0, ageMs) % lapMs) - restMs;
    const step = movingMs < 0 ? 0 : 1 + Math.floor(movingMs / stepMs);
    const isReturning = bounce && ageMs % (2 * lapMs) >= lapMs;
    return {
      start: isReturning ? steps - step : step,
      changesInMs: Math.ceil(movingMs < 0 ? -movingMs : stepMs - (movingMs % stepMs)),
    };
  });
}

function drawStill(row: readonly Piece[], widget: TextWidget, box: Box, y: number, pen: Pen): void {
  const width = widthOf(row);
  const end = { row: box.row + y, col: box.col + box.width - 1, width: 1, height: 1 };
  if (width > box.width && pen.canvas.isOpen(end)) {
    warnCutOff(pen, `at the end of row ${end.row}`, sourceOf(cut(row, box.width)[1]));
  }
  pen.canvas.putRow(box, y, cellsOf(row.slice(0, box.width)), indent(width, box.width, widget.align));
}

/** Returns the number of rows that the text takes. */
export function drawText(widget: TextWidget, box: Box, pen: Pen, sinceMs = 0): number {
  // Most writes are a short plain row, and a flood of them spends its time here.
  const plain = widget.text.length <= box.width && pen.charset.plainCells(widget.text);
  if (plain) {
    pen.canvas.putRow(box, 0, plain, indent(plain.length, box.width, widget.align));
    return 1;
  }
  const { rows, dropped, isTruncated } = layOut(widget, box, pen.charset, pen.granted);
  for (const [y, row] of rows.entries()) {
    const top = box.row + y;
    if (!pen.canvas.isOpen({ row: top, col: box.col, width: box.width, height: 1 })) {
      // The text has wrapped into a row that another widget covers, which its author cannot have meant.
      if (y > 0 && widget.height === undefined) warnCutOff(pen, `by a widget in row ${top}`, sourceOf(row));
      continue;
    }
    if (scrolls(widget, row, box.width)) {
      drawMarquee(row, widget, sinceMs, box, y, pen);
    } else drawStill(row, widget, box, y, pen);
    if (dropped && y === rows.length - 1) warnCutOff(pen, `below row ${top}`, dropped);
  }
  if (isTruncated) pen.canvas.warn(`Anything after ${MAX_TEXT_LENGTH} characters was cut off.`);
  return rows.length;
}
