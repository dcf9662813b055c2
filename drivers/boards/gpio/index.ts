import type { BoardOn } from '../../board.js';
import { backpackCapabilities, expanderTiming } from '../../families/expander/board.js';
import type { NibbleVariant } from '../../families/expander/emulated-controllers.js';
import { NEEDLESS_E2 } from '../../families/expander/pins.js';
import { geometryUpTo40x4, hd44780Board } from '../../families/hd44780/board.js';
import { instructionCommand, type Instructable } from '../../families/hd44780/commands.js';
import { hasTwoControllers, type DdramLayout } from '../../families/hd44780/geometry.js';
import { options } from './options.js';

const MISSING_E2 = {
  setting: 'pins.e2',
  message: 'a 40x4 has a second E. List all the pins, with its GPIO as e2.',
};

/** `pulseMs` is each level of E. The controller needs 0.45 µs; the rest is for long wires and level shifters. */
const timing = {
  safe: { ...expanderTiming.safe, pulseMs: 0.01 },
  fast: { ...expanderTiming.fast, pulseMs: 0.001 },
};

export const gpio: BoardOn<'gpio', typeof options, keyof typeof timing.safe, Instructable, DdramLayout> = {
  ...hd44780Board,
  name: 'gpio',
  title: 'HD44780 on GPIO pins',
  bus: 'gpio',
  rom: 'a00',
  options,
  timing,
  commands: [instructionCommand(4)],
  geometry: geometryUpTo40x4,
  pins: ({ pins }) => Object.fromEntries(Object.entries(pins).map(([line, pin]) => [`pins.${line}`, [pin]])),
  capabilities: (given) => backpackCapabilities(given.pins, given),
  problems(geometry, { pins }) {
    if (pins.e2 === undefined) return hasTwoControllers(geometry) ? [MISSING_E2] : [];
    return hasTwoControllers(geometry) ? [] : [NEEDLESS_E2];
  },
  async create(link, setup) {
    const { gpioDriver } = await import('./driver.js');
    return gpioDriver(link, setup);
  },
  async emulate(setup, _address, variant?: NibbleVariant) {
    const { GpioEmulator, GpioPairEmulator } = await import('./emulator.js');
    return new (hasTwoControllers(setup.geometry) ? GpioPairEmulator : GpioEmulator)(setup, variant);
  },
};
