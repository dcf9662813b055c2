import type { Clock } from '../../drivers/clock.js';
import type { KeyChange } from '../../drivers/driver.js';
import type { Connection } from '../buses.js';

/** How late a poll may get before it interrupts the painting of its own board. */
const PATIENCE_MS = 100;

/** A poll that is this late has stalled: no painting takes so long. */
const STALLED_MS = 1000;

/** Paces the key polls of one board. */
export class Poller {
  dueAtMs = 0;
  private started = false;

  constructor(
    private readonly connection: Connection,
    private readonly pollMs: number,
    private readonly clock: Clock,
    private readonly report: (change: KeyChange) => void,
  ) {}

  get stalled(): boolean {
    return this.clock.now() > this.dueAtMs + STALLED_MS;
  }

  async poll(): Promise<void> {
    const { driver, link } = this.connection;
    // The first poll finds presses from before start-up, which nobody is waiting for any more.
    const report = (change: KeyChange): void => {
      if (this.started) this.report(change);
    };
    const startedMs = this.clock.now();
    const poll = async (): Promise<void> => driver.keypad?.poll(report);
    await ('urgently' in link ? link.urgently(poll) : poll());
    this.started = true;
    this.dueAtMs = Math.max(startedMs + this.pollMs, this.clock.now());
  }

  readonly pollIfLate = async (): Promise<void> => {
    if (this.clock.now() >= this.dueAtMs + PATIENCE_MS) await this.poll();
  };
}
