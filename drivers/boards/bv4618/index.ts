import { Type } from '@sinclair/typebox';
import { sharedCommands } from '../../families/bv4618/commands.js';
import { Bv4618Driver } from '../../families/bv4618/driver.js';
import { KEY_MAP } from '../../families/bv4618/keys.js';
import { RESERVED_CODES, TEXT_CHUNK } from '../../families/bv4618/protocol.js';
import { sharedOptions } from '../../families/bv4618/schemas.js';
import { hd44780Board, hd44780Options, type Hd44780I2cBoard } from '../../families/hd44780/board.js';
import { fields } from '../../schema.js';
import type { Bv4618Variant } from './emulator.js';
import { DEFAULT_ADDRESS } from './i2c-address.js';
import { I2cInterface, type I2cDelay } from './i2c-interface.js';

const options = fields({
  ...hd44780Options,
  ...sharedOptions,
  textBytes: Type.Integer({
    minimum: 1,
    maximum: TEXT_CHUNK,
    default: TEXT_CHUNK,
    description: 'The most characters in one transfer. Try 1 if characters go missing within a row.',
  }),
});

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
    // The 30 ms is the blanket pause of two public scripts for the Pi, not a figure of ByVac's.
    safe: { ...always, commandMs: 30, readMs: 30, homeMs: 30, byteMs: 1, glyphMs: 30 },
    // ByVac's user guide calls the delay before a read very small, and a key takes three reads.
    short: { ...always, commandMs: 2, readMs: 2, homeMs: 5, byteMs: 0.5, glyphMs: 2 },
    fast: { ...always, commandMs: 0, readMs: 0, homeMs: 5, byteMs: 0, glyphMs: 0 },
  },
  keyMap: KEY_MAP,
  hasInterruptLine: true,
  commands: sharedCommands,
  capabilities: () => ({ backlight: true, contrast: false, color: false, keypad: true, heldKeys: false }),
  create: (link, setup) => new Bv4618Driver(new I2cInterface(link, setup), setup.geometry, setup.options),
  async emulate({ clock, options: { invertBacklight } }, address, variant?: Bv4618Variant) {
    const { Bv4618Emulator } = await import('./emulator.js');
    return new Bv4618Emulator(address, clock, invertBacklight, variant);
  },
};
