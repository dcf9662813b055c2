import type { GpioLink } from '../../drivers/bus/gpio/link.js';
import type { Lines } from '../../drivers/bus/gpio/transport.js';
import type { Clock } from '../../drivers/clock.js';
import { faultOf } from '../panel/faults.js';

const REOPEN_MS = 10_000;

export interface PinListener {
  fell(times: number): void;
  /** It cannot be opened, or has gone. `reason` gives the cause and the cure. */
  failed(reason: string): void;
}

/** The GPIO input that a keypad's interrupt line is wired to. No call on it throws. */
export class InterruptPin {
  private lines: Lines | undefined;
  private openAtMs = 0;

  constructor(
    readonly number: number,
    private readonly link: GpioLink,
    private readonly clock: Clock,
    private readonly listener: PinListener,
  ) {}

  get isOpen(): boolean {
    return this.lines !== undefined;
  }

  get shouldOpen(): boolean {
    return !this.lines && this.clock.now() >= this.openAtMs;
  }

  get isLow(): boolean {
    try {
      return this.lines?.get() === 0;
    } catch (error) {
      // Older kernels wake no reader when a chip goes away.
      this.fail(error);
      return false;
    }
  }

  async open(): Promise<void> {
    try {
      this.lines = await this.link.request({
        pins: [this.number],
        mode: 'input',
        bias: 'up',
        listener: {
          edges: (edges) => {
            const falls = edges.filter(({ high }) => !high).length;
            if (falls > 0) this.listener.fell(falls);
          },
          failed: this.fail.bind(this),
        },
      });
    } catch (error) {
      this.fail(error);
    }
  }

  /** Lets the pin go for a while, so that its edges cost nothing. */
  close(): void {
    this.link.release();
    this.lines = undefined;
    this.openAtMs = this.clock.now() + REOPEN_MS;
  }

  private fail(error: unknown): void {
    const { message, cure } = faultOf(error);
    this.close();
    this.listener.failed(`${message} ${cure}`);
  }
}
