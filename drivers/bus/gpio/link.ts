import type { Clock } from '../../clock.js';
import type { Link } from '../bus.js';
import { ScheduledLink } from '../scheduled-link.js';
import type { Scheduler } from '../scheduler.js';
import { holdUsOf, type GpioTransport, type LineRequest, type Lines } from './transport.js';

/** How long the steps of one burst may hold the event loop. */
const BURST_US = 1000;
/** What is allowed for one ioctl. */
const CALL_US = 5;

/** A driver's end of a GPIO chip. */
export class GpioLink extends ScheduledLink implements Link {
  private readonly held: Lines[] = [];

  constructor(
    private readonly scheduler: Scheduler,
    private readonly transport: GpioTransport,
    clock: Clock,
  ) {
    super(clock);
  }

  /** Takes lines until `release`. Those of a chip that has gone stay dead, so `init` releases and asks again. */
  async request(request: LineRequest): Promise<Lines> {
    let granting: Promise<Lines> | undefined;
    try {
      const lines = await this.turn(0, () => (granting = this.transport.request(request)));
      this.held.push(lines);
      return lines;
    } catch (error) {
      // The first request loads koffi, and on a busy Pi the scheduler may give up on it before it succeeds.
      granting
        ?.then((lines) => {
          lines.close();
        })
        .catch(() => undefined);
      throw error;
    }
  }

  release(): void {
    for (const lines of this.held.splice(0)) lines.close();
  }

  /**
   * Runs steps, each made by `step`, in bursts of about a millisecond. So any hold may last longer than asked, and
   * none is shorter. The next call starts no sooner than `busyMs` after this one: use that for long waits.
   */
  async write(lines: Lines, steps: readonly number[], busyMs = 0): Promise<void> {
    try {
      for (const burst of burstsOf(steps))
        await this.turn(burst.length, () => this.transport.write(lines, burst));
    } finally {
      this.readyAtMs = this.clock.now() + busyMs;
    }
  }

  read(lines: Lines): Promise<number> {
    return this.turn(1, () => this.transport.read(lines));
  }

  /** Gives the levels of `inputs` after each step. It takes one turn, so keep the steps under a millisecond. */
  sample(outputs: Lines, steps: readonly number[], inputs: Lines): Promise<number[]> {
    return this.turn(2 * steps.length, () => this.transport.sample(outputs, steps, inputs));
  }

  /** Pins do not move. */
  locate(): Promise<void> {
    return Promise.resolve();
  }

  async close(): Promise<void> {
    await this.settled();
    this.release();
  }

  /** The bus's statistics count each ioctl as a byte. */
  private async turn<T>(calls: number, work: () => Promise<T>): Promise<T> {
    if (this.readyAtMs > this.clock.now()) await this.settled();
    this.scheduler.count(calls);
    try {
      const result = await this.scheduler.run({ urgent: this.urgent, wireMs: BURST_US / 1000 }, work);
      this.tally.passed++;
      return result;
    } catch (error) {
      this.tally.failed++;
      throw error;
    }
  }
}

function* burstsOf(steps: readonly number[]): Generator<Uint32Array> {
  let start = 0;
  let spentUs = 0;
  for (const [index, packed] of steps.entries()) {
    spentUs += CALL_US + holdUsOf(packed);
    if (spentUs < BURST_US && index < steps.length - 1) continue;
    yield Uint32Array.from(steps.slice(start, index + 1));
    start = index + 1;
    spentUs = 0;
  }
}
