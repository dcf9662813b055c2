import type { Clock } from '../../clock.js';
import type { Link } from '../bus.js';
import type { Tally } from '../retry.js';
import { Scheduler } from '../scheduler.js';
import type { Controls, EvdevTransport, InputListener } from './transport.js';
import { recordBytes } from './uapi.js';

/** An input device. Nothing is written to it, so it has no delays and no turns to wait for. */
export class EvdevLink implements Link {
  readonly scheduler: Scheduler;
  readonly tally: Tally = { passed: 0, failed: 0 };
  private closed = false;

  constructor(
    device: string,
    private readonly transport: EvdevTransport,
    clock: Clock,
  ) {
    this.scheduler = new Scheduler(device, clock);
  }

  /** Opens the device afresh, which is how one that was unplugged is found again. */
  async open(listener: InputListener): Promise<Controls> {
    const { scheduler, tally, transport } = this;
    const counted: InputListener = {
      events(events) {
        scheduler.count(events.length * recordBytes());
        tally.passed++;
        listener.events(events);
      },
      failed(error) {
        scheduler.stats.errors++;
        tally.failed++;
        listener.failed(error);
      },
    };
    const controls = await scheduler.run({ urgent: false, wireMs: 0 }, () => transport.open(counted));
    if (this.closed) transport.close();
    return controls;
  }

  locate(): Promise<void> {
    return Promise.resolve();
  }

  urgently(work: () => Promise<void>): Promise<void> {
    return work();
  }

  settled(): Promise<void> {
    return Promise.resolve();
  }

  close(): Promise<void> {
    this.closed = true;
    this.transport.close();
    return Promise.resolve();
  }
}
