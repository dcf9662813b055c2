import { Type } from '@sinclair/typebox';
import { invertBacklight } from '../../backlight.js';
import {
  addressRule,
  backpackCapabilities,
  eightAddresses,
  expanderTiming,
} from '../../families/expander/board.js';
import { duplicatePins, pinsOption, resolvePins } from '../../families/expander/pins.js';
import { hd44780Board, hd44780Options, type Hd44780I2cBoard } from '../../families/hd44780/board.js';
import { instructionCommand } from '../../families/hd44780/commands.js';
import { fields } from '../../schema.js';
import { Pcf8574 } from './driver.js';
import { presets } from './presets.js';

const options = fields({
  ...hd44780Options,
  pins: pinsOption(presets),
  invertBacklight,
  readBack: Type.Boolean({
    default: true,
    description: 'Read from the controller about once a second, to mend a garbled panel at once.',
  }),
});

/** The PCF8574, then the PCF8574A. */
const BASE_ADDRESSES = [0x20, 0x38];

export const pcf8574: Hd44780I2cBoard<typeof options, keyof typeof expanderTiming.safe, Pcf8574> = {
  ...hd44780Board,
  name: 'pcf8574',
  title: 'PCF8574 backpack',
  bus: 'i2c',
  rom: 'a00',
  defaultAddress: 0x27,
  usualAddresses: BASE_ADDRESSES.flatMap(eightAddresses),
  addressProblem: addressRule('PCF8574', BASE_ADDRESSES),
  options,
  timing: expanderTiming,
  commands: [instructionCommand(4)],
  capabilities: (given) => backpackCapabilities(resolvePins(presets, given)),
  problems: (_, { pins }) => duplicatePins(pins),
  create: (link, setup) => new Pcf8574(link, resolvePins(presets, setup.options), setup),
  async emulate(setup, address) {
    const { Pcf8574Emulator } = await import('./emulator.js');
    return new Pcf8574Emulator(address, setup);
  },
};
