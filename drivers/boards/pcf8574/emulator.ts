import type { Wire } from '../../emulator.js';
import { ExpanderEmulator, wiringFor } from '../../families/expander/emulator.js';
import type { BackpackOptions } from '../../families/expander/pins.js';
import type { Hd44780Setup } from '../../families/hd44780/board.js';
import { arrivalMs } from '../../families/hd44780/host-timed-emulator.js';
import type { Pcf8574Preset } from './presets.js';

/** P0 to P7. */
const BOARDS = {
  common: 'rs rw e led d4 d5 d6 d7',
  lcm1602: 'rs rw e /led d4 d5 d6 d7',
  mjkdz: 'd4 d5 d6 d7 e rw rs /led',
  lcdxio: 'd4 d5 d6 d7 rs rw e -',
};

/** A PCF8574: no registers, and pins that are all high after a reset, E included. */
export class Pcf8574Emulator extends ExpanderEmulator {
  readonly faults = this.portFaults;

  constructor(address: number, { options, clock }: Hd44780Setup<BackpackOptions<Pcf8574Preset>>) {
    super(address, wiringFor(BOARDS, options), clock);
    this.resetExpander();
  }

  get backlight(): boolean {
    return this.isLit(0xff);
  }

  write(_address: number, bytes: Uint8Array, wire: Wire): void {
    bytes.forEach((byte, index) => {
      this.drive(byte, arrivalMs(wire, index));
    });
  }

  /** The pins are sampled at the acknowledge before each byte. */
  read(_address: number, length: number, wire: Wire): Uint8Array {
    return Uint8Array.from({ length }, (_, index) => this.sense(arrivalMs(wire, index - 1)));
  }

  protected resetExpander(): void {
    this.levels = 0xff;
  }
}
