import { BusError } from '../../drivers/bus/error.js';
import { sleep, type Clock } from '../../drivers/clock.js';
import type { CommandResult, DeviceCommand } from '../../drivers/commands.js';
import type { Connection } from '../../drivers/device.js';
import type { Driver } from '../../drivers/driver.js';
import type { Emulator } from '../../drivers/emulator.js';
import type { Fault, Status, View } from '../api/display-schemas.js';
import { CheckSchedule } from './check-schedule.js';
import { CommandQueue } from './command-queue.js';
import { faultOf, offlineProblem, STOPPED } from './faults.js';
import { Health } from './health.js';
import type { KeyPolling } from './key-polling.js';
import { Painter, type PainterConfig, type Pauses, type Picture } from './painter.js';
import { RepairSchedule } from './repair-schedule.js';
import { TaskLoop, type Task } from './task-loop.js';
import { Waiters } from './waiters.js';

/** The longest run of a repair step on a board that is polled for keys. */
const REPAIR_CELLS = 10;

export type BoardConnection = Connection<Driver, Emulator>;

export interface PanelConfig extends PainterConfig {
  maxFps: number;
  /** 0 is off. */
  repairMs: number;
}

/** A picture that should reach the glass. */
export interface Target {
  revision: number;
  picture: Picture;
  /** How the API describes it. It is made on demand, since most pictures of a flood are never painted. */
  view(): View;
}

export interface PanelListener {
  status(): void;
  /** `waitedMs` runs from the first change that this frame carries; undefined if nothing was sent. */
  painted(wanted: Target, waitedMs: number | undefined): void;
}

/** Keeps one board showing the newest wanted picture: it connects, paints, polls, repairs and retries. */
export class Panel {
  /** A device command has drawn, and the shadow is void until the next write. */
  paused = false;
  readonly counts = { painted: 0, coalesced: 0, garbled: 0, resyncs: 0 };

  private readonly painter: Painter;
  private readonly repair: RepairSchedule;
  private readonly checks: CheckSchedule;
  private readonly tasks: TaskLoop;
  private readonly health: Health;
  private readonly commands = new CommandQueue();
  private readonly waiters = new Waiters();
  /** The board's own keypad, if it is in use. */
  private keypad: KeyPolling | undefined;
  /** Pictures come faster than they are painted, so no frame is worth a late key. */
  private flooded = false;
  /** Undefined while the newest picture is painted, or being painted. */
  private changedAtMs: number | undefined;
  /** What the board needs before it can be trusted: `init` clears it, and `resync` does not. */
  private needs: 'init' | 'resync' | undefined = 'init';
  /** The latest `init` or `resync` has not yet reached the glass. */
  private recovering = true;
  private readonly due = { recover: 0, paint: 0 };

  constructor(
    private readonly connection: BoardConnection,
    private readonly config: PanelConfig,
    private wanted: Target,
    private readonly clock: Clock,
    private readonly listener: PanelListener,
  ) {
    this.painter = new Painter(connection.driver, config, wanted.picture.settings, clock);
    this.repair = new RepairSchedule(this.painter, config.repairMs, clock, connection.link.tally);
    this.checks = new CheckSchedule(connection, this.painter, clock);
    this.health = new Health(clock, connection.link.tally, listener.status.bind(listener));
    this.tasks = new TaskLoop(clock, this.taskList(), (error) => {
      this.fail(error);
    });
    this.tasks.wake();
  }

  get status(): Status {
    return this.health.status;
  }

  get fault(): Fault | undefined {
    return this.health.fault;
  }

  get queueDepth(): number {
    return this.commands.length;
  }

  get isLive(): boolean {
    return this.status === 'online' && this.trusted && !this.paused && !this.keypad?.stalled;
  }

  /** Call before the first transfer. */
  attachKeypad(keypad: KeyPolling): void {
    this.keypad = keypad;
    keypad.onDue = this.tasks.wake.bind(this.tasks);
  }

  /** The newest picture wins, so a flood costs no memory and no lag. */
  show(wanted: Target): void {
    this.wanted = wanted;
    if (this.changedAtMs !== undefined) {
      this.counts.coalesced++;
      return;
    }
    this.changedAtMs = this.clock.now();
    this.tasks.wake();
  }

  /** The next picture does not wait for `maxFps`. */
  hurry(): void {
    this.due.paint = 0;
    this.tasks.wake();
  }

  /** Initialises the board and draws everything, now. */
  restart(): void {
    this.paused = false;
    this.needs = 'init';
    this.due.recover = 0;
    this.tasks.wake();
  }

  /** Ends the pause after a device command that drew. */
  resume(): void {
    if (this.paused) this.restart();
  }

  /** Resolves when this revision or a later one is on the glass. */
  painted(revision: number): Promise<undefined> {
    if (this.fault) return Promise.reject(offlineProblem(this.fault));
    return this.waiters.until(revision);
  }

  enqueue(command: DeviceCommand, args: Record<string, unknown>): Promise<CommandResult> {
    if (this.fault) throw offlineProblem(this.fault);
    const result = this.commands.add(command, args);
    this.tasks.wake();
    return result;
  }

  async stop(): Promise<void> {
    const reachable = !this.fault;
    // New work is refused at once, and a command that is running still gets its answer.
    this.health.stop();
    await this.tasks.stop();
    this.refuseAll(STOPPED);
    // The display is being given up either way.
    if (reachable) await this.connection.driver.stop?.().catch(() => undefined);
  }

  private get trusted(): boolean {
    return !this.needs && !this.recovering && !this.connection.driver.disturbed;
  }

  private taskList(): Task[] {
    const ready = (): boolean => this.trusted;
    const painting = (): boolean => ready() && !this.paused;
    const task = (active: () => boolean, dueAtMs: () => number, run: () => Promise<void>): Task => ({
      dueAtMs: () => (active() ? dueAtMs() : Infinity),
      run,
    });
    const { painter, repair, checks, due, commands } = this;
    return [
      task(
        () => !ready(),
        () => due.recover,
        this.recover.bind(this),
      ),
      { ...task(ready, () => this.keypad?.dueAtMs ?? Infinity, this.poll.bind(this)), urgent: true },
      task(painting, () => (this.changedAtMs === undefined ? Infinity : due.paint), this.paint.bind(this)),
      task(ready, () => (commands.length > 0 ? 0 : Infinity), this.runCommand.bind(this)),
      task(painting, () => painter.blinkAtMs, painter.blink.bind(painter)),
      task(painting, () => checks.dueAtMs, this.check.bind(this)),
      task(painting, () => repair.dueAtMs, this.repairStep.bind(this)),
    ];
  }

  private poll(): Promise<void> {
    return this.keypad?.poll() ?? Promise.resolve();
  }

  private async repairStep(): Promise<void> {
    await this.keypad?.makeWay();
    if (this.trusted) await this.repair.step(Number.isFinite(this.keypad?.pollMs) ? REPAIR_CELLS : Infinity);
  }

  private async recover(): Promise<void> {
    const { link } = this.connection;
    const { needs } = this;
    this.needs = undefined;
    this.recovering = true;
    this.paused = false;
    // With no failure behind it, the driver has found the board disturbed.
    if (!needs) this.counts.garbled++;
    await link.locate().catch(this.stillNeeds(needs));
    if (needs === 'init') await this.painter.init(this.wanted.picture.settings).catch(this.stillNeeds(needs));
    else await this.resync();
    this.repair.restart();
    // Online only once everything has worked, so that a half-working board does not flap.
    await this.poll();
    // A new prompt can be seen, and answered, before this paint is over. Its keys wait until then.
    if (this.wanted.revision !== this.waiters.revision) this.keypad?.hold();
    await this.paint();
    if (this.config.repairMs > 0) this.checks.start(this.keypad?.pollMs);
  }

  private stillNeeds(needs: Panel['needs']): (error: unknown) => never {
    return (error) => {
      this.needs ??= needs;
      throw error;
    };
  }

  private async resync(): Promise<void> {
    this.counts.resyncs++;
    for await (const waitMs of this.painter.resync()) {
      const untilMs = this.clock.now() + waitMs;
      await this.keypad?.pollIfLate();
      await sleep(this.clock, untilMs - this.clock.now());
    }
  }

  private async paint(): Promise<void> {
    if (this.flooded) await this.keypad?.makeWay();
    const { wanted, changedAtMs } = this;
    const { link, driver } = this.connection;
    const startedMs = this.clock.now();
    this.changedAtMs = undefined;
    this.due.paint = startedMs + 1000 / this.config.maxFps;
    const sent = await this.painter.paint(wanted.picture, this.keypad && this.pausesFor(this.keypad));
    this.flooded = this.hasNewer;
    if (sent) {
      this.counts.painted++;
      // Some boards draw only after the transfer, and "on the glass" must be true.
      await link.settled();
    }
    if (driver.disturbed) {
      throw new BusError('bad-answer', 'The board keeps losing commands.', 'Check its wiring and its power.');
    }
    const measured = sent && this.status === 'online' && changedAtMs !== undefined;
    this.recovering = false;
    this.commands.recovered();
    this.health.recovered();
    this.waiters.painted(wanted.revision);
    this.listener.painted(wanted, measured ? this.clock.now() - changedAtMs : undefined);
    this.keypad?.deliver();
  }

  private get hasNewer(): boolean {
    return this.changedAtMs !== undefined;
  }

  private pausesFor(keypad: KeyPolling): Pauses {
    return {
      everyCells: this.flooded ? keypad.cellsBetweenPolls : Infinity,
      pause: () => (this.flooded || this.hasNewer ? keypad.makeWay() : keypad.pollIfLate()),
    };
  }

  private async check(): Promise<void> {
    if (await this.checks.run()) return;
    this.counts.garbled++;
    this.needs ??= 'resync';
  }

  private async runCommand(): Promise<void> {
    const command = this.commands.next;
    if (!command) return;
    const wasPaused = this.paused;
    if (command.draws && !wasPaused) {
      // Earlier writes come first. Any later one sees `paused` and restarts the panel.
      this.paused = true;
      if (this.changedAtMs !== undefined) await this.paint();
    }
    const running = this.commands.run(this.connection.driver);
    const refusal = await running.catch(this.stillNeeds(command.restarts ? 'init' : undefined));
    if (refusal ? refusal.code === 'verify-failed' : command.restarts) this.restart();
    else if (refusal) this.paused &&= wasPaused;
  }

  /** Part of a failed write may have arrived, so nothing else is sent until the board is back in step. */
  private fail(error: unknown): void {
    this.health.failed(error, ({ offline, waitMs }) => {
      this.paused = false;
      this.needs = offline ? 'init' : (this.needs ?? 'resync');
      this.due.recover = this.clock.now() + waitMs;
      this.keypad?.interrupted(offline);
    });
    if (this.status === 'offline') this.refuseAll(faultOf(error));
  }

  private refuseAll(fault: Fault): void {
    const problem = offlineProblem(fault);
    this.waiters.refuseAll(problem);
    this.commands.refuseAll(problem);
  }
}
