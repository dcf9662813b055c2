import type { Static, TObject } from '@sinclair/typebox';
import type { BusName } from './bus/kinds.js';
import type { DeviceCommand } from './commands.js';
import type { DeviceSetup, Factory, Model, SettingProblem } from './device.js';
import type { Driver, Geometry } from './driver.js';
import type { Emulator } from './emulator.js';
import type { KeyMap } from './keypad.js';
import type { RomName } from './roms.js';

export interface Capabilities {
  backlight: boolean;
  contrast: boolean;
  /** `basic`: red, green and blue are each on or off. `rgb`: each has 256 levels. */
  color: false | 'basic' | 'rgb';
  brightness?: boolean;
  /** How many LEDs and general outputs it has. */
  outputs?: number;
  /** What the glass looks like. Default: an LCD. */
  oled?: boolean;
  keypad: boolean;
  /** Every press is followed by a release. */
  heldKeys: boolean;
}

export interface Setup<
  Options = object,
  Delay extends string = string,
  G extends Geometry = Geometry,
> extends DeviceSetup<Options> {
  geometry: G;
  /** Milliseconds, after the user's preset, margin and overrides. */
  delays: Readonly<Record<Delay, number>>;
  /** With `timing: auto`, the delays to use in their place for as long as the board keeps up. */
  shortDelays?: Readonly<Record<Delay, number>> | undefined;
}

interface BoardFacts<Options extends TObject, Delay extends string, D extends Driver, G extends Geometry> {
  rom: RomName;
  /** How many glyphs it holds at once. Infinity: it draws every cell from dots, and has no ROM of its own. */
  glyphSlots: number;
  /** Character codes that the board's firmware would take for commands. */
  reservedCodes?: readonly number[];
  /** The board needs a master that honours clock stretching, or generous delays. */
  stretchesClock?: boolean;
  /**
   * Each name ends in `Ms`. `fast` is for a bus that honours clock stretching. `short` is what `auto` tries, on
   * a board whose replies can prove that it keeps up.
   */
  timing: Record<'safe' | 'fast', Readonly<Record<Delay, number>>> & {
    short?: Readonly<Record<Delay, number>>;
  };
  keyMap?: KeyMap;
  commands: readonly DeviceCommand<D>[];
  /** For a board whose settings choose another ROM or key map than these. */
  variant?(options: Static<Options>): { rom?: RomName; keyMap?: KeyMap };
  /** Its geometry at this size, or why it cannot drive that size. */
  geometry(size: Geometry, options: Static<Options>): G | SettingProblem;
  capabilities(options: Static<Options>): Capabilities;
  /** The contrast to start with, on a board that can set it. */
  contrast?(options: Static<Options>): number;
  /** What the schema cannot say, such as that a pin is used twice. */
  problems?(geometry: G, options: Static<Options>): SettingProblem[];
}

/** A kind of board on one kind of bus. Its folder exports one, and the registry lists it. */
export type BoardOn<
  Bus extends BusName,
  Options extends TObject = TObject,
  Delay extends string = string,
  D extends Driver = Driver,
  G extends Geometry = Geometry,
> = Model<Bus, Options> &
  BoardFacts<Options, Delay, D, G> &
  Factory<Bus, Setup<Static<Options>, Delay, G>, D, Emulator>;

export type Board = { [Bus in BusName]: BoardOn<Bus> }[BusName];
