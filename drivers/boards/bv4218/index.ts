import { byVacBoard, type ByVacBoard } from '../../families/byvac/board.js';
import { commands } from '../../families/byvac/commands.js';
import { keypadCommands } from './commands.js';
import { Bv4218Driver } from './driver.js';
import type { Bv4218Variant } from './emulator.js';

const PHONE_ORDER = ['1', '2', '3', '4', '5', '6', '7', '8', '9', '*', '0', '#'];

export const bv4218: ByVacBoard<Bv4218Driver> = {
  ...byVacBoard,
  name: 'bv4218',
  title: 'ByVac BV4218 I2C-LCD and keypad',
  keyMap: Object.fromEntries(PHONE_ORDER.entries()),
  hasInterruptLine: true,
  commands: [...commands, ...keypadCommands],
  capabilities: () => ({ backlight: true, contrast: false, color: false, keypad: true, heldKeys: true }),
  create: (link, setup) => new Bv4218Driver(link, setup),
  async emulate({ options, clock }, address, variant?: Bv4218Variant) {
    const { Bv4218Emulator } = await import('./emulator.js');
    return new Bv4218Emulator(address, options.invertBacklight, clock, variant);
  },
};
