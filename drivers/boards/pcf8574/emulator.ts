import { BusError } from '../../bus/error.js';
import type { I2cEmulator, Wire } from '../../emulator.js';
import type { ControllerOption } from '../../families/expander/board.js';
import type { NibbleVariant } from '../../families/expander/emulated-controllers.js';
import { ExpanderEmulator, wiringFor } from '../../families/expander/emulator.js';
import type { Hd44780Setup } from '../../families/hd44780/board.js';
import { EmulatedPair } from '../../families/hd44780/emulated-pair.js';
import { arrivalMs } from '../../families/hd44780/host-timed-emulator.js';
import type { PinOptions } from './pins.js';

type Setup = Hd44780Setup<PinOptions & ControllerOption>;

export interface Pcf8574Variant extends NibbleVariant {
  rwTiedLow?: boolean;
  /** A clone of the display gives zeros for its address, or a clone of the expander does not answer reads. */
  reads?: 'zeros' | 'refused';
}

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

  constructor(
    address: number,
    { options, clock }: Setup,
    private readonly variant: Pcf8574Variant = {},
    wiring = wiringFor(BOARDS, options),
  ) {
    super(address, wiring, clock, options, variant);
    this.rwTiedLow = variant.rwTiedLow ?? false;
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
    if (this.variant.reads === 'refused')
      throw new BusError('no-answer', 'The read was refused.', 'Do not read.');
    if (this.variant.reads === 'zeros') return new Uint8Array(length);
    return Uint8Array.from({ length }, (_, index) => this.sense(arrivalMs(wire, index - 1)));
  }

  protected resetExpander(): void {
    this.levels = 0xff;
  }
}

/** A 40x4, with its RW grounded. Each controller sees the whole port, but for the other's E. */
export class Pcf8574PairEmulator extends EmulatedPair<Pcf8574Emulator> implements I2cEmulator {
  constructor(address: number, setup: Setup, variant?: Pcf8574Variant) {
    const { pins } = setup.options;
    const wiring = wiringFor(BOARDS, setup.options);
    const usual = wiring.includes('rw') ? wiring.indexOf('rw') : 1;
    const e2 = typeof pins === 'string' ? usual : (pins.e2 ?? usual);
    const upper = wiring.with(e2, '-');
    const lower = wiring.with(wiring.indexOf('e'), '-').with(e2, 'e');
    super(
      new Pcf8574Emulator(address, setup, variant, upper),
      new Pcf8574Emulator(address, setup, variant, lower),
    );
  }

  answers(address: number): boolean {
    return this.halves[0].answers(address);
  }

  write(address: number, bytes: Uint8Array, wire: Wire): void {
    for (const half of this.halves) half.write(address, bytes, wire);
  }

  read(address: number, length: number, wire: Wire): Uint8Array {
    return this.halves[0].read(address, length, wire);
  }
}
