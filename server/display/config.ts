import type { Board } from '../../drivers/board.js';
import type { Wiring } from '../../drivers/bus/bus.js';
import type { Geometry } from '../../drivers/driver.js';
import type { KeypadModel } from '../../drivers/keypad-model.js';
import type { KeyMap } from '../../drivers/keypad.js';
import type { Rom } from '../../drivers/roms.js';
import type { Timing } from '../../drivers/timing.js';
import type { LiveSource, SourceWidget } from '../screens/live.js';
import type { RotationSettings } from '../screens/rotation.js';
import type { ScreenSpec } from '../screens/stack.js';
import type { UserGlyph } from '../text/charset.js';
import type { Action, ValueSource } from './source-config.js';

export interface DisplayConfig extends Wiring {
  id: string;
  board: Board;
  /** The board's own settings. */
  options: Record<string, unknown>;
  geometry: Geometry;
  rom: Rom;
  /** Infinity on a board that draws its own dots. */
  glyphSlots: number;
  maxFps: number;
  /** 0 is off. */
  repairMs: number;
  timing: Timing;
  keypads: readonly KeypadConfig[];
  /** 0 is never. */
  backlightTimeoutMs: number;
  wakeOnWrite: boolean;
  glyphs: ReadonlyMap<string, UserGlyph>;
  values: ReadonlyMap<string, ValueSource>;
  screens: readonly DeclaredScreen[];
  initial?: InitialSettings;
  rotation?: RotationSettings;
  /** By the key's name, or `digits` for any digit. */
  onKey: ReadonlyMap<string, Action>;
  /** Shown while there is no other screen. */
  idle?: ScreenConfig;
  /** Left on the glass at shutdown. `keep` leaves whatever is showing. */
  farewell: 'keep' | (ScreenConfig & { backlight?: boolean });
}

/** What these settings are until a client changes them. */
export interface InitialSettings {
  backlight?: boolean;
  contrast?: number;
  brightness?: number;
}

/** A keypad with a connection of its own. */
export interface KeypadDevice extends Wiring {
  model: KeypadModel;
  /** The model's own settings. */
  options: Record<string, unknown>;
}

export interface KeypadConfig {
  /** Undefined for the board's own keypad. */
  device?: KeypadDevice;
  /** Every press is followed by a release. */
  heldKeys: boolean;
  pollMs: number;
  /** On the header's GPIO chip, or on an emulated one if the keypad is virtual. */
  interruptPin?: number;
  /** The default map, with the user's entries over it. */
  map: KeyMap;
  repeatDelayMs: number;
  repeatMs: number;
  /** The keys that answer prompts. */
  accept: string;
  cancel: string;
}

export interface ScreenConfig {
  widgets: readonly SourceWidget[];
}

export type DeclaredScreen = LiveSource &
  Pick<ScreenSpec, 'name' | 'priority' | 'durationMs' | 'ttlMs' | 'ttlWhileVisible' | 'backlight'>;
