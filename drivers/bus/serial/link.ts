import type { Bytes } from '../../bytes.js';
import { sleep, type Clock } from '../../clock.js';
import type { Link } from '../bus.js';
import type { Tally } from '../retry.js';
import { Scheduler } from '../scheduler.js';
import type { SerialTransport } from './transport.js';

/** Line noise on an idle port must not grow without bound. */
const MAX_UNREAD_BYTES = 1024;

/** A serial port and its one board. */
export class SerialLink implements Link {
  readonly scheduler: Scheduler;
  readonly tally: Tally = { passed: 0, failed: 0 };
  private baudRate = 9600;
  private readyAtMs = -Infinity;
  private readonly unread: number[] = [];
  private onArrival: (() => void) | undefined;
  private listener: ((bytes: Uint8Array) => void) | undefined;

  constructor(
    readonly device: string,
    private readonly transport: SerialTransport,
    private readonly clock: Clock,
  ) {
    this.scheduler = new Scheduler(device, clock);
  }

  /** Opens the port afresh, which is how an adapter that was unplugged is found again. */
  async open(baudRate: number): Promise<void> {
    await this.settled();
    this.baudRate = baudRate;
    this.discardInput();
    await this.scheduler.run({ urgent: false, wireMs: 0 }, () =>
      this.transport.open(baudRate, (bytes) => {
        this.receive(bytes);
      }),
    );
  }

  /** The next write starts no sooner than `busyMs` after the last byte of this one has left. */
  async write(bytes: Bytes, busyMs = 0): Promise<void> {
    await this.settled();
    const wireMs = (bytes.length * 10_000) / this.baudRate;
    const startedMs = this.clock.now();
    this.scheduler.count(bytes.length);
    try {
      await this.scheduler.run({ urgent: false, wireMs }, () => this.transport.write(Uint8Array.from(bytes)));
      this.tally.passed++;
    } catch (error) {
      this.tally.failed++;
      throw error;
    } finally {
      // A USB adapter reports a drained port while its own buffer is still sending.
      this.readyAtMs = Math.max(this.clock.now(), startedMs + wireMs) + busyMs;
    }
  }

  /** A serial line reports no errors, so the driver says when a reply was missing or garbled. */
  countMissedReply(): void {
    this.tally.failed++;
    this.scheduler.stats.errors++;
  }

  /** For a board that speaks unasked. From now on its bytes go to `listener`, and none to `readByte`. */
  listen(listener: (bytes: Uint8Array) => void): void {
    this.listener = listener;
  }

  /** The next byte from the board, or undefined after `timeoutMs` of silence. */
  async readByte(timeoutMs: number): Promise<number | undefined> {
    if (this.unread.length === 0) {
      await new Promise<void>((resolve) => {
        const timer = this.clock.after(timeoutMs, resolve);
        this.onArrival = (): void => {
          timer.cancel();
          resolve();
        };
      });
      this.onArrival = undefined;
    }
    return this.unread.shift();
  }

  /** The port's one board has no address to change. */
  locate(): Promise<void> {
    return Promise.resolve();
  }

  /** No other board competes for the port. */
  urgently(work: () => Promise<void>): Promise<void> {
    return work();
  }

  discardInput(): void {
    this.unread.length = 0;
  }

  /** Resolves when the board has had its last delay. */
  settled(): Promise<void> {
    return sleep(this.clock, this.readyAtMs - this.clock.now());
  }

  async close(): Promise<void> {
    await this.settled();
    await this.transport.close();
  }

  private receive(bytes: Uint8Array): void {
    this.scheduler.stats.bytes += bytes.length;
    if (this.listener) {
      this.listener(bytes);
      return;
    }
    this.unread.push(...bytes.subarray(-MAX_UNREAD_BYTES));
    this.unread.splice(0, this.unread.length - MAX_UNREAD_BYTES);
    this.onArrival?.();
  }
}
