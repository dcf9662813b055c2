import type { Clock } from '../../drivers/clock.js';
import type { Connection } from '../../drivers/device.js';
import type { KeypadEmulator } from '../../drivers/emulator.js';
import type { KeypadDriver } from '../../drivers/keypad.js';
import { Health } from '../panel/health.js';
import { TaskLoop } from '../panel/task-loop.js';
import type { KeyReader } from './key-reader.js';

const CHECK_MS = 500;

export type KeypadConnection = Connection<KeypadDriver, KeypadEmulator>;

/** Keeps a keypad with a connection of its own working: it starts it, has it read, and retries after a failure. */
export class KeypadRunner {
  readonly health: Health;
  private readonly tasks: TaskLoop;
  /** Undefined while the keypad works. */
  private initAtMs: number | undefined = 0;
  private checkAtMs = Infinity;

  constructor(
    private readonly connection: KeypadConnection,
    private readonly reader: KeyReader,
    private readonly clock: Clock,
    statusChanged: (health: Health) => void,
  ) {
    this.health = new Health(clock, connection.link.tally, () => {
      statusChanged(this.health);
    });
    const whileWorking = (dueAtMs: number): number => (this.initAtMs === undefined ? dueAtMs : Infinity);
    const tasks = [
      { dueAtMs: () => this.initAtMs ?? Infinity, run: this.init.bind(this) },
      { dueAtMs: () => whileWorking(reader.dueAtMs), run: reader.poll.bind(reader) },
      { dueAtMs: () => whileWorking(this.checkAtMs), run: this.check.bind(this) },
    ];
    this.tasks = new TaskLoop(clock, tasks, this.fail.bind(this));
    reader.onDue = this.tasks.wake.bind(this.tasks);
    this.tasks.wake();
  }

  async stop(): Promise<void> {
    this.health.stop();
    await this.tasks.stop();
    this.connection.driver.stop?.();
  }

  private async init(): Promise<void> {
    await this.connection.driver.init();
    await this.reader.poll();
    if (this.connection.driver.check) this.checkAtMs = this.clock.now() + CHECK_MS;
    this.initAtMs = undefined;
    this.health.recovered();
  }

  private async check(): Promise<void> {
    this.checkAtMs = this.clock.now() + CHECK_MS;
    await this.connection.driver.check?.();
  }

  private fail(error: unknown): void {
    this.health.failed(error, ({ offline, waitMs }) => {
      this.initAtMs = this.clock.now() + waitMs;
      this.reader.interrupted(offline);
    });
  }
}
