import type { Clock } from '../../drivers/clock.js';

/** Lines are withheld from this long before a PIN may be typed until this long after. */
export const MARGIN_MS = 3000;

/** What the keypads that concern one bus are doing. */
export interface Typing {
  /** A PIN prompt is open or waiting, or the rest of a PIN is being dropped. */
  mayBePin: boolean;
  /** A key is down, or keys may be waiting in a board that is out of reach. */
  isUnfinished: boolean;
}

/**
 * Keeps a PIN out of one bus's trace. Even the number and the timing of transfers can tell keys apart, so lines are
 * left out whole. Each waits here first, because a key is on the bus before anyone knows what it belongs to.
 */
export class TraceGate<Line> {
  private waiting: { line: Line; atMs: number }[] = [];
  /** Infinity while the PIN lasts. Undefined while lines pass. */
  private shutUntilMs: number | undefined;

  constructor(
    private readonly clock: Clock,
    private readonly out: { line(line: Line): void; shut(): void },
  ) {}

  /** `look` has nothing to do until the next line. */
  get isIdle(): boolean {
    return this.waiting.length === 0 && this.shutUntilMs === undefined;
  }

  get isShut(): boolean {
    return this.shutUntilMs !== undefined;
  }

  add(line: Line): void {
    if (!this.isShut) this.waiting.push({ line, atMs: this.clock.now() });
  }

  /** Call before each `add`, when a prompt changes, and now and then. */
  look({ mayBePin, isUnfinished }: Typing): void {
    const nowMs = this.clock.now();
    // The last digit may be held for long, and its release names it.
    if (mayBePin || (this.isShut && isUnfinished)) {
      if (!this.isShut) this.out.shut();
      this.waiting = [];
      this.shutUntilMs = Infinity;
    } else if (this.shutUntilMs === Infinity) this.shutUntilMs = nowMs + MARGIN_MS;
    else if (nowMs >= (this.shutUntilMs ?? Infinity)) this.shutUntilMs = undefined;
    this.release(nowMs - MARGIN_MS);
  }

  /** Writes the lines from before then. */
  release(beforeMs: number): void {
    const due = this.waiting.findIndex(({ atMs }) => atMs > beforeMs);
    for (const { line } of this.waiting.splice(0, due < 0 ? Infinity : due)) this.out.line(line);
  }
}
