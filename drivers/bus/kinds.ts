import type { EmulatedChip, EmulatedUart } from '../emulator.js';
import type { BusKind, Link } from './bus.js';
import type { EvdevLink } from './evdev/link.js';
import type { EmulatedInput, EvdevTransport } from './evdev/transport.js';
import type { EmulatedPins } from './gpio/emulated-chip.js';
import type { GpioLink } from './gpio/link.js';
import type { GpioTransport } from './gpio/transport.js';
import { i2c } from './i2c/index.js';
import type { I2cLink } from './i2c/link.js';
import type { I2cTransport } from './i2c/transport.js';
import { serial } from './serial/index.js';
import type { SerialLink } from './serial/link.js';
import type { SerialTransport } from './serial/transport.js';

/** For each kind of bus: what a driver gets, what carries its transfers, and what an emulator must offer. */
export interface BusTypes {
  i2c: { link: I2cLink; transport: I2cTransport; emulator: EmulatedChip };
  serial: { link: SerialLink; transport: SerialTransport; emulator: EmulatedUart };
  gpio: { link: GpioLink; transport: GpioTransport; emulator: EmulatedPins };
  evdev: { link: EvdevLink; transport: EvdevTransport; emulator: EmulatedInput };
}

export type BusName = keyof BusTypes;

/** A kind whose code costs nothing until a bus of it is opened. */
function onDemand<L extends Link, T, E>(load: () => Promise<{ kind: BusKind<L, T, E> }>): BusKind<L, T, E> {
  return {
    open: async (...given) => (await load()).kind.open(...given),
    openVirtual: async (...given) => (await load()).kind.openVirtual(...given),
  };
}

export const busKinds: {
  [Name in BusName]: BusKind<BusTypes[Name]['link'], BusTypes[Name]['transport'], BusTypes[Name]['emulator']>;
} = {
  i2c,
  serial,
  gpio: onDemand(() => import('./gpio/index.js')),
  evdev: onDemand(() => import('./evdev/index.js')),
};

export const BUS_NAMES = Object.keys(busKinds) as BusName[];
