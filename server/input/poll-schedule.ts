import type { Clock } from '../../drivers/clock.js';
import type { InterruptLine } from './interrupt-line.js';

/** Beside an interrupt line, slow polls still find a pulled cable, a chip that has reset, and a line that is cut. */
const SLOW_POLL_MS = 1000;
/** How late a poll may get before it interrupts a single frame of its own board. */
const LATE_MS = 100;
/** A poll that is this late has stalled: no painting takes so long. */
const STALLED_MS = 1000;

/** When a keypad is next to be polled. */
export class PollSchedule {
  dueAtMs = 0;
  /** Nothing is happening, and the interrupt line will say when that changes. */
  resting = false;
  /** The line has fallen since the last poll began. */
  private called = false;
  private endedMs = -Infinity;

  constructor(
    private readonly pollMs: number,
    private readonly line: InterruptLine | undefined,
    private readonly clock: Clock,
  ) {}

  get stalled(): boolean {
    return this.clock.now() > this.dueAtMs + STALLED_MS;
  }

  get isLate(): boolean {
    return this.called || this.clock.now() >= this.dueAtMs + LATE_MS;
  }

  /** A short piece of other work would make the poll late, and would not start straight after the last one. */
  get isNear(): boolean {
    const nowMs = this.clock.now();
    return this.called || nowMs >= Math.max(this.dueAtMs - Math.min(this.pollMs / 2, 10), this.endedMs + 1);
  }

  call(): void {
    this.called = true;
    this.dueWithin(0);
  }

  dueWithin(ms: number): void {
    this.resting = false;
    this.dueAtMs = Math.min(this.dueAtMs, this.clock.now() + ms);
  }

  started(): void {
    this.called = false;
  }

  ended(startedMs: number, isKeyDown: boolean): void {
    this.resting = this.line?.polled(isKeyDown) ?? false;
    const pauseMs = this.resting ? Math.max(this.pollMs, SLOW_POLL_MS) : this.pollMs;
    this.endedMs = this.clock.now();
    this.dueAtMs = this.called ? this.endedMs : Math.max(startedMs + pauseMs, this.endedMs);
  }
}
