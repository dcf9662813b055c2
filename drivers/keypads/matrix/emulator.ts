import type { Clock } from '../../clock.js';
import type { EmulatedChip, KeypadEmulator } from '../../emulator.js';
import { EmulatedSwitches } from '../../families/matrix/emulated-switches.js';
import type { MatrixPins } from './options.js';

const PINS = [0, 1, 2, 3, 4, 5, 6, 7];

/** A PCF8574 with a key matrix and no diodes. A written 0 pulls a pin low, and a 1 leaves it a weak pull-up. */
export class MatrixEmulator implements EmulatedChip, KeypadEmulator {
  readonly keys: EmulatedSwitches;
  private latch = 0xff;

  constructor(
    private readonly address: number,
    private readonly pins: MatrixPins,
    clock: Clock,
  ) {
    this.keys = new EmulatedSwitches(clock);
  }

  press(code: number, holdMs?: number): void {
    this.keys.press(code, holdMs);
  }

  powerCycle(): void {
    this.latch = 0xff;
  }

  answers(address: number): boolean {
    return address === this.address;
  }

  write(_address: number, bytes: Uint8Array): void {
    this.latch = bytes.at(-1) ?? this.latch;
  }

  read(_address: number, length: number): Uint8Array {
    const driven = PINS.filter((pin) => (this.latch & (1 << pin)) === 0);
    const low = this.keys.lowPins(driven, this.pins.rowPins, this.pins.colPins);
    return new Uint8Array(length).fill([...low].reduce((port, pin) => port & ~(1 << pin), 0xff));
  }
}
