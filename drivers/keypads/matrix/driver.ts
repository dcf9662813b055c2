import type { I2cLink } from '../../bus/i2c/link.js';
import { retry } from '../../bus/retry.js';
import type { Clock } from '../../clock.js';
import { MatrixScanner, type Scan } from '../../families/matrix/scanner.js';
import type { KeyChange, KeypadDriver } from '../../keypad.js';
import type { MatrixPins } from './options.js';

/** The port value that pulls these pins low. Every other pin is only pulled up weakly, and so can be read. */
const pullingLow = (pins: readonly number[]): number => pins.reduce((port, pin) => port & ~(1 << pin), 0xff);

/** A key matrix on a PCF8574. The rows rest low, so an idle poll is one read. Any transfer can be repeated. */
export class MatrixDriver implements KeypadDriver {
  readonly unbuffered = true;
  private readonly scanner: MatrixScanner;
  private readonly rest: number;
  /** Bits that the keypad does not use may be wired to anything. */
  private readonly used: number;

  constructor(
    private readonly link: I2cLink,
    private readonly pins: MatrixPins,
    debounceMs: number,
    clock: Clock,
  ) {
    this.scanner = new MatrixScanner(this.scan.bind(this), debounceMs, clock);
    this.rest = pullingLow(pins.rowPins);
    this.used = ~pullingLow([...pins.rowPins, ...pins.colPins]);
  }

  init(): Promise<void> {
    return retry(() => this.link.write([this.rest]));
  }

  poll(report: (change: KeyChange) => void): Promise<void> {
    return this.scanner.poll(report);
  }

  private async scan(): Promise<Scan> {
    const { link, pins } = this;
    const [port = 0] = await retry(() => link.read(1));
    // After a power dip all pins are high, which also fails this test and so gets the rows pulled low again.
    if (((port ^ this.rest) & this.used) === 0) return 'none';
    const rows = await this.lowAmong(pins.rowPins, pullingLow(pins.colPins));
    const cols = await this.lowAmong(pins.colPins, this.rest);
    const [row, col] = [rows[0], cols[0]];
    if (row === undefined && col === undefined) return 'none';
    if (row === undefined || col === undefined || rows.length + cols.length > 2) return 'several';
    return row * pins.colPins.length + col;
  }

  /** Sets the port, and gives the places in `pins` of those that are then low. */
  private async lowAmong(pins: readonly number[], value: number): Promise<number[]> {
    const [port = 0xff] = await retry(() => this.link.writeThenRead([value], 1));
    return pins.flatMap((pin, index) => (port & (1 << pin) ? [] : index));
  }
}
