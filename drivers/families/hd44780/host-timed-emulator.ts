import type { Clock } from '../../clock.js';
import type { I2cEmulator, Wire } from '../../emulator.js';
import type { EmulatedController } from './emulated-controller.js';

/** The internal reset, counted from the supply reaching 2.7 V. */
export const RESET_MS = 40;

/** What boards without firmware have in common. The board gets its power as it is created. */
export abstract class HostTimedEmulator<
  Lcd extends EmulatedController = EmulatedController,
> implements I2cEmulator {
  readonly eepromWrites = 0;
  abstract readonly backlight: boolean;
  abstract readonly faults: I2cEmulator['faults'];

  constructor(
    protected readonly address: number,
    readonly lcd: Lcd,
    clock: Clock,
  ) {
    lcd.powerOn();
    lcd.busyUntilMs = clock.now() + RESET_MS;
  }

  get showing(): boolean {
    return this.lcd.pixelsLit ?? this.lcd.displayOn;
  }

  answers(address: number): boolean {
    return address === this.address;
  }

  powerCycle(): void {
    this.lcd.powerOn();
  }

  abstract write(address: number, bytes: Uint8Array, wire: Wire): void;
  abstract read(address: number, length: number, wire: Wire): Uint8Array;
}

export function arrivalMs({ startMs, byteMs }: Wire, index: number): number {
  return startMs + (index + 1) * byteMs;
}

/** Red, green and blue as "#rrggbb". */
export function colorOf(levels: readonly number[]): string {
  return `#${Buffer.from(levels).toString('hex')}`;
}
