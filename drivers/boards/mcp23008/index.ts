import { fields } from '../../schema.js';
import { invertBacklight } from '../../backlight.js';
import { instructionCommand } from '../../families/hd44780/commands.js';
import type { I2cBoard } from '../../driver.js';
import { addressRule, backpackCapabilities, eightAddresses, expanderTiming } from '../../families/expander/board.js';
import { ExpanderDriver } from '../../families/expander/driver.js';
import { duplicatePins, pinsOption, resolvePins } from '../../families/expander/pins.js';
import { mcp23008Port } from './port.js';

const dataLow = { d4: 0, d5: 1, d6: 2, d7: 3 };

const presets = {
  adafruit: { rs: 1, e: 2, d4: 3, d5: 4, d6: 5, d7: 6, backlight: 7 },
  'wide-hk': { rs: 4, rw: 5, e: 7, ...dataLow, backlight: 6 },
  jeelabs: { rs: 4, e: 6, ...dataLow, backlight: 7 },
};

export type Mcp23008Preset = keyof typeof presets;

const options = fields({ pins: pinsOption(presets), invertBacklight });

export const mcp23008: I2cBoard<typeof options, keyof typeof expanderTiming.safe, ExpanderDriver> = {
  name: 'mcp23008',
  title: 'MCP23008 backpack',
  bus: 'i2c',
  rom: 'a00',
  defaultAddress: 0x20,
  usualAddresses: eightAddresses(0x20),
  addressProblem: addressRule('MCP23008', [0x20]),
  options,
  timing: expanderTiming,
  commands: [instructionCommand(4)],
  capabilities: (given) => backpackCapabilities(resolvePins(presets, given)),
  problems: (_, { pins }) => duplicatePins(pins),
  create: (link, setup) =>
    new ExpanderDriver(mcp23008Port(link), resolvePins(presets, setup.options), link.clockHz, setup),
  async emulate(address, setup) {
    const { Mcp23008Emulator } = await import('./emulator.js');
    return new Mcp23008Emulator(address, setup);
  },
};
