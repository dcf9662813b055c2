import type { Clock } from '../../drivers/clock.js';

const PAUSE_MS = 1500;

/** Someone whose PIN prompt has vanished goes on typing. This drops their keys until they pause. */
export class PinGuard {
  /** Infinity: until the glass has been painted, and then for a pause. */
  private untilMs = -Infinity;

  constructor(private readonly clock: Clock) {}

  raise(): void {
    this.untilMs = Math.max(this.untilMs, this.clock.now() + PAUSE_MS);
  }

  /** For a board that is out of reach: its glass still asks for the PIN, and its buffer may hold it. */
  raiseUntilPainted(): void {
    this.untilMs = Infinity;
  }

  painted(): void {
    if (this.untilMs === Infinity) this.untilMs = this.clock.now() + PAUSE_MS;
  }

  get raised(): boolean {
    return this.clock.now() < this.untilMs;
  }
}
