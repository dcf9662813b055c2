import type { Clock } from '../../drivers/clock.js';
import { Alarm } from '../util/alarm.js';

export interface Duty {
  /** Infinity while there is nothing to do. */
  dueAtMs(): number;
  run(): Promise<void>;
}

/** Runs one duty at a time. Of those that are due, the one that ran longest ago goes first, so none starves. */
export class Rota {
  private readonly alarm: Alarm;
  private running: Promise<void> | undefined;
  private stopped = false;

  constructor(
    private readonly clock: Clock,
    private readonly duties: Duty[],
    private readonly onError: (error: unknown) => void,
  ) {
    this.alarm = new Alarm(clock, () => {
      this.wake();
    });
  }

  /** Call whenever a duty may have become due. */
  wake(): void {
    if (this.running || this.stopped) return;
    const nowMs = this.clock.now();
    let soonestMs = Infinity;
    for (const [index, duty] of this.duties.entries()) {
      const dueAtMs = duty.dueAtMs();
      if (dueAtMs <= nowMs) {
        this.duties.push(...this.duties.splice(index, 1));
        this.running = this.perform(duty);
        return;
      }
      soonestMs = Math.min(soonestMs, dueAtMs);
    }
    this.alarm.set(soonestMs);
  }

  /** Resolves when the duty in hand is over. */
  async stop(): Promise<void> {
    this.stopped = true;
    this.alarm.set(Infinity);
    await this.running;
  }

  private async perform(duty: Duty): Promise<void> {
    try {
      // The caller finishes first, so that a burst of synchronous writes is painted as one.
      await Promise.resolve();
      if (duty.dueAtMs() !== Infinity) await duty.run();
    } catch (error) {
      this.onError(error);
    }
    this.running = undefined;
    this.wake();
  }
}
