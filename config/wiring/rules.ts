import type { TProperties } from '@sinclair/typebox';
import type { Wiring } from '../../drivers/bus/bus.js';
import type { BusName } from '../../drivers/bus/kinds.js';
import type { Model } from '../../drivers/device.js';
import type { Setting } from '../setting.js';

/** A display or a keypad, and where the file says that it is. */
export interface WiredDevice<Bus extends BusName = BusName> {
  /** Such as "display hall". */
  label: string;
  model: Model<Bus>;
  options: Record<string, unknown>;
  wiring: Wiring;
  setting: Setting;
}

/** What the config file says about one kind of bus. */
export interface BusRules<Bus extends BusName> {
  /** Those that a device on it has beside `bus`. */
  settings: TProperties;
  /** The device path for what `bus` says. Reports on `setting` if it names no bus of this kind. */
  readPath(name: string, model: Model<Bus>, setting: Setting): string;
  /** `given` has passed `settings`. */
  readPlace?(model: Model<Bus>, given: Record<string, unknown>, device: Setting): Omit<Wiring, 'bus'>;
  /** Reports on the later of two devices that cannot both be on one bus as they say. */
  reportConflicts(devices: readonly WiredDevice<Bus>[]): void;
}
