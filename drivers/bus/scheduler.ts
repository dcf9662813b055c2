import type { Clock } from '../clock.js';
import { BusError } from './error.js';

/**
 * A transfer has hung when it takes this much longer than its wire time. The kernel gives up on a stuck I2C
 * bus after one second.
 */
const HANG_MS = 1000;
/** A second wait, because after a stall Node runs overdue timers before it looks at finished transfers. */
const GRACE_MS = 500;
const STALL_CURE =
  'The machine may be too busy, and then this passes. If it lasts, unplug the device and plug it in again, or reboot.';

export interface BusStats {
  /** With I2C address bytes. */
  bytes: number;
  transfers: number;
  errors: number;
  busyMs: number;
}

export interface Turn {
  /** Goes ahead of every turn that is not. */
  urgent: boolean;
  /** Asked while it waits. A turn that holds up its own board's key poll goes ahead of other normal ones. */
  holdsUpPoll?: (() => boolean) | undefined;
  wireMs: number;
}

interface Waiter {
  turn: Turn;
  start(): void;
  fail(error: BusError): void;
}

/**
 * Runs one turn at a time on one bus. A device has at most one turn waiting and sits out its delays
 * elsewhere, so first come, first served takes the displays in rotation.
 */
export class Scheduler {
  readonly stats: BusStats = { bytes: 0, transfers: 0, errors: 0, busyMs: 0 };
  private readonly urgent: Waiter[] = [];
  private readonly normal: Waiter[] = [];
  private running = false;
  private hung = false;
  /** Of the turn that is running. */
  private deadlineMs = Infinity;
  private failRunning: Waiter['fail'] | undefined;
  private watching = false;
  /** How long the bus stays idle after the turn that is running. */
  private idleMs = 0;

  constructor(
    private readonly device: string,
    private readonly clock: Clock,
    private readonly stuckCure = STALL_CURE,
  ) {}

  get waiting(): number {
    return this.urgent.length + this.normal.length;
  }

  count(bytes: number): void {
    this.stats.transfers++;
    this.stats.bytes += bytes;
  }

  /** Call during a turn. However that turn ends, the next starts no sooner than `ms` after it. */
  idleAfterTurn(ms: number): void {
    this.idleMs = ms;
  }

  run<T>(turn: Turn, work: () => Promise<T>): Promise<T> {
    // A hung call holds one of Node's four I/O threads; more of them would starve the other buses.
    if (this.hung) return Promise.reject(this.stuck());
    return new Promise<T>((resolve, reject) => {
      const start = (): void => void this.execute(turn, work, resolve, reject);
      if (this.running) (turn.urgent ? this.urgent : this.normal).push({ turn, start, fail: reject });
      else start();
    });
  }

  private async execute<T>(
    turn: Turn,
    work: () => Promise<T>,
    resolve: (result: T) => void,
    fail: (error: unknown) => void,
  ): Promise<void> {
    this.running = true;
    const startedMs = this.clock.now();
    this.deadlineMs = startedMs + turn.wireMs + HANG_MS;
    this.failRunning = fail;
    this.watch();
    try {
      resolve(await work());
    } catch (error) {
      if (!this.hung) this.stats.errors++;
      fail(error);
    } finally {
      this.deadlineMs = Infinity;
      this.stats.busyMs += this.clock.now() - startedMs;
      this.hung = false;
      if (this.idleMs > 0) this.clock.after(this.idleMs, this.startNext);
      else this.startNext();
    }
  }

  private readonly startNext = (): void => {
    this.idleMs = 0;
    this.running = false;
    (this.urgent.shift() ?? this.takeNormal())?.start();
  };

  private takeNormal(): Waiter | undefined {
    const index = this.normal.findIndex(({ turn }) => turn.holdsUpPoll?.());
    return this.normal.splice(Math.max(index, 0), 1)[0];
  }

  /** One timer watches whichever turn is running. A timer for each turn would add to the cost of every key poll. */
  private watch(): void {
    if (this.watching || this.hung || this.deadlineMs === Infinity) return;
    this.watching = true;
    const { clock, deadlineMs } = this;
    const look = (): void => {
      this.watching = false;
      if (this.deadlineMs === deadlineMs) this.giveUp();
      else this.watch();
    };
    clock.after(deadlineMs - clock.now(), () => {
      if (this.deadlineMs === deadlineMs) clock.after(GRACE_MS, look);
      else look();
    });
  }

  private giveUp(): void {
    this.hung = true;
    this.stats.errors++;
    this.failRunning?.(this.stuck());
    for (const waiter of [...this.urgent.splice(0), ...this.normal.splice(0)]) waiter.fail(this.stuck());
  }

  private stuck(): BusError {
    return new BusError('bus-stuck', `A transfer on ${this.device} has not finished.`, this.stuckCure);
  }
}
