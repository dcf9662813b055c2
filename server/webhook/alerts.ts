import { createHash } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { LIMITS } from '../api/limits.js';
import type { DisplayContext } from '../display/context.js';
import type { Display } from '../display/display.js';
import type { SavedAlert } from '../store/saved.js';
import { Alarm } from '../util/alarm.js';
import { alertScreen, ALERT_PREFIX } from './alert-screen.js';
import type { Alert } from './news.js';

/** Alertmanager and Grafana repeat a firing alert every four hours unless told otherwise. */
export const ALERT_TTL_MS = 12 * 3_600_000;
/** More would make one round take longer than anyone watches. One more screen counts the rest. */
const MOST_SHOWN = 5;
const LONGEST = { title: 80, text: 200 };

type Firing = Omit<SavedAlert, 'id' | 'expiresAt'> & { endsAtMs: number };

/** The firing alerts of one display. The first few are screens that take turns. */
export class Alerts {
  /** In the order in which they began. */
  private readonly firing = new Map<string, Firing>();
  private readonly alarm: Alarm;
  private stopped = false;

  constructor(
    private readonly display: Display,
    saved: readonly SavedAlert[],
    private readonly context: DisplayContext,
  ) {
    const { clock } = context;
    this.alarm = new Alarm(clock, () => {
      context.changed('later');
      this.show();
    });
    for (const { id, expiresAt, ...alert } of saved) {
      const leftMs = Math.min(expiresAt * 1000 - clock.wall(), alert.ttlMs);
      this.firing.set(id, { ...alert, endsAtMs: clock.now() + leftMs });
    }
  }

  get count(): number {
    return this.firing.size;
  }

  /** Gives how many had to be left out. */
  update(alerts: readonly Alert[], ttlMs = ALERT_TTL_MS): number {
    const endsAtMs = this.context.clock.now() + ttlMs;
    let dropped = 0;
    for (const { id: given, firing, title, text, urgent } of alerts) {
      const id = createHash('sha256').update(given).digest('hex').slice(0, 12);
      if (!firing) this.firing.delete(id);
      else if (!this.firing.has(id) && this.firing.size >= LIMITS.alerts) dropped++;
      else
        this.firing.set(id, {
          title: shortened(title, LONGEST.title),
          text: shortened(text, LONGEST.text),
          urgent,
          ttlMs,
          endsAtMs,
        });
    }
    this.context.changed('later');
    this.show();
    return dropped;
  }

  /** Gives whether this is the name of an alert's screen. */
  dismiss(name: string): boolean {
    if (!this.canDismiss(name)) return false;
    this.firing.delete(name.slice(ALERT_PREFIX.length));
    this.update([]);
    return true;
  }

  canDismiss(name: string): boolean {
    return name.startsWith(ALERT_PREFIX) && this.firing.has(name.slice(ALERT_PREFIX.length));
  }

  /** Makes the display's screens match. */
  show(): void {
    const { display, firing } = this;
    const nowMs = this.context.clock.now();
    for (const [id, { endsAtMs }] of firing) if (endsAtMs <= nowMs) firing.delete(id);
    const ranked = [...firing].sort(([, a], [, b]) => Number(b.urgent) - Number(a.urgent));
    const shown = ranked.slice(0, MOST_SHOWN).map(([id, alert]) => alertScreen(id, alert, display.surface));
    const rest = ranked.slice(MOST_SHOWN);
    if (rest.length > 0) {
      const text = shortened([...new Set(rest.map(([, { title }]) => title))].join(', '), LONGEST.title);
      shown.push(
        alertScreen(
          'more',
          { title: `${rest.length} more alert${rest.length > 1 ? 's' : ''}`, text },
          display.surface,
        ),
      );
    }

    for (const spec of shown)
      if (!isDeepStrictEqual(spec, display.screens.get(spec.name)?.spec)) display.putScreen(spec);
    for (const {
      spec: { name },
    } of display.screens.all()) {
      if (name.startsWith(ALERT_PREFIX) && !shown.some((spec) => spec.name === name))
        display.withdrawScreen(name);
    }
    if (!this.stopped) this.alarm.set(Math.min(...ranked.map(([, { endsAtMs }]) => endsAtMs)));
  }

  snapshot(): SavedAlert[] {
    const { clock } = this.context;
    return [...this.firing].map(([id, { endsAtMs, ...alert }]) => {
      return { id, ...alert, expiresAt: Math.round((clock.wall() - clock.now() + endsAtMs) / 1000) };
    });
  }

  stop(): void {
    this.stopped = true;
    this.alarm.set(Infinity);
  }
}

/** A copy, so that it does not keep a large body in memory. */
export function shortened(text: string, length: number): string {
  const chars = Array.from(text.slice(0, 2 * length + 2));
  return chars.length > length ? `${chars.slice(0, length - 3).join('')}...` : chars.join('');
}
