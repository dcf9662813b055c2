import type { Static, TObject } from '@sinclair/typebox';
import type { BusName } from './bus/kinds.js';
import type { DeviceSetup, Factory, Model, SettingProblem } from './device.js';
import type { KeypadEmulator } from './emulator.js';
import type { KeyMap, KeypadDriver } from './keypad.js';

interface KeypadFacts<Options extends TObject> {
  /** Where it is if the config does not say. `shared`, the default, is its display's bus if it could be on that. */
  defaultBus?(options: Static<Options>, shared: string | undefined): string | undefined;
  /** A setting of its own that says where it is, unless `bus` does. */
  busSetting?: string;
  keyMap(options: Static<Options>): KeyMap;
  /** What the schema cannot say, such as that a pin is used twice. */
  problems?(options: Static<Options>): SettingProblem[];
}

/**
 * A kind of keypad with a connection of its own. Its folder exports one, and the registry lists it. It reports
 * a release for every press.
 */
export type KeypadModelOn<Bus extends BusName, Options extends TObject = TObject> = Model<Bus, Options> &
  KeypadFacts<Options> &
  Factory<Bus, DeviceSetup<Static<Options>>, KeypadDriver, KeypadEmulator>;

export type KeypadModel = { [Bus in BusName]: KeypadModelOn<Bus> }[BusName];
