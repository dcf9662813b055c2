import type { Charset } from '../../text/charset.js';
import type { Fallback } from '../../text/fallback.js';
import type { Box, Canvas } from '../canvas.js';
import type { Align, Widget, WidgetOf } from './schema.js';

export interface Surface {
  cols: number;
  rows: number;
  charset: Charset;
}

/** What a widget draws with. */
export interface Pen {
  canvas: Canvas;
  charset: Charset;
  fallback: Fallback;
  /** 0 draws bars to the dot; each step up saves glyphs. */
  coarseness: number;
  wallMs: number;
}

export function isVerticalBar(widget: Widget): boolean {
  return widget.type === 'bar' && (widget.direction === 'up' || widget.direction === 'down');
}

export function isBig(widget: Widget): boolean {
  return widget.type === 'big' || (widget.type === 'clock' && widget.big === true);
}

export function isSmallText(widget: Widget): widget is WidgetOf<'text' | 'clock'> {
  return widget.type === 'text' || (widget.type === 'clock' && !widget.big);
}

/** The widget's cells, with the defaults filled in and kept on the display. */
export function boxOf(widget: Widget, { cols, rows }: Surface): Box {
  const { row = 0, col = 0 } = widget;
  const isNarrow = widget.type === 'icon' || isVerticalBar(widget);
  const isTall = widget.type === 'text' || isBig(widget) || isVerticalBar(widget);
  return {
    row,
    col,
    width: Math.min(widget.width ?? (isNarrow ? 1 : cols), cols - col),
    height: Math.min(widget.height ?? (isTall ? rows : 1), rows - row),
  };
}

/** The blank cells to the left of content. */
export function indent(contentWidth: number, width: number, align: Align | undefined): number {
  const spare = Math.max(0, width - contentWidth);
  if (align === 'center') return Math.floor(spare / 2);
  return align === 'right' ? spare : 0;
}
