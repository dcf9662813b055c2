import type { Clock } from '../../drivers/clock.js';

/** The work for clients in one turn of the event loop. The task that passes it is finished. */
const SLICE_MS = 8;
/** A key takes up to a dozen turns to read, and a keypad without a buffer loses it if they outlast the press. */
const SLICE_BESIDE_KEYS_MS = 0.5;
/** Stands for what surrounds a task and is not measured, such as parsing and sending. */
const OVERHEAD_MS = 0.004;
/** A garbage collection can fall into any task, and should not put a light one far behind. */
const MOST_CHARGED_MS = 2 * SLICE_MS;
/** Further waiting tasks that a turn may take. A turn for each would slow down a flood of small ones. */
const BATCH = 32;
/** Turns that follow a full slice. A new connection needs that many to be accepted and read. */
const LISTENING_TURNS = 2;

/** A connection, or whatever else sends tasks that must run in order. */
export interface Source {
  /** It reads no more while its tasks wait, which bounds their number. */
  pause(): void;
  resume(): void;
}

interface Task {
  kind: string;
  work: () => void;
}

/**
 * Shares the event loop among clients. A task runs at once while this turn has time left. Otherwise it waits in
 * a fair queue: each kind of task, such as one route of one display, gets an equal share of the time. So many
 * connections that do the same slow thing count as one.
 */
export class Turns {
  /** Turns are kept short while there is a keypad to read. */
  hasKeypads = false;
  private readonly backlogs = new Map<Source, Task[]>();
  /** How far each kind is ahead of its share. */
  private readonly aheadMs = new Map<string, number>();
  private running: { source: Source; kind: string; startMs: number } | undefined;
  private spentMs = 0;
  private listening = 0;
  private scheduled = false;

  constructor(private readonly clock: Clock) {}

  /** `work` must not throw. While nobody waits, what a task starts for its own source is part of that task. */
  run(source: Source, kind: string, work: () => void): void {
    const backlog = this.backlogs.get(source);
    if (this.running?.source === source && this.backlogs.size === 0) {
      this.running.kind = kind;
      work();
    } else if (backlog) backlog.push({ kind, work });
    else if (this.running || this.isFull || this.isAhead(kind)) this.putFirst(source, { kind, work });
    else this.execute(source, kind, work);
  }

  /** Runs long work that may stop at each `yield`. The source's later tasks wait for it. */
  finish<Result>(source: Source, steps: Iterator<unknown, Result>): Result | Promise<Result> {
    while (this.running?.source === source) {
      const step = steps.next();
      if (step.done) return step.value;
      this.spentMs += OVERHEAD_MS;
      if (this.isFull) break;
    }
    return new Promise<Result>((resolve, reject) => {
      const work = (): void => {
        try {
          resolve(this.finish(source, steps));
        } catch (error) {
          reject(error instanceof Error ? error : new Error(String(error)));
        }
      };
      this.putFirst(source, { kind: this.running?.kind ?? '', work });
    });
  }

  private get sliceMs(): number {
    return this.hasKeypads ? SLICE_BESIDE_KEYS_MS : SLICE_MS;
  }

  private get isFull(): boolean {
    const runningMs = this.running ? this.clock.now() - this.running.startMs : 0;
    return this.listening > 0 || this.spentMs + runningMs >= this.sliceMs;
  }

  private isAhead(kind: string): boolean {
    return this.backlogs.size > 0 && (this.aheadMs.get(kind) ?? 0) >= SLICE_MS;
  }

  private putFirst(source: Source, task: Task): void {
    const backlog = this.backlogs.get(source);
    if (backlog) backlog.unshift(task);
    else {
      this.backlogs.set(source, [task]);
      source.pause();
    }
    this.schedule();
  }

  private execute(source: Source, kind: string, work: () => void): void {
    const running = (this.running = { source, kind, startMs: this.clock.now() });
    this.schedule();
    try {
      work();
    } finally {
      this.running = undefined;
      const costMs = this.clock.now() - running.startMs + OVERHEAD_MS;
      this.spentMs += costMs;
      if (this.backlogs.size > 0 || this.isFull)
        this.aheadMs.set(
          running.kind,
          (this.aheadMs.get(running.kind) ?? 0) + Math.min(costMs, MOST_CHARGED_MS),
        );
    }
  }

  private schedule(): void {
    if (!this.scheduled) setImmediate(this.endTurn);
    this.scheduled = true;
  }

  private readonly endTurn = (): void => {
    this.scheduled = false;
    this.listening = this.spentMs >= this.sliceMs ? LISTENING_TURNS : Math.max(0, this.listening - 1);
    this.spentMs = 0;
    if (this.listening > 0) this.schedule();
    else {
      this.runNext();
      for (let count = 0; count < BATCH && this.backlogs.size > 0; count++) setImmediate(this.runIfRoom);
    }
  };

  private readonly runIfRoom = (): void => {
    if (this.backlogs.size > 0 && !this.isFull) this.runNext();
  };

  /** Runs only one task, so that the promises it has started are settled before the next task. */
  private runNext(): void {
    let [next, leastMs] = [undefined as [Source, Task[]] | undefined, Infinity];
    for (const entry of this.backlogs) {
      const aheadMs = this.aheadMs.get(entry[1][0]?.kind ?? '') ?? 0;
      if (aheadMs < leastMs) [next, leastMs] = [entry, aheadMs];
      if (leastMs === 0) break;
    }
    for (const [kind, aheadMs] of leastMs > 0 ? this.aheadMs : []) {
      if (aheadMs > leastMs) this.aheadMs.set(kind, aheadMs - leastMs);
      else this.aheadMs.delete(kind);
    }
    const task = next?.[1].shift();
    if (!next || !task) return;
    const [source, backlog] = next;
    this.execute(source, task.kind, task.work);
    if (backlog.length > 0 && this.backlogs.size === 1) return;
    // It goes behind the others of its kind.
    this.backlogs.delete(source);
    if (backlog.length > 0) this.backlogs.set(source, backlog);
    else source.resume();
  }
}
