import type { Static, TObject } from '@sinclair/typebox';
import type { I2cLink } from './bus/i2c/link.js';
import type { SerialLink } from './bus/serial/link.js';
import type { Clock } from './clock.js';
import type { DeviceCommand } from './commands.js';
import type { I2cEmulator, SerialEmulator } from './emulator.js';
import type { Geometry } from './families/hd44780/geometry.js';

export type CursorStyle = 'off' | 'underline' | 'blink';

/** A driver ignores the fields that its board lacks. */
export interface PanelSettings {
  backlight: boolean;
  power: boolean;
  cursor: CursorStyle;
  /** 0 to 63. */
  contrast?: number;
  /** "#rrggbb". */
  color?: string;
}

export interface Capabilities {
  backlight: boolean;
  contrast: boolean;
  /** `basic`: red, green and blue are each on or off. `rgb`: each has 256 levels. */
  color: false | 'basic' | 'rgb';
  keypad: boolean;
  /** Every press is followed by a release. */
  heldKeys: boolean;
}

/** Character codes for consecutive DDRAM addresses. With no codes, it only moves the cursor. */
export interface Run {
  address: number;
  codes: Uint8Array;
}

/** What the planner weighs when it bridges a gap between changed cells. Any one unit will do. */
export interface PaintCosts {
  /** Starting another run. */
  move: number;
  /** One more cell in a run. */
  cell: number;
  /** A run may follow the controller's address counter from one row into another. */
  joinsRows: boolean;
}

export interface KeyChange {
  code: number;
  action: 'press' | 'release';
}

export interface Keypad {
  /** The board keeps no presses, so one that comes and goes between two polls is never seen. */
  readonly unbuffered?: boolean;
  /**
   * Drains the board in order. Each key is reported as it is read, so a later error cannot lose it. A board
   * with no key buffer may go on using the latest `report` during long writes. `lost` is called at the point
   * in that order where a press may be missing.
   */
  poll(report: (change: KeyChange) => void, lost?: () => void): Promise<void>;
}

/**
 * One board. The caller makes one call at a time, and after any rejection paints nothing until `restore` or
 * `init` has run to its end, because part of a failed write may have arrived. Only device commands may write EEPROM.
 */
export interface Driver {
  readonly costs: PaintCosts;
  readonly keypad?: Keypad;
  /** Ordinary traffic has shown that the board restarted or lost a command. It asks for `restore`. */
  readonly disturbed?: boolean;
  /** How often to `check`, if a second is too long to report a pulled cable within two. */
  readonly checkMs?: number;
  /** From any state to a cleared panel with these settings. Keeps buffered keys. */
  init(settings: PanelSettings): Promise<void>;
  /**
   * From any state to the modes that `init` leaves, without a clear or any visible change to a healthy
   * panel; the caller then rewrites glyphs and cells. Each `yield` hands the board back, usable, for
   * painting and key polls during at least that many milliseconds. `settings` gives the current ones.
   */
  restore(settings: () => PanelSettings): AsyncGenerator<number, void>;
  /** A cheap look at the controller, about once a second. False asks for `restore`. */
  check?(): Promise<boolean>;
  /** Sends the settings that differ. */
  apply(settings: PanelSettings, previous: PanelSettings): Promise<void>;
  /** Eight rows of five bits. The caller's next `paint` sets the display address again. */
  defineGlyph(slot: number, rows: readonly number[]): Promise<void>;
  paint(runs: readonly Run[]): Promise<void>;
}

export interface Setup<Options = object, Delay extends string = string> {
  geometry: Geometry;
  /** The board's own settings, validated, with the schema's defaults filled in. */
  options: Options;
  /** Milliseconds, after the user's preset, margin and overrides. */
  delays: Readonly<Record<Delay, number>>;
  clock: Clock;
}

export interface SettingProblem {
  /** Such as `size` or `pins.rs`. */
  setting: string;
  /** The cause, then the cure. */
  message: string;
}

interface BoardBase<Options extends TObject, Delay extends string, D extends Driver> {
  /** The value of `driver` in a config file. */
  name: string;
  title: string;
  rom: 'a00' | 'a02' | 'st7032';
  /** Character codes that the board's firmware would take for commands. */
  reservedCodes?: readonly number[];
  /** The board needs a master that honours clock stretching, or generous delays. */
  stretchesClock?: boolean;
  options: Options;
  /** Each name ends in `Ms`. `fast` is for a bus that honours clock stretching. */
  timing: Record<'safe' | 'fast', Readonly<Record<Delay, number>>>;
  keyMap?: Readonly<Record<number, string>>;
  commands: readonly DeviceCommand<D>[];
  capabilities(options: Static<Options>): Capabilities;
  /** The contrast to start with, on a board that can set it. */
  contrast?(options: Static<Options>): number;
  /** What the schema cannot say: a size that this board cannot drive, a pin used twice. */
  problems?(geometry: Geometry, options: Static<Options>): SettingProblem[];
}

export interface I2cBoard<
  Options extends TObject = TObject,
  Delay extends string = string,
  D extends Driver = Driver,
> extends BoardBase<Options, Delay, D> {
  bus: 'i2c';
  /** 7-bit, as are all addresses in this project. */
  defaultAddress: number;
  /** Where a scan suggests this board. */
  usualAddresses: readonly number[];
  /** Why the board cannot be at this address, and what to use. */
  addressProblem?(address: number): string | undefined;
  /** The addresses of the board's other chips. */
  extraAddresses?(options: Static<Options>): number[];
  create(link: I2cLink, setup: Setup<Static<Options>, Delay>): D;
  emulate(address: number, setup: Setup<Static<Options>, Delay>): Promise<I2cEmulator>;
}

export interface SerialBoard<
  Options extends TObject = TObject,
  Delay extends string = string,
  D extends Driver = Driver,
> extends BoardBase<Options, Delay, D> {
  bus: 'serial';
  create(link: SerialLink, setup: Setup<Static<Options>, Delay>): D;
  emulate(setup: Setup<Static<Options>, Delay>): Promise<SerialEmulator>;
}

/** A kind of board: its folder exports one, and the registry lists it. */
export type Board = I2cBoard | SerialBoard;
