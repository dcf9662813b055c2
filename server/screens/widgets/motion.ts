import { BLANK, type Cell } from '../../text/cell.js';
import type { Loop, Motion } from '../canvas.js';
import type { WidgetOf } from './schema.js';

type TextWidget = WidgetOf<'text'>;

const STEP_MS = 300;
/** A marquee rests at the start of each lap, so that its first word can be read. */
const PAUSE_MS = 1000;
const LAP_GAP = [BLANK, BLANK, BLANK];
/** About 100 words a minute, which leaves time to look up. */
const READ_MS_PER_CELL = 100;
const MIN_READ_MS = 2000;
const BLINK_MS = 500;

/** `isRightToLeft` starts at the right end, and moves the other way. */
export function marquee(
  row: readonly Cell[],
  width: number,
  isRightToLeft: boolean,
  widget: TextWidget,
  sinceMs: number,
): Loop {
  const { stepMs = STEP_MS, pauseMs = PAUSE_MS, bounce } = widget;
  const cells = row.concat(LAP_GAP);
  const hidden = row.length - width;
  const steps = bounce ? hidden : cells.length;
  const restMs = Math.max(pauseMs, stepMs);
  const lapMs = restMs + (steps - 1) * stepMs;
  const motion: Motion = (nowMs) => {
    const ageMs = nowMs - sinceMs;
    const movingMs = (Math.max(0, ageMs) % lapMs) - restMs;
    const step = movingMs < 0 ? 0 : 1 + Math.floor(movingMs / stepMs);
    const moved = bounce && ageMs % (2 * lapMs) >= lapMs ? steps - step : step;
    return {
      start: isRightToLeft ? (hidden - moved + cells.length) % cells.length : moved,
      changesInMs: Math.ceil(movingMs < 0 ? -movingMs : stepMs - (movingMs % stepMs)),
    };
  };
  return { cells, stride: 1, motion, readMs: restMs + hidden * stepMs + MIN_READ_MS };
}

/** `cells` has whole pages of `size` cells. */
export function pages(cells: readonly Cell[], size: number, widget: TextWidget, sinceMs: number): Loop {
  const { pageMs = Math.max(MIN_READ_MS, size * READ_MS_PER_CELL) } = widget;
  const count = cells.length / size;
  const motion: Motion = (nowMs) => {
    const ageMs = Math.max(0, nowMs - sinceMs);
    return {
      start: (Math.floor(ageMs / pageMs) % count) * size,
      changesInMs: count > 1 ? Math.ceil(pageMs - (ageMs % pageMs)) : Infinity,
    };
  };
  return { cells, stride: size, motion, readMs: count * pageMs };
}

export function blinking(loop: Loop, sinceMs: number): Loop {
  const motion: Motion = (nowMs) => {
    const ageMs = Math.max(0, nowMs - sinceMs);
    const untilMs = Math.ceil(BLINK_MS - (ageMs % BLINK_MS));
    if (ageMs % (2 * BLINK_MS) >= BLINK_MS) return { start: undefined, changesInMs: untilMs };
    const { start, changesInMs } = loop.motion(nowMs);
    return { start, changesInMs: Math.min(changesInMs, untilMs) };
  };
  return { ...loop, motion };
}
