import type { Display } from '../../display/display.js';
import type { ScreenSpec } from '../../screens/stack.js';
import { PRIORITIES, type ClientScreen } from './client-screen.js';
import type { LcdprocConfig } from './config.js';
import { layOut } from './layout.js';
import type { Ticker } from './ticker.js';
import { Viewport } from './viewport.js';

/** The turn of a screen that does not rotate. */
export const ENDLESS_MS = 365 * 86_400_000;
/** LCDd's turn when neither the client nor WaitTime sets one. */
const DEFAULT_TICKS = 32;

/** A client's screen as one of ours, at one moment. `notice` goes in the bottom right corner. */
export function specOf(
  screen: ClientScreen,
  config: LcdprocConfig,
  { surface, screens }: Pick<Display, 'surface' | 'screens'>,
  ticker: Ticker,
  notice = '',
): ScreenSpec {
  const { name, priority, duration, timeout, height, cursor, owner } = screen;
  const { cols, rows } = surface;
  const { turnMs } = screens.rotation;
  const viewport = new Viewport(surface);
  const ticks = duration ?? (turnMs === undefined ? DEFAULT_TICKS : turnMs / config.tickMs);
  layOut(screen.parts, viewport, ticker, height, Math.max(Math.floor(ticks / height), 1));
  if (
    config.heartbeat !== 'off' &&
    (screen.heartbeat === 'open' ? config.heartbeat : screen.heartbeat) === 'on'
  ) {
    viewport.icon(0, cols - 1, [0, 2].includes(ticker.every(1) % 8) ? 'heart-open' : 'heart');
  }
  viewport.text(rows - 1, cols - notice.length, notice);

  const rotates = priority === 'info' || priority === 'foreground';
  const light = owner.light.isOpen ? screen.light : owner.light;
  const hasCursor = cursor.style !== 'off' && cursor.x <= cols && cursor.y <= rows;
  return {
    name,
    kind: 'screen',
    transient: true,
    priority: PRIORITIES[priority],
    durationMs: rotates ? duration && duration * config.tickMs : ENDLESS_MS,
    defaultDurationMs: DEFAULT_TICKS * config.tickMs,
    ttlMs: timeout && timeout * config.tickMs,
    ttlWhileVisible: timeout === undefined ? undefined : true,
    widgets: viewport.finish(),
    backlight: config.clientBacklight ? light.at(ticker.every) : undefined,
    cursor: hasCursor ? { style: cursor.style, row: cursor.y - 1, col: cursor.x - 1 } : undefined,
  };
}
