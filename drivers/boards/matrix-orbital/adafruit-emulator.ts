import type { Clock } from '../../clock.js';
import type { Geometry } from '../../driver.js';
import { EmulatedFirmware, type Commands, type MatrixOrbitalVariant } from './emulated-firmware.js';

const SPLASH_MS = 1250;

/**
 * Adafruit's USB and serial backpack, already set up for its glass and with scrolling off. Its levels and its
 * scrolling are in EEPROM, so they outlast a power cycle.
 */
export class AdafruitBackpackEmulator extends EmulatedFirmware {
  storedSize: Geometry;
  protected readonly commands: Commands;

  constructor(
    clock: Clock,
    size: Geometry,
    private readonly rate = 9600,
    variant: MatrixOrbitalVariant = {},
  ) {
    super(clock, size, rate, 4, variant);
    this.storedSize = { cols: size.cols, rows: size.rows };
    this.levels.contrast = 200;
    this.scrolls = false;
    const { lcd, levels } = this;
    const hideCursors = (): boolean => (lcd.cursorOn = lcd.blinkOn = false);
    const ignore = (): undefined => undefined;
    this.commands = {
      ...this.sharedCommands(),
      0x43: [0, ignore],
      0x44: [0, ignore],
      0x4b: [0, hideCursors],
      0x54: [0, hideCursors],
      0x50: [1, this.alwaysStored((contrast) => (levels.contrast = contrast))],
      0x51: [0, this.alwaysStored(() => (this.scrolls = true))],
      0x52: [0, this.alwaysStored(() => (this.scrolls = false))],
      0x99: [1, this.storedOnChange((brightness) => ([levels.brightness, this.lit] = [brightness, true]))],
      0xd0: [3, this.storedOnChange((...rgb) => ([levels.rgb, this.lit] = [rgb, true]))],
      0xd1: [2, this.storedOnChange((cols, rows) => (this.storedSize = { cols, rows }))],
    };
  }

  /** What arrives during the splash is taken as lost, which is the worst case. */
  powerCycle(): void {
    this.restart(SPLASH_MS);
    const { cols, rows } = this.storedSize;
    if (!this.variant.silent) this.send([...Buffer.from(`${this.rate} baud ${cols}x${rows}`)]);
  }

  protected keyChanged(): void {
    // It has no keys.
  }

  private storedOnChange(change: (...args: number[]) => unknown): (...args: number[]) => void {
    const stored = (): string => JSON.stringify([this.levels, this.storedSize]);
    return (...args) => {
      const before = stored();
      change(...args);
      if (stored() !== before) this.eepromWrites++;
    };
  }
}
