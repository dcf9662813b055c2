import type { Clock } from '../../drivers/clock.js';
import type { Connection } from '../../drivers/device.js';
import type { Driver } from '../../drivers/driver.js';
import type { Painter } from './painter.js';

const CHECK_MS = 1000;

/** Looks at one board about once a second, to find that it is garbled or has gone. */
export class CheckSchedule {
  dueAtMs = Infinity;
  /** Without traffic, a pulled cable would go unnoticed for as long as the text stands still. */
  private pings = true;

  constructor(
    private readonly connection: Connection<Driver, unknown>,
    private readonly painter: Painter,
    private readonly clock: Clock,
  ) {}

  /** `pollMs` is that of the board's own keypad, whose polls are traffic too. */
  start(pollMs = Infinity): void {
    this.pings = pollMs > CHECK_MS;
    if (this.pings || this.connection.driver.check) this.scheduleNext();
  }

  /** False if the board is garbled. */
  async run(): Promise<boolean> {
    const { driver, link } = this.connection;
    const { passed } = link.tally;
    this.scheduleNext();
    if ((await driver.check?.()) === false) return false;
    if (this.pings && link.tally.passed === passed) await this.painter.ping();
    return true;
  }

  private scheduleNext(): void {
    this.dueAtMs = this.clock.now() + (this.connection.driver.checkMs ?? CHECK_MS);
  }
}
