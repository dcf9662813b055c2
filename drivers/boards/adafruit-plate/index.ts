import { invertBacklight } from '../../backlight.js';
import { addressRule, expanderTiming } from '../../families/expander/board.js';
import { hd44780Board, hd44780Options, type Hd44780I2cBoard } from '../../families/hd44780/board.js';
import { instructionCommand } from '../../families/hd44780/commands.js';
import { fields } from '../../schema.js';
import { AdafruitPlate } from './driver.js';
import type { PlateVariant } from './emulator.js';

const options = fields({ ...hd44780Options, invertBacklight });

const timing = {
  safe: { ...expanderTiming.safe, debounceMs: 15 },
  fast: { ...expanderTiming.fast, debounceMs: 15 },
};

export const adafruitPlate: Hd44780I2cBoard<typeof options, keyof typeof timing.safe, AdafruitPlate> = {
  ...hd44780Board,
  name: 'adafruit-plate',
  title: 'Adafruit RGB LCD plate with keypad',
  bus: 'i2c',
  rom: 'a00',
  defaultAddress: 0x20,
  usualAddresses: [0x20],
  addressProblem: addressRule('MCP23017', [0x20]),
  options,
  timing,
  hasInterruptLine: true,
  keyMap: { 0: 'Select', 1: 'Right', 2: 'Down', 3: 'Up', 4: 'Left' },
  commands: [instructionCommand(4)],
  capabilities: () => ({ backlight: true, contrast: false, color: 'basic', keypad: true, heldKeys: true }),
  create: (link, setup) => new AdafruitPlate(link, setup),
  async emulate(setup, address, variant?: PlateVariant) {
    const { PlateEmulator } = await import('./emulator.js');
    return new PlateEmulator(address, setup, variant);
  },
};
