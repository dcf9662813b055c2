import { hd44780Board, hd44780Options, type Hd44780I2cBoard } from '../../families/hd44780/board.js';
import { fields } from '../../schema.js';
import { ChannaaDriver } from './driver.js';
import { eepromCommands } from './eeprom-commands.js';
import type { ChannaaVariant } from './emulator.js';
import { addressProblem, timing, type Delay } from './protocol.js';
import { readCommands } from './read-commands.js';
import { screenCommands } from './screen-commands.js';

/** The manual's 0xFE is the 8-bit form. */
const DEFAULT_ADDRESS = 0x7f;

const options = fields({ ...hd44780Options });

export const channaa: Hd44780I2cBoard<typeof options, Delay, ChannaaDriver> = {
  ...hd44780Board,
  name: 'channaa',
  title: 'Channaa (Coptonix) I2C LC-Display Adapter',
  bus: 'i2c',
  rom: 'a00',
  defaultAddress: DEFAULT_ADDRESS,
  usualAddresses: [DEFAULT_ADDRESS],
  stretchesClock: true,
  options,
  timing,
  commands: [...readCommands, ...screenCommands, ...eepromCommands],
  addressProblem,
  capabilities: () => ({ backlight: false, contrast: false, color: false, keypad: false, heldKeys: false }),
  create: (link, setup) => new ChannaaDriver(link, setup),
  async emulate(_setup, address, variant?: ChannaaVariant) {
    const { ChannaaEmulator } = await import('./emulator.js');
    return new ChannaaEmulator(address, variant);
  },
};
