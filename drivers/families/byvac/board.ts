import { hd44780Board, type Hd44780I2cBoard } from '../hd44780/board.js';
import type { ByVacDriver } from './driver.js';
import { DEFAULT_ADDRESS, options, timing } from './protocol.js';

export type ByVacBoard<D extends ByVacDriver> = Hd44780I2cBoard<typeof options, keyof typeof timing.safe, D>;

/** What the BV4208 and BV4218 have in common. */
export const byVacBoard = {
  ...hd44780Board,
  bus: 'i2c',
  rom: 'a00',
  defaultAddress: DEFAULT_ADDRESS,
  usualAddresses: [DEFAULT_ADDRESS],
  stretchesClock: true,
  options,
  timing,
} as const;
