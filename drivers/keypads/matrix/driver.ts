import type { I2cLink } from '../../bus/i2c/link.js';
import { retry } from '../../bus/retry.js';
import type { Clock } from '../../clock.js';
import { MatrixScanner, type Scan } from '../../families/matrix/scanner.js';
import type { KeyChange, KeypadDriver } from '../../keypad.js';
import type { MatrixPins } from './options.js';

/** The port value that pulls these pins low. Every other pin is only pulled up weakly, and so can be read. */
const pullingLow = (pins: readonly number[]): number => pins.reduce((port, pin) => port & ~(1 << pin), 0xff);

/** The places in `pins` of those that are low. */
const lowAmong = (pins: readonly number[], port: number): number[] =>
  pins.flatMap((pin, index) => (port & (1 << pin) ? [] : index));

/** A key matrix on a PCF8574. The rows rest low, so an idle poll is one read, and a press pulls INT low. Any transfer can be repeated. */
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
    const [rowPort = 0xff, colPort = 0xff] = await retry(() =>
      link.writeThenReadEach([pullingLow(pins.colPins), this.rest]),
    );
    const [rows, cols] = [lowAmong(pins.rowPins, rowPort), lowAmong(pins.colPins, colPort)];
    const [row, col] = [rows[0], cols[0]];
    if (row === undefined && col === undefined) return 'none';
    if (row === undefined || col === undefined || rows.length + cols.length > 2) return 'several';
    return row * pins.colPins.length + col;
  }
}
