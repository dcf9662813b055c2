import type { Clock } from '../../drivers/clock.js';
import { Alarm } from '../util/alarm.js';

export interface Task {
  /** Infinity while there is nothing to do. */
  dueAtMs(): number;
  run(): Promise<void>;
  /** When it is due, it goes ahead of the others, but never twice in a row. */
  urgent?: boolean;
}

/** Runs one task at a time. Of those that are due, the one that ran longest ago goes first, so none starves. */
export class TaskLoop {
  private readonly alarm: Alarm;
  private running: Promise<void> | undefined;
  private stopped = false;

  constructor(
    private readonly clock: Clock,
    private readonly tasks: Task[],
    private readonly onError: (error: unknown) => void,
  ) {
    this.alarm = new Alarm(clock, () => {
      this.wake();
    });
  }

  /** Call whenever a task may have become due. */
  wake(): void {
    if (this.running || this.stopped) return;
    const nowMs = this.clock.now();
    const { tasks } = this;
    let soonestMs = Infinity;
    let next: Task | undefined;
    for (const task of tasks) {
      const dueAtMs = task.dueAtMs();
      soonestMs = Math.min(soonestMs, dueAtMs);
      if (dueAtMs <= nowMs && (!next || (task.urgent && task !== tasks.at(-1)))) next = task;
    }
    if (!next) {
      this.alarm.set(soonestMs);
      return;
    }
    if (next !== tasks.at(-1)) tasks.push(...tasks.splice(tasks.indexOf(next), 1));
    this.running = this.perform(next);
  }

  /** Resolves when the running task is over. */
  async stop(): Promise<void> {
    this.stopped = true;
    this.alarm.set(Infinity);
    await this.running;
  }

  private async perform(task: Task): Promise<void> {
    try {
      // The caller finishes first, so that a burst of synchronous writes is painted as one.
      await Promise.resolve();
      if (task.dueAtMs() !== Infinity) await task.run();
    } catch (error) {
      this.onError(error);
    }
    this.running = undefined;
    this.wake();
  }
}
