/** Above this supply, the booster's output would exceed the chip's rating. */
export const BOOSTER_MAX_VOLTS = 3.5;
export const ICON_ADDRESSES = 16;

/** What the extended instruction table sets. The chip cannot be read, so the driver remembers it. */
export interface Registers {
  contrast: number;
  booster: boolean;
  follower: boolean;
  /** Rab2 to Rab0. */
  ratio: number;
  bias: '1/4' | '1/5';
  /** F2 to F0. */
  frequency: number;
  icons: boolean;
}

/** The glass wants about 4.5 V, and gets 2 x supply x (contrast + 36) / 100 at the default ratio. */
export function defaultContrast(supplyVolts: number): number {
  return Math.round((4.5 * 100) / (2 * supplyVolts) - 36);
}

export function defaultRegisters(supplyVolts: number): Registers {
  return {
    contrast: defaultContrast(supplyVolts),
    booster: supplyVolts <= BOOSTER_MAX_VOLTS,
    follower: true,
    ratio: 4,
    bias: '1/5',
    frequency: 4,
    icons: false,
  };
}

/** Oscillator; contrast; power, icons and contrast; follower. */
export function extendedInstructions(registers: Registers): number[] {
  const { contrast, booster, follower, ratio, bias, frequency, icons } = registers;
  return [
    0x10 | (bias === '1/4' ? 0x08 : 0) | frequency,
    0x70 | (contrast & 0x0f),
    0x50 | (icons ? 0x08 : 0) | (booster ? 0x04 : 0) | (contrast >> 4),
    0x60 | (follower ? 0x08 : 0) | ratio,
  ];
}

/** Whether this instruction of the extended table turns the booster on. */
export function startsBooster(byte: number): boolean {
  return (byte & 0xf4) === 0x54;
}
