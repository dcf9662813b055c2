import type { Static, TObject } from '@sinclair/typebox';
import type { Link } from './bus/bus.js';
import type { BusName, BusTypes } from './bus/kinds.js';
import type { Clock } from './clock.js';

/** The value of `bus` for the GPIO chip behind a Raspberry Pi's header. */
export const GPIO_HEADER = 'gpio';

export interface SettingProblem {
  /** Such as `size` or `pins.rs`. */
  setting: string;
  /** The cause, then the cure. */
  message: string;
}

export interface DeviceSetup<Options = object> {
  /** The model's own settings, validated, with the schema's defaults filled in. */
  options: Options;
  clock: Clock;
}

/** How a model's driver and emulator are made. Either may load its code on first use. */
export interface Factory<Bus extends BusName, Setup, Driver, Emulator> {
  bus: Bus;
  create(link: BusTypes[Bus]['link'], setup: Setup): Driver | Promise<Driver>;
  /**
   * `address` is 0 on a bus that has none. Where the documents leave a board's behaviour open, a test asks for
   * the other reading with `variant`, whose fields each emulator names.
   */
  emulate(setup: Setup, address: number, variant?: object): Promise<Emulator & BusTypes[Bus]['emulator']>;
}

/** What the config, a scan and `doctor` must know about a model on each kind of bus. */
export interface BusFacts<Options extends TObject = TObject> {
  i2c: {
    /** 7-bit, as are all addresses in this project. */
    defaultAddress: number;
    /** Where a scan suggests it. */
    usualAddresses: readonly number[];
    /** Why it cannot be at this address, and what to use. */
    addressProblem?(address: number): string | undefined;
    /** The addresses of its other chips. */
    extraAddresses?(options: Static<Options>): number[];
  };
  serial: object;
  evdev: object;
  gpio: {
    /** The pins that it takes, by the setting that names them, such as `pins.rs`. */
    pins(options: Static<Options>): Record<string, readonly number[]>;
  };
}

/** What boards and keypads have in common. */
export type Model<Bus extends BusName = BusName, Options extends TObject = TObject> = {
  /** The value of `driver` in a config file. */
  name: string;
  title: string;
  bus: Bus;
  options: Options;
  /** Its keypad has a line that goes low when there is something to poll, and that a whole poll sets high again. */
  hasInterruptLine?: boolean;
} & BusFacts<Options>[Bus];

/** A driver, on its bus. */
export interface Connection<Driver, Emulator> {
  /** Such as `i2c-1`. */
  busId: string;
  link: Link;
  driver: Driver;
  /** Only on a virtual bus. */
  emulator?: Emulator | undefined;
}
