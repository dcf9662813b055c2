import { Type } from '@sinclair/typebox';
import { invertBacklight } from '../../backlight.js';
import {
  addressRule,
  backpackCapabilities,
  controller,
  eightAddresses,
  expanderTiming,
} from '../../families/expander/board.js';
import {
  geometryUpTo40x4,
  hd44780Board,
  hd44780Options,
  type Hd44780I2cBoard,
} from '../../families/hd44780/board.js';
import { instructionCommand, type Instructable } from '../../families/hd44780/commands.js';
import { hasTwoControllers } from '../../families/hd44780/geometry.js';
import { fields } from '../../schema.js';
import { Pcf8574, portOf } from './driver.js';
import type { Pcf8574Variant } from './emulator.js';
import { pinProblems, pins, pinsOf } from './pins.js';

const options = fields({
  ...hd44780Options,
  pins,
  invertBacklight,
  controller,
  readBack: Type.Boolean({
    default: true,
    description: 'Read from the controller about once a second, to mend a garbled panel at once.',
  }),
});

/** The PCF8574, then the PCF8574A. */
const BASE_ADDRESSES = [0x20, 0x38];

export const pcf8574: Hd44780I2cBoard<typeof options, keyof typeof expanderTiming.safe, Instructable> = {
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
  geometry: geometryUpTo40x4,
  capabilities: (given) => backpackCapabilities(pinsOf(given), given),
  problems: pinProblems,
  async create(link, setup) {
    const wide = hasTwoControllers(setup.geometry);
    const wired = pinsOf(setup.options, wide);
    if (!wide && setup.options.controller !== 'ws0010') return new Pcf8574(link, wired, setup);
    // Neither is read back: on a 40x4, raising "RW" would clock the lower half.
    const { writeOnlyDriver } = await import('../../families/expander/write-only.js');
    return writeOnlyDriver(portOf(link), wired, link.clockHz, setup);
  },
  async emulate(setup, address, variant?: Pcf8574Variant) {
    const { Pcf8574Emulator, Pcf8574PairEmulator } = await import('./emulator.js');
    return new (hasTwoControllers(setup.geometry) ? Pcf8574PairEmulator : Pcf8574Emulator)(
      address,
      setup,
      variant,
    );
  },
};
