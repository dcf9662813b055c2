import type { EmulatedChip, EmulatedUart } from '../emulator.js';
import type { BusKind } from './bus.js';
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
}

export type BusName = keyof BusTypes;

export const busKinds: {
  [Name in BusName]: BusKind<BusTypes[Name]['link'], BusTypes[Name]['transport'], BusTypes[Name]['emulator']>;
} = { i2c, serial };

export const BUS_NAMES = Object.keys(busKinds) as BusName[];
