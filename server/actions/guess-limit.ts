const FIRST_WAIT_MS = 1000;
const LONGEST_WAIT_MS = 300_000;
/** Wrong guesses are forgotten after this long without one. */
const MEMORY_MS = 900_000;
/** A topic cannot say that a PIN was wrong, and a server may not, so all tries are limited too. */
const TRIES_A_MINUTE = 5;

/** Slows down the guessing of PINs at one display. The time is always an argument. */
export class GuessLimit {
  private wrong = { count: 0, atMs: -Infinity };
  private triesAtMs: number[] = [];

  /** How long until another PIN may be typed. */
  waitMs(nowMs: number): number {
    const { count, atMs } = this.wrong;
    const afterWrongMs = atMs + Math.min(FIRST_WAIT_MS * 2 ** (count - 1), LONGEST_WAIT_MS);
    const afterTriesMs = (this.triesAtMs.at(-TRIES_A_MINUTE) ?? -Infinity) + 60_000;
    return Math.max(0, afterWrongMs - nowMs, afterTriesMs - nowMs);
  }

  tried(wasRight: boolean, nowMs: number): void {
    this.triesAtMs = [...this.triesAtMs, nowMs].slice(-TRIES_A_MINUTE);
    const earlier = nowMs - this.wrong.atMs < MEMORY_MS ? this.wrong.count : 0;
    this.wrong = wasRight ? { count: 0, atMs: -Infinity } : { count: earlier + 1, atMs: nowMs };
  }
}
