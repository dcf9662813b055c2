import type { Clock } from '../../clock.js';
import type { EmulatedChip, KeypadEmulator } from '../../emulator.js';
import { EmulatedSwitches } from '../../families/matrix/emulated-switches.js';
import { EmulatedInterrupt } from '../../keypad-interrupt.js';
import type { MatrixPins } from './options.js';

const PINS = [0, 1, 2, 3, 4, 5, 6, 7];

/** What the sources leave open. */
export interface MatrixVariant {
  /** The keypad's rows are on the pins meant for its columns, and the other way round. */
  swapped?: boolean;
  /** A write does not clear INT, so the pins that a scan changes pull it low until the next read. */
  interruptsOnWrite?: boolean;
}

/** A PCF8574 with a key matrix and no diodes. A written 0 pulls a pin low, and a 1 leaves it a weak pull-up. */
export class MatrixEmulator implements EmulatedChip, KeypadEmulator {
  readonly keys: EmulatedSwitches;
  /** INT is low while the pins differ from what they were at the last transfer. */
  readonly interruptLine: EmulatedInterrupt;
  private latch = 0xff;
  private seen = 0xff;

  constructor(
    private readonly address: number,
    private readonly pins: MatrixPins,
    clock: Clock,
    private readonly variant: MatrixVariant = {},
  ) {
    this.keys = new EmulatedSwitches(clock);
    this.interruptLine = new EmulatedInterrupt(clock, () => this.levels() !== this.seen);
  }

  press(code: number, holdMs?: number): void {
    for (const atMs of this.keys.press(code, holdMs)) this.interruptLine.updateAt(atMs);
  }

  powerCycle(): void {
    this.latch = this.seen = 0xff;
    this.interruptLine.update();
  }

  answers(address: number): boolean {
    return address === this.address;
  }

  write(_address: number, bytes: Uint8Array): void {
    this.interruptLine.update();
    this.latch = bytes.at(-1) ?? this.latch;
    if (!this.variant.interruptsOnWrite) this.seen = this.levels();
    this.interruptLine.update();
  }

  read(_address: number, length: number): Uint8Array {
    // On the real clock, a change can come before the timer that announces it.
    this.interruptLine.update();
    this.seen = this.levels();
    this.interruptLine.update();
    return new Uint8Array(length).fill(this.seen);
  }

  private levels(): number {
    const { rowPins, colPins } = this.pins;
    const [rows, cols] = this.variant.swapped ? [colPins, rowPins] : [rowPins, colPins];
    const driven = PINS.filter((pin) => (this.latch & (1 << pin)) === 0);
    return [...this.keys.lowPins(driven, rows, cols)].reduce((port, pin) => port & ~(1 << pin), 0xff);
  }
}
