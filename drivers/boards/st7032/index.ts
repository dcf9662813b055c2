import { Type } from '@sinclair/typebox';
import { hex } from '../../bytes.js';
import { hd44780Board, hd44780Options, type Hd44780I2cBoard } from '../../families/hd44780/board.js';
import { fields } from '../../schema.js';
import { commands } from './commands.js';
import { St7032 } from './driver.js';
import type { St7032Variant } from './emulator.js';
import { BOOSTER_MAX_VOLTS, defaultContrast } from './registers.js';

const ADDRESS = 0x3e;

const options = fields({
  ...hd44780Options,
  supplyVolts: Type.Number({
    minimum: 2.7,
    maximum: 5.5,
    default: 3.3,
    description: `The module's supply. Above ${BOOSTER_MAX_VOLTS} V the booster stays off, as it must.`,
  }),
});

/** `safe` covers the slowest oscillator, 350 kHz; `fast` the nominal 380 kHz. */
const timing = {
  safe: { powerUpMs: 50, instructionMs: 0.03, clearMs: 2, followerMs: 200 },
  fast: { powerUpMs: 40, instructionMs: 0.027, clearMs: 1.1, followerMs: 200 },
};

export const st7032: Hd44780I2cBoard<typeof options, keyof typeof timing.safe, St7032> = {
  ...hd44780Board,
  name: 'st7032',
  title: 'Sitronix ST7032 (AQM0802, AQM1602)',
  bus: 'i2c',
  rom: 'st7032',
  defaultAddress: ADDRESS,
  usualAddresses: [ADDRESS],
  addressProblem: (address) =>
    address === ADDRESS
      ? undefined
      : `the ST7032 is always at ${hex(ADDRESS)} (0x7C in 8-bit form); a second one needs a multiplexer`,
  options,
  timing,
  commands,
  capabilities: () => ({ backlight: false, contrast: true, color: false, keypad: false, heldKeys: false }),
  contrast: ({ supplyVolts }) => defaultContrast(supplyVolts),
  create: (link, setup) => new St7032(link, setup),
  async emulate(setup, address, variant?: St7032Variant) {
    const { St7032Emulator } = await import('./emulator.js');
    return new St7032Emulator(address, setup, variant);
  },
};
