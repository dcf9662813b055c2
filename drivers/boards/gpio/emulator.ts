import type { EmulatedPins } from '../../bus/gpio/emulated-chip.js';
import type { Emulator } from '../../emulator.js';
import {
  controllerFor,
  nibbleFaults,
  type NibbleVariant,
} from '../../families/expander/emulated-controllers.js';
import type { Hd44780Setup } from '../../families/hd44780/board.js';
import type { EmulatedController } from '../../families/hd44780/emulated-controller.js';
import { EmulatedPair } from '../../families/hd44780/emulated-pair.js';
import { RESET_MS } from '../../families/hd44780/host-timed-emulator.js';
import type { GpioOptions } from './options.js';

/** The shortest high level of E: 450 ns in the datasheet's bus timing. */
const PULSE_MS = 0.00045;

/** An HD44780 with RW grounded, and RS, E and D4 to D7 on GPIO pins. It gets its power as it is created. */
export class GpioEmulator implements Emulator, EmulatedPins {
  readonly eepromWrites = 0;
  readonly lcd: EmulatedController;
  readonly faults: Emulator['faults'];
  private readonly options: GpioOptions;
  private lines = { e: false, rs: true, nibble: 0x0f };
  private ledPin: boolean | undefined;
  private roseAtMs = -Infinity;

  constructor(
    { options, clock }: Hd44780Setup<GpioOptions>,
    variant: NibbleVariant = {},
    private readonly enablePin = options.pins.e,
  ) {
    this.options = options;
    this.lcd = controllerFor(options, variant);
    this.faults = nibbleFaults(this.lcd);
    this.lcd.powerOn();
    this.lcd.busyUntilMs = clock.now() + RESET_MS;
  }

  /** A backlight with no pin is always lit, and one whose pin is not driven is dark. */
  get backlight(): boolean {
    const { pins, invertBacklight } = this.options;
    return this.lcd.pixelsLit ?? (pins.backlight === undefined || this.ledPin === !invertBacklight);
  }

  get showing(): boolean {
    return this.lcd.pixelsLit ?? this.lcd.displayOn;
  }

  powerCycle(): void {
    this.lcd.powerOn();
  }

  /** The controller pulls up all its inputs but E. */
  drive(outputs: ReadonlyMap<number, boolean>, atMs: number): void {
    const { rs, d4, d5, d6, d7, backlight } = this.options.pins;
    const before = this.lines;
    this.lines = {
      e: outputs.get(this.enablePin) ?? false,
      rs: outputs.get(rs) ?? true,
      nibble: [d4, d5, d6, d7].reduce(
        (nibble, pin, n) => nibble | (Number(outputs.get(pin) ?? true) << n),
        0,
      ),
    };
    if (backlight !== undefined) this.ledPin = outputs.get(backlight);
    if (this.lines.e === before.e) return;
    if (this.lines.e) {
      this.roseAtMs = atMs;
      if (this.lines.rs !== before.rs) this.lcd.report('RS changed as E rose');
      return;
    }
    if (atMs - this.roseAtMs < PULSE_MS) this.lcd.report('E was high for less than 450 ns');
    const changed = this.lines.nibble !== before.nibble || this.lines.rs !== before.rs;
    // When the host gives its lines back, all of them move at once.
    if (changed && outputs.has(this.enablePin)) this.lcd.report('RS or the data changed as E fell');
    this.lcd.pulse(before.rs, before.nibble, atMs);
  }
}

/** A 40x4: two controllers on the same lines, each with its own E. */
export class GpioPairEmulator extends EmulatedPair<GpioEmulator> implements EmulatedPins {
  constructor(setup: Hd44780Setup<GpioOptions>, variant?: NibbleVariant) {
    super(new GpioEmulator(setup, variant), new GpioEmulator(setup, variant, setup.options.pins.e2));
  }

  drive(outputs: ReadonlyMap<number, boolean>, atMs: number): void {
    for (const half of this.halves) half.drive(outputs, atMs);
  }
}
