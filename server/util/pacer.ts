/** The share of one core that such drawing may take. */
const SHARE = 0.03;
/** Work that may be done ahead of that share, so that one slow frame does not stall a marquee. */
const BURST_MS = 30;

/** Spaces out the drawing that no request waits for: by the frame rate, and by the time that it takes. */
export class Pacer {
  /** When the work so far will have been no more than its share. */
  private paidAtMs = -Infinity;
  private startedMs = -Infinity;

  constructor(private readonly frameMs: number) {}

  record(startMs: number, endMs: number): void {
    this.startedMs = startMs;
    this.paidAtMs = Math.max(this.paidAtMs, startMs) + (endMs - startMs) / SHARE;
  }

  /** When to draw something that moves at `dueMs`. */
  nextFrame(dueMs: number): number {
    return this.affordable(Math.max(dueMs, this.startedMs + this.frameMs));
  }

  /** The same for a change that happens once, and so need not wait for the frame rate. */
  affordable(dueMs: number): number {
    return Math.max(dueMs, this.paidAtMs - BURST_MS / SHARE);
  }
}
