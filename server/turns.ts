import type { Clock } from '../drivers/clock.js';

/** The work for clients in one turn of the event loop. The task that passes it is finished. */
const SLICE_MS = 8;
/** Stands for what surrounds a task and is not measured, such as parsing and sending. */
const OVERHEAD_MS = 0.02;
/** Turns that follow a full slice. A new connection needs that many to be accepted and read. */
const LISTENING_TURNS = 2;
/** Until it has run, a task's cost is guessed from its size. */
const BYTES_PER_MS = 4096;
/** A waiting task lets cheaper ones go first, for this many times its own cost. */
const PATIENCE = 100;

/** A connection, or whatever else sends tasks that must run in order. */
export interface Source {
  /** It reads no more while its tasks wait, which bounds their number. */
  pause(): void;
  resume(): void;
}

interface Task {
  work(): void;
  bytes: number;
}

interface Backlog {
  tasks: Task[];
  dueMs: number;
}

/**
 * Shares the event loop among clients. A task runs at once while this turn has time left. Otherwise it waits,
 * and the clients with the cheapest work go first.
 */
export class Turns {
  private readonly backlogs = new Map<Source, Backlog>();
  private readonly lastCostMs = new WeakMap<Source, number>();
  private running: { source: Source; startMs: number } | undefined;
  private spentMs = 0;
  private listening = 0;
  private scheduled = false;

  constructor(private readonly clock: Clock) {}

  /** `work` must not throw. Work that a task starts for its own source is part of that task. */
  run(source: Source, work: () => void, bytes = 0): void {
    const backlog = this.backlogs.get(source);
    if (this.running?.source === source) work();
    else if (backlog) backlog.tasks.push({ work, bytes });
    else if (this.running || this.isFull) this.putFirst(source, { work, bytes });
    else this.execute(source, work);
  }

  /** Runs long work that may stop at each `yield`. The source's later tasks wait for it. */
  finish<Result>(source: Source, steps: Iterator<unknown, Result>): Result | Promise<Result> {
    while (this.running?.source === source) {
      const step = steps.next();
      if (step.done) return step.value;
      this.spentMs += OVERHEAD_MS;
      if (this.isFull) break;
    }
    return new Promise<Result>((resolve) => {
      const work = (): void => {
        // The inner promise turns what a step throws into a rejection.
        resolve(
          new Promise((settle) => {
            settle(this.finish(source, steps));
          }),
        );
      };
      this.putFirst(source, { work, bytes: 0 });
    });
  }

  private get isFull(): boolean {
    const runningMs = this.running ? this.clock.now() - this.running.startMs : 0;
    return this.listening > 0 || this.spentMs + runningMs >= SLICE_MS;
  }

  private putFirst(source: Source, task: Task): void {
    const backlog = this.backlogs.get(source);
    if (backlog) backlog.tasks.unshift(task);
    else {
      this.backlogs.set(source, { tasks: [task], dueMs: this.dueMs(source, task) });
      source.pause();
    }
    this.schedule();
  }

  private dueMs(source: Source, { bytes }: Task): number {
    return this.clock.now() + PATIENCE * Math.max(this.lastCostMs.get(source) ?? 0, bytes / BYTES_PER_MS);
  }

  private execute(source: Source, work: () => void): void {
    const startMs = this.clock.now();
    this.running = { source, startMs };
    this.schedule();
    try {
      work();
    } finally {
      this.running = undefined;
      const costMs = this.clock.now() - startMs + OVERHEAD_MS;
      this.spentMs += costMs;
      this.lastCostMs.set(source, costMs);
    }
  }

  private schedule(): void {
    if (!this.scheduled) setImmediate(this.endTurn);
    this.scheduled = true;
  }

  private readonly endTurn = (): void => {
    this.scheduled = false;
    this.listening = this.spentMs >= SLICE_MS ? LISTENING_TURNS : Math.max(0, this.listening - 1);
    this.spentMs = 0;
    if (this.listening > 0) this.schedule();
    else this.runEarliest();
  };

  /** Only one, so that what it leaves to promises and ticks is done before the next. */
  private runEarliest(): void {
    let earliest: [Source, Backlog] | undefined;
    for (const entry of this.backlogs) if (!earliest || entry[1].dueMs < earliest[1].dueMs) earliest = entry;
    if (!earliest) return;
    const [source, backlog] = earliest;
    this.execute(source, () => backlog.tasks.shift()?.work());
    const [next] = backlog.tasks;
    if (next) backlog.dueMs = this.dueMs(source, next);
    else {
      this.backlogs.delete(source);
      source.resume();
    }
  }
}
