import { backlightLevels } from '../../backlight.js';
import { BusError } from '../../bus/error.js';
import type { I2cLink } from '../../bus/i2c/link.js';
import { retry } from '../../bus/retry.js';
import { hex } from '../../bytes.js';
import type { PanelSettings } from '../../driver.js';
import { Warnings } from '../../warnings.js';

interface Chip {
  address: number;
  /** It darkens the LEDs, so repair leaves it out. */
  reset?: readonly number[];
  /** Register and value, each. */
  modes: readonly (readonly number[])[];
  /** Red, green, blue. */
  colorRegisters: readonly number[];
}

/** Wake up, put every output under PWM, and set the group mode. */
const pca9632 = {
  modes: [
    [0x00, 0x00],
    [0x08, 0xff],
    [0x01, 0x20],
  ],
  colorRegisters: [0x04, 0x03, 0x02],
};

export const chips: Record<'grove-v4' | 'grove-v5' | 'waveshare', Chip> = {
  'grove-v4': { ...pca9632, address: 0x62 },
  waveshare: { ...pca9632, address: 0x60 },
  // An SGM31323: all three channels always on.
  'grove-v5': {
    address: 0x30,
    reset: [0x00, 0x07],
    modes: [[0x04, 0x15]],
    colorRegisters: [0x06, 0x07, 0x08],
  },
};

export interface BacklightOptions {
  backlightChip: keyof typeof chips | 'none';
  invertBacklight: boolean;
}

/** The second chip of an RGB module. The text does not need it, so its absence is only a warning. */
export class RgbBacklight {
  readonly warnings = new Warnings();
  private missing = false;

  /** `pingDisplay` rejects if the display has gone too. */
  constructor(
    private readonly link: I2cLink,
    private readonly chip: Chip,
    private readonly inverted: boolean,
    private readonly pingDisplay: () => Promise<void>,
  ) {}

  async reset(busyMs: number): Promise<void> {
    if (!this.chip.reset) return;
    try {
      await this.link.writeTo(this.chip.address, this.chip.reset, busyMs);
    } catch (error) {
      // A chip may be in reset before it acknowledges. If it is absent, the next write says so.
      if (!(error instanceof BusError)) throw error;
    }
  }

  async configure(settings: PanelSettings): Promise<void> {
    // A probe that finds nothing is no failed transfer, so it sets off no extra repair.
    if (this.missing && !(await this.link.isTaken(this.chip.address).catch(() => true))) return;
    this.missing = false;
    for (const bytes of this.chip.modes) await this.write(bytes);
    await this.show(settings);
  }

  /** With `previous`, only the colours that differ are sent. */
  async show(settings: PanelSettings, previous?: PanelSettings): Promise<void> {
    const levels = backlightLevels(settings);
    const before = previous ? backlightLevels(previous) : [];
    for (const [index, register] of this.chip.colorRegisters.entries()) {
      const level = levels[index] ?? 0;
      if (level !== before[index]) await this.write([register, this.inverted ? 255 - level : level]);
    }
  }

  private async write(bytes: readonly number[]): Promise<void> {
    if (this.missing) return;
    try {
      await retry(() => this.link.writeTo(this.chip.address, bytes));
      this.warnings.withdraw('backlight');
    } catch (error) {
      if (!(error instanceof BusError)) throw error;
      await this.pingDisplay();
      this.missing = true;
      const cause =
        error.code === 'address-claimed'
          ? `${error.message} ${error.cure}`
          : `No backlight chip answers at ${hex(this.chip.address)}. Check backlightChip: grove-v4 is at 0x62, ` +
            'grove-v5 at 0x30, waveshare at 0x60, and other modules need none.';
      this.warnings.raise('backlight', cause);
    }
  }
}
