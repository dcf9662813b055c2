import type { Clock } from '../../clock.js';

const HOLD_MS = 100;
/** The pause between two presses of one finger. */
const GAP_MS = 60;
/** A contact opens and closes this often while it bounces. */
const CHATTER_MS = 0.7;

/** Push buttons, and the finger that presses them. Each contact bounces as it closes and as it opens. */
export class EmulatedSwitches {
  bounceMs = 5;
  /** Keys that are down until they are taken out, beside those of `press`. */
  readonly held = new Set<number>();
  private presses: { code: number; downAtMs: number; upAtMs: number }[] = [];

  constructor(private readonly clock: Clock) {}

  /** Gives the times at which the contact will open or close. */
  press(code: number, holdMs = HOLD_MS): number[] {
    const nowMs = this.clock.now();
    const downAtMs = Math.max(nowMs, (this.presses.at(-1)?.upAtMs ?? -Infinity) + GAP_MS);
    this.presses = this.presses.filter(({ upAtMs }) => upAtMs + this.bounceMs > nowMs);
    this.presses.push({ code, downAtMs, upAtMs: downAtMs + holdMs });
    const bounces = Array.from({ length: Math.ceil(this.bounceMs / CHATTER_MS) }, (_, n) => n * CHATTER_MS);
    return [...bounces, this.bounceMs].flatMap((ms) => [downAtMs + ms, downAtMs + holdMs + ms]);
  }

  /** The keys whose contacts are closed at this moment. */
  closed(): number[] {
    const nowMs = this.clock.now();
    const pressed = this.presses.filter(({ downAtMs, upAtMs }) => {
      const sinceEdgeMs = nowMs - (nowMs < upAtMs ? downAtMs : upAtMs);
      const bounces = sinceEdgeMs < this.bounceMs && Math.floor(sinceEdgeMs / CHATTER_MS) % 2 === 1;
      return nowMs >= downAtMs && nowMs < upAtMs !== bounces;
    });
    return [...this.held, ...pressed.map(({ code }) => code)];
  }

  /** The pins that are low in a matrix without diodes: those driven low, and all that closed keys join to them. */
  lowPins(driven: Iterable<number>, rowPins: readonly number[], colPins: readonly number[]): Set<number> {
    const low = new Set(driven);
    const joins = this.closed().map((code) => [
      rowPins[Math.floor(code / colPins.length)],
      colPins[code % colPins.length],
    ]);
    // A set's loop also visits what is added during it.
    for (const pin of low) {
      for (const other of joins.filter((ends) => ends.includes(pin)).flat())
        if (other !== undefined) low.add(other);
    }
    return low;
  }
}
