import { Type } from '@sinclair/typebox';
import { Bv4618Driver } from '../../families/bv4618/driver.js';
import { KEY_MAP } from '../../families/bv4618/keys.js';
import { RESERVED_CODES } from '../../families/bv4618/protocol.js';
import { literals, sharedOptions } from '../../families/bv4618/schemas.js';
import { hd44780Board, hd44780Options, type Hd44780SerialBoard } from '../../families/hd44780/board.js';
import { fields } from '../../schema.js';
import { serialCommands, type SerialDriver } from './commands.js';
import type { SerialVariant } from './emulator.js';
import type { SerialDelay } from './line.js';
import { SerialInterface } from './serial-interface.js';
import { BAUD_RATES } from './stored-settings.js';

const options = fields({
  ...hd44780Options,
  baudRate: Type.Union(literals(BAUD_RATES).anyOf, {
    default: 9600,
    description:
      'The board detects 9600 and above; a slower rate must have been stored in it with set-baud-rate.',
  }),
  txWired: Type.Boolean({
    default: true,
    description:
      "The board's TX pin is connected. Without it there is no keypad, writes are timed, and a missing board still shows as online.",
  }),
  ...sharedOptions,
});

const delays = {
  commandMs: 5,
  byteMs: 1,
  homeMs: 5,
  clearMs: 100,
  sizeMs: 30,
  glyphMs: 0,
  eepromMs: 100,
  autoBaudMs: 500,
  wakeMs: 30,
  replyMs: 200,
  resetMs: 2000,
};

export const bv4618Serial: Hd44780SerialBoard<typeof options, SerialDelay, SerialDriver> = {
  ...hd44780Board,
  name: 'bv4618-serial',
  title: 'ByVac BV4618 (serial)',
  bus: 'serial',
  rom: 'a00',
  reservedCodes: RESERVED_CODES,
  options,
  // A serial line has no clock to stretch.
  timing: { safe: delays, fast: delays },
  keyMap: KEY_MAP,
  hasInterruptLine: true,
  commands: serialCommands,
  capabilities: ({ txWired }) => ({
    backlight: true,
    contrast: false,
    color: false,
    keypad: txWired,
    heldKeys: false,
  }),
  create: (link, setup) =>
    new Bv4618Driver(new SerialInterface(link, setup.options, setup.delays), setup.geometry, setup.options),
  async emulate(setup, _address, variant?: SerialVariant) {
    const { Bv4618SerialEmulator } = await import('./emulator.js');
    return new Bv4618SerialEmulator(setup.clock, setup.options, variant);
  },
};
