import type { DisplayConfig } from '../../config/config.js';
import { BusError } from '../../drivers/bus/error.js';
import { sleep, type Clock } from '../../drivers/clock.js';
import type { CommandResult, DeviceCommand } from '../../drivers/commands.js';
import type { Connection } from '../hub/buses.js';
import { CommandQueue } from './command-queue.js';
import { Escalation } from './escalation.js';
import { faultOf, offlineProblem, sameCause, STOPPED } from './faults.js';
import { Healer } from './repair-schedule.js';
import { Painter, type Picture } from './painter.js';
import { Poller, type KeyListener } from '../input/key-reader.js';
import { Rota, type Duty } from './task-loop.js';
import type { Fault, Status, View } from '../api/display-schemas.js';
import { Waiters } from './waiters.js';

const CHECK_MS = 1000;

export interface Wanted {
  revision: number;
  picture: Picture;
  /** How the API describes it. Under a flood, few pictures are ever asked. */
  view(): View;
}

export interface PanelListener extends KeyListener {
  status(): void;
  /** `waitedMs` runs from the first change that this frame carries; undefined if nothing was sent. */
  painted(wanted: Wanted, waitedMs: number | undefined): void;
}

/** Keeps one board showing the newest wanted picture: it connects, paints, polls, repairs and retries. */
export class Panel {
  status: Status = 'starting';
  fault: Fault | undefined;
  /** A device command has drawn, and the shadow is void until the next write. */
  paused = false;
  readonly counts = { painted: 0, coalesced: 0, garbled: 0, resyncs: 0 };

  private readonly painter: Painter;
  private readonly healer: Healer;
  private readonly poller: Poller | undefined;
  private readonly rota: Rota;
  private readonly escalation: Escalation;
  private readonly commands = new CommandQueue();
  private readonly waiters = new Waiters();
  /** Undefined while the newest picture is painted, or being painted. */
  private changedAtMs: number | undefined;
  /** What the board needs before it can be trusted: `init` clears it, and `resync` does not. */
  private needs: 'init' | 'resync' | undefined = 'init';
  /** The latest `init` or `resync` has not yet reached the glass. */
  private recovering = true;
  private stopped = false;
  private readonly due = { recover: 0, paint: 0, check: Infinity };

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
    this.healer = new Healer(this.painter, config.repairMs, clock, connection.link.tally);
    this.escalation = new Escalation(clock, connection.link.tally);
    const { heldKeys } = config.board.capabilities(config.options);
    this.poller = config.keypad && new Poller(connection, { ...config.keypad, heldKeys }, clock, listener);
    this.rota = new Rota(clock, this.duties(), (error) => {
      this.fail(error);
    });
    this.rota.wake();
  }

  get queueDepth(): number {
    return this.commands.length;
  }

  get isLive(): boolean {
    return this.status === 'online' && this.trusted && !this.paused && !this.poller?.stalled;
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
    this.needs = 'init';
    this.due.recover = 0;
    this.rota.wake();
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
    this.rota.wake();
    return result;
  }

  async stop(): Promise<void> {
    // New work is refused at once, and a command that is running still gets its answer.
    this.stopped = true;
    this.fault = STOPPED;
    await this.rota.stop();
    this.refuseAll(STOPPED);
  }

  private get trusted(): boolean {
    return !this.needs && !this.recovering && !this.connection.driver.disturbed;
  }

  private duties(): Duty[] {
    const ready = (): boolean => this.trusted;
    const painting = (): boolean => ready() && !this.paused;
    const duty = (active: () => boolean, dueAtMs: () => number, run: () => Promise<void>): Duty => ({
      dueAtMs: () => (active() ? dueAtMs() : Infinity),
      run,
    });
    const { poller, healer, due, commands } = this;
    return [
      duty(
        () => !ready(),
        () => due.recover,
        this.recover.bind(this),
      ),
      ...(poller ? [duty(ready, () => poller.dueAtMs, poller.poll.bind(poller))] : []),
      duty(painting, () => (this.changedAtMs === undefined ? Infinity : due.paint), this.paint.bind(this)),
      duty(ready, () => (commands.length > 0 ? 0 : Infinity), this.runCommand.bind(this)),
      duty(painting, () => due.check, this.check.bind(this)),
      duty(painting, () => healer.dueAtMs, healer.step.bind(healer)),
    ];
  }

  private async recover(): Promise<void> {
    const { link, driver } = this.connection;
    const { needs } = this;
    this.needs = undefined;
    this.recovering = true;
    this.paused = false;
    // With no failure behind it, the driver has found the board disturbed.
    if (!needs) this.counts.garbled++;
    if ('locate' in link) await link.locate().catch(this.stillNeeds(needs));
    if (needs === 'init') await this.painter.init(this.wanted.picture.settings).catch(this.stillNeeds(needs));
    else await this.resync();
    this.healer.restart();
    // Online only once everything has worked, so that a half-working board does not flap.
    await this.poller?.poll();
    // Someone may answer a new prompt that is on the glass before we know that it is.
    if (this.wanted.revision !== this.waiters.revision) this.poller?.hold();
    await this.paint();
    if (this.config.repairMs > 0) this.due.check = this.clock.now() + (driver.checkMs ?? CHECK_MS);
  }

  private stillNeeds(needs: Panel['needs']): (error: unknown) => never {
    return (error) => {
      this.needs ??= needs;
      throw error;
    };
  }

  private async resync(): Promise<void> {
    this.counts.resyncs++;
    for await (const waitMs of this.painter.regain()) {
      const untilMs = this.clock.now() + waitMs;
      await this.poller?.pollIfLate();
      await sleep(this.clock, untilMs - this.clock.now());
    }
  }

  private async paint(): Promise<void> {
    const { wanted, changedAtMs } = this;
    const { link, driver } = this.connection;
    const startedMs = this.clock.now();
    this.changedAtMs = undefined;
    this.due.paint = startedMs + 1000 / this.config.maxFps;
    const sent = await this.painter.paint(wanted.picture, this.poller?.pollIfLate);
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
    this.escalation.recovered();
    this.commands.recovered();
    this.setStatus('online', undefined);
    this.waiters.painted(wanted.revision);
    this.listener.painted(wanted, measured ? this.clock.now() - changedAtMs : undefined);
    this.poller?.deliver();
  }

  private async check(): Promise<void> {
    const { driver, link } = this.connection;
    const { passed } = link.tally;
    this.due.check = this.clock.now() + (driver.checkMs ?? CHECK_MS);
    if ((await driver.check?.()) === false) {
      this.counts.garbled++;
      this.needs ??= 'resync';
      return;
    }
    // Without traffic, a pulled cable would go unnoticed for as long as the text stands still.
    const polled = (this.config.keypad?.pollMs ?? Infinity) <= CHECK_MS;
    if (!polled && link.tally.passed === passed) await this.painter.ping();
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
    const { offline, waitMs } = this.escalation.failed(error);
    this.paused = false;
    this.needs = offline ? 'init' : (this.needs ?? 'resync');
    this.due.recover = this.clock.now() + waitMs;
    this.poller?.interrupted(offline);
    if (!offline) return;
    const fault = faultOf(error);
    this.setStatus('offline', fault);
    this.refuseAll(fault);
  }

  private refuseAll(fault: Fault): void {
    const problem = offlineProblem(fault);
    this.waiters.refuseAll(problem);
    this.commands.refuseAll(problem);
  }

  private setStatus(status: Status, fault: Fault | undefined): void {
    if (this.stopped) return;
    const changed = status !== this.status || !sameCause(fault, this.fault);
    this.status = status;
    this.fault = fault;
    if (changed) this.listener.status();
  }
}
