import type { Clock } from '../../drivers/clock.js';
import { Alarm } from '../util/alarm.js';

export interface Task {
  /** Infinity while there is nothing to do. */
  dueAtMs(): number;
  run(): Promise<void>;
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
    let soonestMs = Infinity;
    for (const [index, task] of this.tasks.entries()) {
      const dueAtMs = task.dueAtMs();
      if (dueAtMs <= nowMs) {
        this.tasks.push(...this.tasks.splice(index, 1));
        this.running = this.perform(task);
        return;
      }
      soonestMs = Math.min(soonestMs, dueAtMs);
    }
    this.alarm.set(soonestMs);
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
