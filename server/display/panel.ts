import type { DisplayConfig } from '../../config/config.js';
import type { Clock } from '../../drivers/clock.js';
import { CommandError, type CommandResult, type DeviceCommand } from '../../drivers/commands.js';
import type { KeyChange } from '../../drivers/driver.js';
import type { Connection } from '../buses.js';
import { LIMITS } from '../limits.js';
import { limitReached, Problem } from '../problem.js';
import { faultOf, offlineProblem, STOPPED } from './faults.js';
import { Healer } from './healer.js';
import { Painter, type Picture } from './painter.js';
import { Poller } from './poller.js';
import { Rota, type Duty } from './rota.js';
import type { Fault, Status, View } from './schemas.js';

const FIRST_RETRY_MS = 100;
const LONGEST_RETRY_MS = 2000;
const CHECK_MS = 1000;

export interface Wanted {
  revision: number;
  picture: Picture;
  /** How the API describes it. Under a flood, few pictures are ever asked. */
  view(): View;
}

export interface PanelListener {
  status(): void;
  /** `waitedMs` runs from the first change that this frame carries; undefined if nothing was sent. */
  painted(wanted: Wanted, waitedMs: number | undefined): void;
  key(change: KeyChange): void;
  /** A press may have been lost at this point in the stream of keys. */
  keysLost(): void;
}

interface Pending<T> {
  resolve(value: T): void;
  reject(problem: Problem): void;
}

interface Job extends Pending<CommandResult> {
  command: DeviceCommand;
  args: Record<string, unknown>;
}

/** Keeps one board showing the newest wanted picture: it connects, paints, polls, repairs and retries. */
export class Panel {
  status: Status = 'starting';
  fault: Fault | undefined;
  /** A device command has drawn, and the shadow is void until the next write. */
  paused = false;
  readonly counts = { painted: 0, coalesced: 0, garbled: 0 };

  private readonly painter: Painter;
  private readonly healer: Healer;
  private readonly poller: Poller | undefined;
  private readonly rota: Rota;
  private readonly jobs: Job[] = [];
  private waiters: (Pending<undefined> & { revision: number })[] = [];
  /** Undefined while the newest picture is painted, or being painted. */
  private changedAtMs: number | undefined;
  private paintedRevision = -1;
  private retryMs = FIRST_RETRY_MS;
  private readonly due = { init: 0, paint: 0, check: Infinity };

  constructor(
    private readonly connection: Connection,
    private readonly config: DisplayConfig,
    private wanted: Wanted,
    private readonly clock: Clock,
    private readonly listener: PanelListener,
  ) {
    this.painter = new Painter(
      connection.driver,
      config.geometry,
      config.glyphSlots,
      wanted.picture.settings,
    );
    this.healer = new Healer(this.painter, config.repairMs, clock);
    this.poller =
      config.keypad &&
      new Poller(connection, config.keypad.pollMs, clock, (change) => {
        listener.key(change);
      });
    this.rota = new Rota(clock, this.duties(), (error) => {
      this.fail(faultOf(error));
    });
    this.rota.wake();
  }

  get queueDepth(): number {
    return this.jobs.length;
  }

  get isLive(): boolean {
    return this.status === 'online' && !this.paused && !this.poller?.stalled;
  }

  /** The newest picture wins, so a flood costs no memory and no lag. */
  show(wanted: Wanted): void {
    this.wanted = wanted;
    if (this.changedAtMs !== undefined) {
      this.counts.coalesced++;
      return;
    }
    this.changedAtMs = this.clock.now();
    this.rota.wake();
  }

  /** The next picture does not wait for `maxFps`. */
  hurry(): void {
    this.due.paint = 0;
    this.rota.wake();
  }

  /** Initialises the board and draws everything, now. */
  restart(): void {
    this.paused = false;
    this.due.init = 0;
    this.rota.wake();
  }

  /** Ends the pause after a device command that drew. */
  resume(): void {
    if (this.paused) this.restart();
  }

  /** Resolves when this revision or a later one is on the glass. */
  painted(revision: number): Promise<undefined> {
    if (this.fault) return Promise.reject(offlineProblem(this.fault));
    if (revision <= this.paintedRevision) return Promise.resolve(undefined);
    return new Promise((resolve, reject) => this.waiters.push({ revision, resolve, reject }));
  }

  enqueue(command: DeviceCommand, args: Record<string, unknown>): Promise<CommandResult> {
    if (this.fault) throw offlineProblem(this.fault);
    if (this.jobs.length >= LIMITS.commands) {
      throw limitReached(LIMITS.commands, 'waiting device commands', 'Wait for each answer before the next.');
    }
    return new Promise((resolve, reject) => {
      this.jobs.push({ command, args, resolve, reject });
      this.rota.wake();
    });
  }

  async stop(): Promise<void> {
    // New work is refused at once, and a command that is running still gets its answer.
    this.fault = STOPPED;
    await this.rota.stop();
    this.refuseAll(STOPPED);
  }

  private duties(): Duty[] {
    const ready = (): boolean => this.due.init === Infinity;
    const painting = (): boolean => ready() && !this.paused;
    const duty = (active: () => boolean, dueAtMs: () => number, run: () => Promise<void>): Duty => ({
      dueAtMs: () => (active() ? dueAtMs() : Infinity),
      run,
    });
    const { poller, healer, due } = this;
    return [
      { dueAtMs: () => due.init, run: () => this.init() },
      ...(poller ? [duty(ready, () => poller.dueAtMs, poller.poll.bind(poller))] : []),
      duty(painting, () => (this.changedAtMs === undefined ? Infinity : due.paint), this.paint.bind(this)),
      duty(ready, () => (this.jobs.length > 0 ? 0 : Infinity), this.runJob.bind(this)),
      duty(painting, () => due.check, this.check.bind(this)),
      duty(painting, () => healer.dueAtMs, healer.step.bind(healer)),
    ];
  }

  private async init(): Promise<void> {
    const { link, driver } = this.connection;
    this.due.init = Infinity;
    if ('locate' in link) await link.locate();
    await this.painter.init(this.wanted.picture.settings);
    this.healer.restart();
    // Online only once everything has worked, so that a half-working board does not flap.
    await this.poller?.poll();
    await this.paint();
    if (driver.check && this.config.repairMs > 0) this.due.check = this.clock.now() + CHECK_MS;
  }

  private async paint(): Promise<void> {
    const { wanted, changedAtMs } = this;
    const startedMs = this.clock.now();
    this.changedAtMs = undefined;
    this.due.paint = startedMs + 1000 / this.config.maxFps;
    const sent = await this.painter.paint(wanted.picture, this.poller?.pollIfLate);
    if (sent) {
      this.counts.painted++;
      // Some boards draw only after the transfer, and "on the glass" must be true.
      await this.connection.link.settled();
    }
    const measured = sent && this.status === 'online' && changedAtMs !== undefined;
    this.retryMs = FIRST_RETRY_MS;
    this.setStatus('online', undefined);
    this.paintedRevision = wanted.revision;
    this.listener.painted(wanted, measured ? this.clock.now() - changedAtMs : undefined);
    this.waiters = this.waiters.filter((waiter) => {
      if (waiter.revision <= this.paintedRevision) waiter.resolve(undefined);
      return waiter.revision > this.paintedRevision;
    });
  }

  private async check(): Promise<void> {
    this.due.check = this.clock.now() + CHECK_MS;
    if (await this.connection.driver.check?.()) return;
    this.counts.garbled++;
    this.restart();
  }

  private async runJob(): Promise<void> {
    const job = this.jobs[0];
    if (!job) return;
    const wasPaused = this.paused;
    if (job.command.draws && !wasPaused) {
      // Earlier writes come first. Any later one sees `paused` and restarts the panel.
      this.paused = true;
      if (this.changedAtMs !== undefined) await this.paint();
    }
    try {
      job.resolve((await job.command.run(this.connection.driver, job.args)) ?? {});
      if (job.command.restarts) this.restart();
    } catch (error) {
      if (!(error instanceof CommandError)) throw error;
      job.reject(new Problem(error.code, error.message));
      if (error.code === 'verify-failed') this.restart();
      else this.paused &&= wasPaused;
    }
    this.jobs.shift();
  }

  /** Part of a failed write may have arrived, so the way back is always through `init`. */
  private fail(fault: Fault): void {
    this.paused = false;
    this.due.init = this.clock.now() + this.retryMs;
    this.retryMs = Math.min(this.retryMs * 2, LONGEST_RETRY_MS);
    this.setStatus('offline', fault);
    this.refuseAll(fault);
  }

  private refuseAll(fault: Fault): void {
    this.fault = fault;
    for (const pending of [...this.waiters.splice(0), ...this.jobs.splice(0)])
      pending.reject(offlineProblem(fault));
  }

  private setStatus(status: Status, fault: Fault | undefined): void {
    this.fault = fault;
    if (status === this.status) return;
    this.status = status;
    this.listener.status();
  }
}
