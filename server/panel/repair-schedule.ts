import type { Tally } from '../../drivers/bus/retry.js';
import type { Clock } from '../../drivers/clock.js';
import type { Painter } from './painter.js';

/** A failed transfer may have been a loss of power. An extra pass follows, once the board has had time to start. */
const EXTRA_AFTER_MS = 500;
/** On a bus that is always noisy, extra passes start no more often than this. */
const EXTRA_EVERY_MS = 5000;

/** Paces the repair passes of one panel. */
export class RepairSchedule {
  private nextAtMs = Infinity;
  private pass: { steps: AsyncGenerator<number, void>; startedMs: number } | undefined;
  private extraAtMs = Infinity;
  private lastExtraMs = -Infinity;
  private failures = 0;

  constructor(
    private readonly painter: Painter,
    private readonly repairMs: number,
    private readonly clock: Clock,
    private readonly tally: Tally,
  ) {}

  get dueAtMs(): number {
    if (this.tally.failed > this.failures) {
      this.failures = this.tally.failed;
      const atMs = Math.max(this.clock.now() + EXTRA_AFTER_MS, this.lastExtraMs + EXTRA_EVERY_MS);
      this.extraAtMs = Math.min(this.extraAtMs, atMs);
    }
    return this.pass ? this.nextAtMs : Math.min(this.nextAtMs, this.extraAtMs);
  }

  /** Drops a pass that is under way, and counts the interval from `fromMs`. */
  restart(fromMs = this.clock.now()): void {
    this.pass = undefined;
    // Damage that a pass has just missed lasts until the end of the next, so passes start twice an interval.
    this.nextAtMs = this.repairMs > 0 ? fromMs + this.repairMs / 2 : Infinity;
  }

  /** A step writes at most `cells` cells. */
  async step(cells: number): Promise<void> {
    const pass = (this.pass ??= this.begin(cells));
    const { done, value } = await pass.steps.next();
    const nowMs = this.clock.now();
    if (!done) {
      this.nextAtMs = nowMs + value;
      return;
    }
    this.restart(pass.startedMs);
    // A pass hides the cursor, which must show for at least as long again.
    if (this.painter.hasCursor) this.nextAtMs = Math.max(this.nextAtMs, 2 * nowMs - pass.startedMs);
  }

  private begin(cells: number): NonNullable<RepairSchedule['pass']> {
    const startedMs = this.clock.now();
    if (this.extraAtMs <= startedMs) {
      this.lastExtraMs = startedMs;
      this.extraAtMs = Infinity;
    }
    return { steps: this.painter.repair(cells), startedMs };
  }
}
