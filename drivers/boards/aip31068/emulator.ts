import type { Emulator, Wire } from '../../emulator.js';
import { ControlByteEmulator } from '../../families/control-byte/emulator.js';
import type { Hd44780Setup } from '../../families/hd44780/board.js';
import { EmulatedController, type ControllerVariant } from '../../families/hd44780/emulated-controller.js';
import { arrivalMs, colorOf } from '../../families/hd44780/host-timed-emulator.js';
import type { BacklightOptions } from './backlight.js';

export interface Aip31068Variant extends ControllerVariant {
  /** The chip that is really there, whatever the settings say. */
  backlightChip?: BacklightOptions['backlightChip'];
}

interface LedChip {
  address: number;
  afterReset: readonly number[];
  /** Red, green and blue, given a way to read registers. */
  levels(register: (address: number) => number): number[];
  /** How long this write keeps the chip in reset, if it does. */
  resetMs?(register: number, value: number): number | undefined;
}

/** It starts asleep. LEDOUT has two bits an output: off, on, or one of two PWM modes. */
const PCA9632: Omit<LedChip, 'address'> = {
  afterReset: [0x11, 0x01, 0, 0, 0, 0, 0xff, 0, 0],
  levels: (register) =>
    [2, 1, 0].map((output) => {
      const mode = (register(8) >> (2 * output)) & 3;
      if (mode < 2) return mode * 255;
      return register(0) & 0x10 ? 0 : register(2 + output);
    }),
};

const LED_CHIPS: Record<BacklightOptions['backlightChip'], LedChip | undefined> = {
  none: undefined,
  'grove-v4': { ...PCA9632, address: 0x62 },
  waveshare: { ...PCA9632, address: 0x60 },
  // SGM31323. Register 4 has two bits a channel, where 0 is off.
  'grove-v5': {
    address: 0x30,
    afterReset: [0, 0, 0, 0, 0, 0, 0, 0, 0],
    levels: (register) => [0, 1, 2].map((n) => ((register(4) >> (2 * n)) & 3 ? register(6 + n) : 0)),
    resetMs: (register, value) => (register === 0 && (value & 7) === 7 ? 0.2 : undefined),
  },
};

/** An AiP31068, which has the HD44780's instructions and timing, and the LED chip beside it. */
export class Aip31068Emulator extends ControlByteEmulator {
  readonly faults: Emulator['faults'];
  private readonly leds: LedChip | undefined;
  private readonly inverted: boolean;
  private ledRegisters: number[] = [];
  private ledsReadyAtMs = -Infinity;

  constructor(
    address: number,
    { options, clock }: Hd44780Setup<BacklightOptions>,
    variant: Aip31068Variant = {},
  ) {
    super(address, new EmulatedController(variant), clock);
    this.leds = LED_CHIPS[variant.backlightChip ?? options.backlightChip];
    this.inverted = options.invertBacklight;
    this.faults = this.leds ? { 'backlight chip reset': this.resetLeds.bind(this) } : {};
    this.resetLeds();
  }

  get backlight(): boolean {
    return this.color !== '#000000';
  }

  get color(): string | undefined {
    return this.levels && colorOf(this.levels);
  }

  get brightness(): number | undefined {
    return this.levels && Math.max(...this.levels);
  }

  private get levels(): number[] | undefined {
    const levels = this.leds?.levels((address) => this.ledRegisters[address] ?? 0);
    return levels?.map((level) => (this.inverted ? 255 - level : level));
  }

  override answers(address: number): boolean {
    return super.answers(address) || address === this.leds?.address;
  }

  override powerCycle(): void {
    super.powerCycle();
    this.resetLeds();
  }

  override write(address: number, bytes: Uint8Array, wire: Wire): void {
    if (address === this.address) super.write(address, bytes, wire);
    else if (bytes.length > 0) this.writeLeds(bytes, wire);
  }

  private writeLeds(bytes: Uint8Array, wire: Wire): void {
    const [register = 0, value = 0] = bytes;
    if (bytes.length !== 2 || register >= this.ledRegisters.length) {
      this.lcd.report('the backlight chip takes one of its registers and one value');
    } else if (wire.startMs < this.ledsReadyAtMs) {
      this.lcd.report('the backlight chip was still in reset');
    } else {
      this.ledRegisters[register] = value;
      const resetMs = this.leds?.resetMs?.(register, value);
      if (resetMs === undefined) return;
      this.resetLeds();
      this.ledsReadyAtMs = arrivalMs(wire, 1) + resetMs;
    }
  }

  private resetLeds(): void {
    this.ledRegisters = [...(this.leds?.afterReset ?? [])];
  }
}
