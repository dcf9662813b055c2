import { sharedCommands } from '../../families/bv4618/commands.js';
import { Bv4618Driver } from '../../families/bv4618/driver.js';
import { KEY_MAP } from '../../families/bv4618/keys.js';
import { RESERVED_CODES } from '../../families/bv4618/protocol.js';
import { sharedOptions } from '../../families/bv4618/schemas.js';
import { hd44780Board, hd44780Options, type Hd44780I2cBoard } from '../../families/hd44780/board.js';
import { fields } from '../../schema.js';
import { DEFAULT_ADDRESS, I2cInterface, type I2cDelay } from './i2c-interface.js';

const options = fields({ ...hd44780Options, ...sharedOptions });

/** ByVac's own library waits for these even on a bus that honours clock stretching. */
const always = { clearMs: 100, sizeMs: 30, eepromMs: 100, resetMs: 2000 };

export const bv4618: Hd44780I2cBoard<typeof options, I2cDelay, Bv4618Driver> = {
  ...hd44780Board,
  name: 'bv4618',
  title: 'ByVac BV4618 (I2C)',
  bus: 'i2c',
  defaultAddress: DEFAULT_ADDRESS,
  usualAddresses: [DEFAULT_ADDRESS],
  rom: 'a00',
  reservedCodes: RESERVED_CODES,
  stretchesClock: true,
  options,
  timing: {
    safe: { ...always, commandMs: 30, readMs: 30, homeMs: 30, byteMs: 1, glyphMs: 30 },
    fast: { ...always, commandMs: 0, readMs: 0, homeMs: 5, byteMs: 0, glyphMs: 0 },
  },
  keyMap: KEY_MAP,
  commands: sharedCommands,
  capabilities: () => ({ backlight: true, contrast: false, color: false, keypad: true, heldKeys: false }),
  create: (link, setup) =>
    new Bv4618Driver(new I2cInterface(link, setup.delays), setup.geometry, setup.options),
  async emulate({ clock, options: { invertBacklight } }, address) {
    const { Bv4618Emulator } = await import('./emulator.js');
    return new Bv4618Emulator(address, clock, invertBacklight);
  },
};
