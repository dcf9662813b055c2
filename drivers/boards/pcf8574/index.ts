import { Type } from '@sinclair/typebox';
import { fields } from '../../schema.js';
import { invertBacklight } from '../../backlight.js';
import { instructionCommand } from '../../families/hd44780/commands.js';
import type { I2cBoard } from '../../driver.js';
import { addressRule, backpackCapabilities, eightAddresses, expanderTiming } from '../../families/expander/board.js';
import { duplicatePins, pinsOption, resolvePins } from '../../families/expander/pins.js';
import { Pcf8574 } from './driver.js';

const common = { rs: 0, rw: 1, e: 2, d4: 4, d5: 5, d6: 6, d7: 7, backlight: 3 };
const dataLow = { d4: 0, d5: 1, d6: 2, d7: 3 };

const presets = {
  common,
  lcm1602: { ...common, activeLow: true },
  mjkdz: { rs: 6, rw: 5, e: 4, ...dataLow, backlight: 7, activeLow: true },
  lcdxio: { rs: 4, rw: 5, e: 6, ...dataLow },
};

export type Pcf8574Preset = keyof typeof presets;

const options = fields({
  pins: pinsOption(presets),
  invertBacklight,
  readBack: Type.Boolean({
    default: true,
    description: 'Read from the controller about once a second, to mend a garbled panel at once.',
  }),
});

/** The PCF8574, then the PCF8574A. */
const BASE_ADDRESSES = [0x20, 0x38];

export const pcf8574: I2cBoard<typeof options, keyof typeof expanderTiming.safe, Pcf8574> = {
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
  async emulate(address, setup) {
    const { Pcf8574Emulator } = await import('./emulator.js');
    return new Pcf8574Emulator(address, setup);
  },
};
