import { Type } from '@sinclair/typebox';
import { invertBacklight } from '../../backlight.js';
import { hd44780Board, hd44780Options, type Hd44780I2cBoard } from '../../families/hd44780/board.js';
import { instructionCommand } from '../../families/hd44780/commands.js';
import { fields } from '../../schema.js';
import { chips } from './backlight.js';
import { Aip31068 } from './driver.js';
import type { Aip31068Variant } from './emulator.js';

const options = fields({
  ...hd44780Options,
  backlightChip: Type.Union(
    [Type.Literal('none'), Type.Literal('grove-v4'), Type.Literal('grove-v5'), Type.Literal('waveshare')],
    {
      default: 'none',
      description:
        'The RGB backlight: grove-v4 (and older) at 0x62, grove-v5 at 0x30, waveshare at 0x60, or none.',
    },
  ),
  invertBacklight,
});

/** The safe `instructionMs` is one byte at 100 kHz, where an unbroken stream is known to work. */
const timing = {
  safe: { powerUpMs: 100, instructionMs: 0.09, clearMs: 5, backlightResetMs: 0.2 },
  fast: { powerUpMs: 50, instructionMs: 0.04, clearMs: 2, backlightResetMs: 0.2 },
};

export const aip31068: Hd44780I2cBoard<typeof options, keyof typeof timing.safe, Aip31068> = {
  ...hd44780Board,
  name: 'aip31068',
  title: 'AiP31068 (Grove LCD, Grove RGB LCD, Waveshare LCD1602 RGB)',
  bus: 'i2c',
  rom: 'a00',
  defaultAddress: 0x3e,
  usualAddresses: [0x3e],
  extraAddresses: ({ backlightChip }) => (backlightChip === 'none' ? [] : [chips[backlightChip].address]),
  options,
  timing,
  commands: [instructionCommand(8)],
  capabilities: ({ backlightChip }) => ({
    backlight: backlightChip !== 'none',
    contrast: false,
    color: backlightChip !== 'none' && 'rgb',
    brightness: backlightChip !== 'none',
    keypad: false,
    heldKeys: false,
  }),
  create: (link, setup) => new Aip31068(link, setup),
  async emulate(setup, address, variant?: Aip31068Variant) {
    const { Aip31068Emulator } = await import('./emulator.js');
    return new Aip31068Emulator(address, setup, variant);
  },
};
