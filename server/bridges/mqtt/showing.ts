import type { Clock } from '../../../drivers/clock.js';
import type { Display } from '../../display/display.js';
import type { Box } from '../../screens/canvas.js';
import type { ScreenSpec } from '../../screens/stack.js';
import { boxOf } from '../../screens/widgets/box.js';
import { cleanText } from '../../text/clean.js';

/** Home Assistant refuses a longer state. */
export const LONGEST_STATE = 255;
const MINUTE_MS = 60_000;
/** By this time after the minute has turned, a clock shows it. */
const REDRAWN_MS = 250;
/** The least time between two readings of a screen that values or an LCDproc client keep changing. */
const LIVE_MS = 10_000;

/** What is typed at a prompt is for whoever asked, and even a PIN's length is not for the broker. */
export function showsEntry({ showing }: Display): boolean {
  return showing.screen?.spec.hasEntry === true;
}

const overlap = (a: Box, b: Box): boolean =>
  a.row < b.row + b.height && b.row < a.row + a.height && a.col < b.col + b.width && b.col < a.col + a.width;

/** The frame on one line. A text that scrolls or pages is given whole, so that it stands still. */
function textOf(display: Display): string {
  const { frame, screen } = display.showing;
  if (!display.settings.power) return '';
  if (showsEntry(display)) return 'Waiting for an answer';
  const cells = frame.cells.map((row) => row.map(({ char }) => char));
  const placed = (screen?.spec.widgets ?? []).map((widget) => ({
    widget,
    box: boxOf(widget, display.surface),
  }));
  for (const { widget, box } of placed) {
    if (widget.type !== 'text' || (widget.overflow !== 'scroll' && widget.overflow !== 'page')) continue;
    // Where widgets share cells, only the frame knows which of them shows.
    if (box.width <= 0 || placed.some((other) => other.box !== box && overlap(other.box, box))) continue;
    const lines = cleanText(widget.text).split('\n');
    const wholes = widget.overflow === 'page' ? [lines.join(' ')] : lines;
    for (let y = 0; y < box.height; y++)
      cells[box.row + y]?.fill('', box.col, box.col + box.width).splice(box.col, 1, ` ${wholes[y] ?? ''} `);
  }
  const rows = cells.map((row) => row.join('').replace(/\s+/g, ' ').trim());
  const chars = Array.from(rows.filter((row) => row !== '').join(' / '));
  return chars.length > LONGEST_STATE ? `${chars.slice(0, LONGEST_STATE - 1).join('')}…` : chars.join('');
}

/** What a display shows, at a pace that suits Home Assistant's recorder, which stores every change. */
export class ShowingText {
  /** When `read` may give something newer, although the display has not changed again. */
  dueAtMs = Infinity;
  private last:
    { text: string; spec: ScreenSpec | undefined; power: boolean; atMs: number; minute: number } | undefined;

  constructor(
    private readonly display: Display,
    private readonly clock: Clock,
  ) {}

  read(): string {
    const { display, clock, last } = this;
    const text = textOf(display);
    const waitMs = text === last?.text ? 0 : this.waitMs();
    this.dueAtMs = waitMs > 0 ? clock.now() + waitMs : Infinity;
    if (last && waitMs > 0) return last.text;
    const { spec } = display.showing.screen ?? {};
    const when = last && text === last.text ? last : { atMs: clock.now(), minute: this.minute() };
    this.last = { ...when, text, spec, power: display.settings.power };
    return text;
  }

  /** A write or another screen counts at once. A clock counts when the minute turns. */
  private waitMs(): number {
    const { display, clock, last } = this;
    const { spec } = display.showing.screen ?? {};
    if (!last || spec?.name !== last.spec?.name || display.settings.power !== last.power) return 0;
    if (spec === last.spec)
      return this.minute() === last.minute ? MINUTE_MS - ((clock.wall() - REDRAWN_MS) % MINUTE_MS) : 0;
    const isLive = spec?.kind === 'screen' && (spec.live !== undefined || spec.transient === true);
    return isLive ? last.atMs + LIVE_MS - clock.now() : 0;
  }

  private minute(): number {
    return Math.floor((this.clock.wall() - REDRAWN_MS) / MINUTE_MS);
  }
}
