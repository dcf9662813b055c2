import type { Clock } from '../../drivers/clock.js';

const settle = () => new Promise((resolve) => setImmediate(resolve));
/** Node runs its next tick once no promise has work left, and gives input and output no turn before it. */
const settlePromises = () => new Promise((resolve) => process.nextTick(resolve));

/** A clock that moves only when a test moves it. */
export class TestClock implements Clock {
  wallStart = Date.UTC(2026, 0, 15, 12, 0, 0);
  private time = 0;
  private timers: { at: number; callback: () => void }[] = [];

  get pendingTimers() {
    return this.timers.length;
  }

  now() {
    return this.time;
  }

  wall() {
    return this.wallStart + this.time;
  }

  after(ms: number, callback: () => void) {
    // The extra nanosecond keeps rounding from ever making a timer early.
    const timer = { at: this.time + Math.max(ms, 0) + 1e-6, callback };
    this.timers.splice(this.timers.findLastIndex((other) => other.at <= timer.at) + 1, 0, timer);
    return {
      cancel: () => {
        const index = this.timers.indexOf(timer);
        if (index >= 0) this.timers.splice(index, 1);
      },
    };
  }

  /** Runs every timer in the next `ms`, and all the promise work that each starts. */
  async advance(ms: number) {
    const end = this.time + ms + 1e-3;
    await settle();
    while (this.timers.length > 0 && this.timers[0].at <= end) await this.fireNext();
    this.time = end;
  }

  /** `advance`, several times as fast, for when nothing waits for real input or output. */
  async fastForward(ms: number) {
    const end = this.time + ms + 1e-3;
    await settle();
    while (this.timers.length > 0 && this.timers[0].at <= end) await this.fireNext(settlePromises);
    this.time = end;
  }

  /**
   * Moves time until `work` settles, and gives its result. Fails after `limitMs` of clock time. Work that
   * needs several turns of the event loop between timers names them, or time would run ahead of it.
   */
  async run<T>(work: Promise<T>, limitMs = 600_000, turns = 0): Promise<T> {
    let done = false;
    work.then(
      () => (done = true),
      () => (done = true),
    );
    await this.until(() => done, limitMs, turns);
    return work;
  }

  /** Moves time until `condition` holds. Fails after `limitMs` of clock time. */
  async until(condition: () => boolean, limitMs = 600_000, turns = 0) {
    const end = this.time + limitMs;
    await settle();
    for (;;) {
      for (let turn = 0; turn < turns; turn++) await settle();
      if (condition()) return;
      if (this.timers.length === 0) await settle();
      else if (this.timers[0].at > end) throw new Error(`still waiting after ${limitMs} ms of clock time`);
      else await this.fireNext();
    }
  }

  private fireNext(then = settle) {
    const [timer] = this.timers.splice(0, 1);
    this.time = Math.max(this.time, timer.at);
    timer.callback();
    return then();
  }
}
