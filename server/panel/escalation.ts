import { BusError, type BusErrorCode } from '../../drivers/bus/error.js';
import type { Tally } from '../../drivers/bus/retry.js';
import type { Clock } from '../../drivers/clock.js';

/** The other errors, such as a missing bus or permission, will not go away by themselves. */
const NOISE: readonly BusErrorCode[] = ['no-answer', 'bad-answer', 'bus-error', 'bus-stuck'];

/** An attempt that fails within so few transfers is futile. */
const FEW_TRANSFERS = 5;
/** A device is offline after this many futile attempts in a row, over at least this time. */
const FUTILE_ATTEMPTS = 4;
const FUTILE_MS = 700;
/** Or when every attempt has failed, however far it got, for this long. */
const LONGEST_STREAK_MS = 60_000;

const PAUSE_MS = 50;
const FIRST_RETRY_MS = 100;
const LONGEST_RETRY_MS = 2000;

export interface Verdict {
  offline: boolean;
  /** Until the next attempt. */
  waitMs: number;
}

/**
 * Tells noise from an outage, for one device. Noise stops each attempt to recover somewhere else, while a
 * pulled cable stops it at once and a missing chip at the same transfer every time.
 */
export class Escalation {
  private streak: { sinceMs: number; futileSinceMs: number; futile: number; reach: number } | undefined;
  private passedAtFailure = 0;
  /** Undefined unless the device is offline. */
  private retryMs: number | undefined;

  constructor(
    private readonly clock: Clock,
    private readonly tally: Tally,
  ) {}

  recovered(): void {
    this.streak = this.retryMs = undefined;
  }

  failed(error: unknown): Verdict {
    if (this.retryMs === undefined && error instanceof BusError && NOISE.includes(error.code)) {
      const waitMs = error.lasting ? undefined : this.countFailure();
      if (waitMs !== undefined) return { offline: false, waitMs };
    }
    this.retryMs = this.retryMs === undefined ? FIRST_RETRY_MS : Math.min(this.retryMs * 2, LONGEST_RETRY_MS);
    return { offline: true, waitMs: this.retryMs };
  }

  /** Counts a failed attempt. Gives the wait before the next, or undefined if it is time to give up. */
  private countFailure(): number | undefined {
    const nowMs = this.clock.now();
    const reach = this.tally.passed - this.passedAtFailure;
    this.passedAtFailure = this.tally.passed;
    const { streak } = this;
    const sinceMs = streak?.sinceMs ?? nowMs;
    if (nowMs - sinceMs >= LONGEST_STREAK_MS) return undefined;
    if (!streak || (reach >= FEW_TRANSFERS && reach !== streak.reach)) {
      this.streak = { sinceMs, futileSinceMs: nowMs, futile: 1, reach };
      return 0;
    }
    streak.reach = reach;
    const givesUp = ++streak.futile >= FUTILE_ATTEMPTS && nowMs - streak.futileSinceMs >= FUTILE_MS;
    return givesUp ? undefined : PAUSE_MS;
  }
}
