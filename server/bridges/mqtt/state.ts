import type { Clock } from '../../../drivers/clock.js';
import type { Display } from '../../display/display.js';
import { isRowText, splitIntoRows } from '../../screens/main-rows.js';
import { linesOf } from '../../screens/render.js';
import { MAIN } from '../../screens/stack.js';
import { Alarm } from '../../util/alarm.js';
import { showsEntry, ShowingText } from './showing.js';

/** The least time between two states. */
const CHANGE_MS = 500;
/** The same, while only a marquee or a clock has moved. */
const MOTION_MS = 10_000;

/**
 * The rows of the main screen as they were written. Unlike the frame they stand still under a marquee or a
 * notification, so Home Assistant can edit them and its recorder stays quiet.
 */
function mainRows(display: Display): string[] {
  const widgets = splitIntoRows(display.screens.get(MAIN)?.spec.widgets ?? [], display.surface);
  const texts = widgets.filter(isRowText);
  // A text in pages gives its first.
  const lines = linesOf(display.preview(widgets.filter(({ type }) => type === 'text')));
  return lines.map((line, row) => {
    const [only, other] = texts.filter((text) => text.row === row);
    return only && !other && !only.col ? only.text : line.trimEnd();
  });
}

/** Follows one display's state at a pace that suits a broker. The newest state always gets out. */
export class StateFeed {
  private readonly alarm: Alarm;
  private readonly showing: ShowingText;
  private lookedAtMs = -Infinity;
  private sent = { atMs: -Infinity, payload: '', still: '', spec: undefined as unknown };

  constructor(
    readonly display: Display,
    private readonly clock: Clock,
    private readonly publish: (payload: string) => void,
  ) {
    this.showing = new ShowingText(display, clock);
    this.alarm = new Alarm(clock, () => {
      this.look(false);
    });
  }

  changed(): void {
    const dueAtMs = this.lookedAtMs + CHANGE_MS;
    if (this.clock.now() >= dueAtMs) this.look(false);
    else this.alarm.set(dueAtMs);
  }

  sendNow(): void {
    this.look(true);
  }

  stop(): void {
    this.alarm.set(Infinity);
  }

  private look(always: boolean): void {
    const { display, sent } = this;
    const nowMs = (this.lookedAtMs = this.clock.now());
    const { status, error, cols, rows, lines: frame, screen, lit, settings } = display.describe();
    const lines = showsEntry(display) ? frame.map(() => ' '.repeat(cols)) : frame;
    const showing = this.showing.read();
    const rest = { status, error, cols, rows, screen, lit, settings, main: mainRows(display), showing };
    const [payload, still] = [JSON.stringify({ ...rest, lines }), JSON.stringify(rest)];
    const spec = display.showing.screen?.spec;

    const isMotion = still === sent.still && spec === sent.spec;
    const dueAtMs = payload === sent.payload ? Infinity : isMotion ? sent.atMs + MOTION_MS : nowMs;
    const isDue = always || dueAtMs <= nowMs;
    if (isDue) {
      this.sent = { atMs: nowMs, payload, still, spec };
      this.publish(payload);
    }
    // An offline display takes writes, but gives no frame events.
    const nextAtMs = Math.min(isDue ? Infinity : dueAtMs, this.showing.dueAtMs);
    this.alarm.set(status === 'online' ? nextAtMs : nowMs + CHANGE_MS);
  }
}
