import { hex } from '../../bytes.js';
import type { Hd44780I2cBoard } from '../../families/hd44780/board.js';
import { instructionCommand, type Instructable } from '../../families/hd44780/commands.js';
import type { Us2066Variant } from './emulated-controller.js';
import { options } from './options.js';

const ADDRESSES = [0x3c, 0x3d];
const ROW_STEP = 0x20;

const timing = {
  safe: { powerUpMs: 100, instructionMs: 0.09, clearMs: 5, displayOnMs: 100 },
  fast: { powerUpMs: 50, instructionMs: 0.04, clearMs: 2, displayOnMs: 100 },
};

export const us2066: Hd44780I2cBoard<typeof options, keyof typeof timing.safe, Instructable> = {
  name: 'us2066',
  title: 'US2066 or SSD1311 character OLED',
  bus: 'i2c',
  rom: 'us2066-a',
  glyphSlots: 8,
  defaultAddress: 0x3c,
  usualAddresses: ADDRESSES,
  addressProblem: (address) =>
    ADDRESSES.includes(address)
      ? undefined
      : `the US2066 answers at ${ADDRESSES.map(hex).join(' or ')} (0x78 or 0x7A in 8-bit form); scan the bus to find it`,
  options,
  timing,
  commands: [instructionCommand()],
  variant: ({ romBank }) => ({ rom: `us2066-${romBank}` }),
  geometry({ cols, rows }) {
    if (cols < 8 || cols > 20 || rows < 1 || rows > 4) {
      const message = `a US2066 has 8 to 20 columns and 1 to 4 rows, not ${cols}x${rows}; write columns first, such as 20x4`;
      return { setting: 'size', message };
    }
    const segments = Array.from({ length: rows }, (_, row) => ({
      row,
      col: 0,
      length: cols,
      address: row * ROW_STEP,
    }));
    return { cols, rows, split: false, twoLine: true, fourLine: true, segments };
  },
  capabilities: () => ({
    backlight: true,
    brightness: true,
    oled: true,
    contrast: false,
    color: false,
    keypad: false,
    heldKeys: false,
  }),
  async create(link, setup) {
    const { Us2066 } = await import('./driver.js');
    return new Us2066(link, setup);
  },
  async emulate(setup, address, variant?: Us2066Variant) {
    const { Us2066Emulator } = await import('./emulator.js');
    return new Us2066Emulator(address, setup, variant);
  },
};
