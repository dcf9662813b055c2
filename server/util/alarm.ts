import type { Clock, Timer } from '../../drivers/clock.js';

/** One timer that can be moved. */
export class Alarm {
  private timer: Timer | undefined;
  private atMs = Infinity;

  constructor(
    private readonly clock: Clock,
    private readonly ring: () => void,
  ) {}

  /** On the clock's `now` scale. Infinity turns it off. */
  set(atMs: number): void {
    if (atMs === this.atMs) return;
    this.timer?.cancel();
    this.timer = undefined;
    this.atMs = atMs;
    if (atMs === Infinity) return;
    this.timer = this.clock.after(atMs - this.clock.now(), () => {
      this.atMs = Infinity;
      this.ring();
    });
  }
}

/** Waits for `work` to settle, but for no longer than `ms`. */
export function atMost(clock: Clock, ms: number, work: Promise<unknown>): Promise<void> {
  return new Promise((resolve) => {
    const timer = clock.after(ms, resolve);
    const done = (): void => {
      timer.cancel();
      resolve();
    };
    work.then(done, done);
  });
}
