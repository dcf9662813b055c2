import { invertBacklight } from '../../backlight.js';
import {
  addressRule,
  backpackCapabilities,
  controller,
  eightAddresses,
  expanderTiming,
} from '../../families/expander/board.js';
import { ExpanderDriver } from '../../families/expander/driver.js';
import type { NibbleVariant } from '../../families/expander/emulated-controllers.js';
import { duplicatePins, pinsOption, resolvePins } from '../../families/expander/pins.js';
import { hd44780Board, hd44780Options, type Hd44780I2cBoard } from '../../families/hd44780/board.js';
import { instructionCommand } from '../../families/hd44780/commands.js';
import { fields } from '../../schema.js';
import { mcp23008Port } from './port.js';
import { presets } from './presets.js';

const options = fields({ ...hd44780Options, pins: pinsOption(presets), invertBacklight, controller });

export const mcp23008: Hd44780I2cBoard<typeof options, keyof typeof expanderTiming.safe, ExpanderDriver> = {
  ...hd44780Board,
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
  capabilities: (given) => backpackCapabilities(resolvePins(presets, given), given),
  problems: (_, { pins }) => duplicatePins(pins),
  async create(link, setup) {
    const Driver =
      setup.options.controller === 'ws0010'
        ? (await import('../../families/expander/ws0010.js')).Ws0010
        : ExpanderDriver;
    return new Driver(mcp23008Port(link), resolvePins(presets, setup.options), link.clockHz, setup);
  },
  async emulate(setup, address, variant?: NibbleVariant) {
    const { Mcp23008Emulator } = await import('./emulator.js');
    return new Mcp23008Emulator(address, setup, variant);
  },
};
