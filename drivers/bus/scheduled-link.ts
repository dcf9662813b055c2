import { sleep, type Clock } from '../clock.js';
import type { Tally } from './retry.js';

/** What the links of a bus with several devices share: a place in its queue, and the device's own busy time. */
export abstract class ScheduledLink {
  readonly tally: Tally = { passed: 0, failed: 0 };
  protected urgent = false;
  protected readyAtMs = -Infinity;

  constructor(protected readonly clock: Clock) {}

  /** The transfers of `work` go ahead of other displays' painting. */
  async urgently(work: () => Promise<void>): Promise<void> {
    this.urgent = true;
    try {
      await work();
    } finally {
      this.urgent = false;
    }
  }

  /** Resolves when the device has had its last delay. */
  settled(): Promise<void> {
    return sleep(this.clock, this.readyAtMs - this.clock.now());
  }
}
