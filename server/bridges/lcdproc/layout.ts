import type { Box } from '../../screens/canvas.js';
import { MAX_STEP_MS, MIN_STEP_MS } from '../../screens/widgets/schema.js';
import { DOT_COLS } from '../../text/bitmap.js';
import type { Drawable, Edges, Shape } from './client-screen.js';
import { ICONS } from './icons.js';
import type { Ticker } from './ticker.js';
import { clamp } from './tokens.js';
import type { Viewport } from './viewport.js';

type ShapeOf<Type extends Shape['type']> = Extract<Shape, { type: Type }>;

const NARROWEST_TITLE = 8;
const COLON = 10;

/** Draws a screen, or the inside of a frame, whose canvas of `height` rows scrolls at `speed`. */
export function layOut(
  parts: readonly Drawable[],
  viewport: Viewport,
  ticker: Ticker,
  height = 0,
  speed = 0,
): void {
  const { box } = viewport;
  if (box.width <= 0 || box.height <= 0) return;
  const hidden = height - box.height;
  const scrolled = hidden > 0 ? ticker.steps(speed) % (hidden + 1) : 0;
  const row = (y: number): number => (y > 0 ? box.row + y - 1 - scrolled : -1);
  const col = (x: number): number => box.col + x - 1;

  // As in LCDd, only some kinds scroll with their frame, and icons and scrollers do not move with it at all.
  for (const { shape, children = [] } of parts) {
    switch (shape?.type) {
      case 'string':
        viewport.text(row(shape.y), col(Math.min(shape.x, box.width)), shape.text);
        break;
      case 'hbar':
        viewport.barRight(row(shape.y), col(shape.x), shape.length);
        break;
      case 'pbar':
        progress(shape, row(shape.y), col(shape.x), viewport);
        break;
      case 'vbar':
        viewport.barUp(box.row + shape.y - 1, col(shape.x), shape.length);
        break;
      case 'title':
        title(shape.text, viewport);
        break;
      case 'num':
        if (shape.digit < COLON) viewport.big(col(shape.x), String(shape.digit), 3);
        else if (shape.digit === COLON) viewport.big(col(shape.x), ':', 1);
        break;
      case 'icon':
        icon(shape, viewport);
        break;
      case 'scroller':
        // Clients are careless with the `bottom` of a scroller that needs none.
        scroller(
          shape,
          viewport.within(boxOf({ ...shape, bottom: Math.max(shape.top, shape.bottom) })),
          ticker,
        );
        break;
      case 'frame':
        layOut(
          children,
          viewport.within(boxOf(shape, box)),
          ticker,
          shape.height,
          shape.direction === 'v' ? shape.speed : 0,
        );
        break;
    }
  }
}

function boxOf({ left, top, right, bottom }: Edges, { row, col } = { row: 0, col: 0 }): Box {
  return { row: row + top - 1, col: col + left - 1, width: right - left + 1, height: bottom - top + 1 };
}

function title(text: string, viewport: Viewport): void {
  const { row, col, width } = viewport.box;
  if (width < NARROWEST_TITLE) return;
  const room = width - 6;
  const length = Math.min(viewport.measure(text), room);
  viewport.text(row, col, '██');
  viewport.within({ row, col: col + 3, width: room, height: 1 }).text(row, col + 3, text, { bounce: true });
  viewport.text(row, col + length + 4, '█'.repeat(width - length - 4));
}

function progress(
  { width, promille, ...labels }: ShapeOf<'pbar'>,
  row: number,
  col: number,
  viewport: Viewport,
): void {
  const fit = width - viewport.measure(labels.begin) - viewport.measure(labels.end) >= 2;
  const { begin, end } = fit ? labels : { begin: '', end: '' };
  const start = col + viewport.measure(begin);
  const cells = col + width - viewport.measure(end) - start;
  viewport.text(row, col, begin);
  viewport.barRight(row, start, Math.floor(((2 * cells * DOT_COLS + 1) * clamp(promille, 0, 1000)) / 2000));
  viewport.text(row, start + cells, end);
}

function icon({ x, y, name }: ShapeOf<'icon'>, viewport: Viewport): void {
  const picture = ICONS.get(name);
  if (picture && 'name' in picture) viewport.icon(y - 1, x - 1, picture.name);
  else if (picture) viewport.text(y - 1, x - 1, picture.text);
}

function scroller(
  { direction, speed, text, top }: ShapeOf<'scroller'>,
  viewport: Viewport,
  ticker: Ticker,
): void {
  const { row, col, width, height } = viewport.box;
  if (direction !== 'v') {
    const stepMs = clamp(
      Math.round(speed > 0 ? ticker.tickMs * speed : ticker.tickMs / -speed),
      MIN_STEP_MS,
      MAX_STEP_MS,
    );
    viewport.text(top - 1, col, text, speed === 0 ? undefined : { stepMs, bounce: direction === 'h' });
    return;
  }
  if (width <= 0 || height <= 0) return;
  const chars = Array.from(text);
  const stops = Math.ceil(chars.length / width) - height + 1;
  const step = stops > 1 ? ticker.steps(speed) % (2 * stops) : 0;
  const first = stops > 1 ? Math.min(step, 2 * stops - 1 - step) : 0;
  for (let y = 0; y < height; y++)
    viewport.text(row + y, col, chars.slice((first + y) * width, (first + y + 1) * width).join(''));
}
