import type { Clock } from '../../drivers/clock.js';
import type { Painter } from './painter.js';

/** Paces the repair passes of one panel. */
export class Healer {
  dueAtMs = Infinity;
  private pass: { steps: AsyncGenerator<number, void>; startedMs: number } | undefined;

  constructor(
    private readonly painter: Painter,
    private readonly repairMs: number,
    private readonly clock: Clock,
  ) {}

  /** Drops a pass that is under way, and counts the interval from `fromMs`. */
  restart(fromMs = this.clock.now()): void {
    this.pass = undefined;
    // A fault just behind one pass waits for the end of the next, so each gets half the interval.
    this.dueAtMs = this.repairMs > 0 ? fromMs + this.repairMs / 2 : Infinity;
  }

  async step(): Promise<void> {
    const pass = (this.pass ??= { steps: this.painter.repair(), startedMs: this.clock.now() });
    const { done, value } = await pass.steps.next();
    if (done) this.restart(pass.startedMs);
    else this.dueAtMs = this.clock.now() + value;
  }
}
