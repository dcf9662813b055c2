import type { MuxChannel } from '../drivers/bus/i2c/bus.js';
import type { Board } from '../drivers/driver.js';
import type { Geometry } from '../drivers/families/hd44780/geometry.js';
import type { Rom } from '../drivers/roms.js';
import type { Timing } from '../drivers/timing.js';
import type { Widget } from '../server/screens/widgets/schema.js';
import type { Scope, ServerSettings } from './schema.js';
import type { LcdprocConfig } from './sections/lcdproc.js';
import type { MqttConfig } from './sections/mqtt.js';

/** What the loader makes of a file: defaults filled in, files read, names turned into things. */
export interface Config {
  /** Undefined for the built-in demo. */
  file: string | undefined;
  server: ServerSettings;
  stateDir: string;
  /** Empty: anyone who can reach the port has every scope. */
  tokens: TokenConfig[];
  /** The file says `auth: none`. */
  authNone: boolean;
  displays: DisplayConfig[];
  /** The bridges are off unless configured. */
  lcdproc?: LcdprocConfig[];
  mqtt?: MqttConfig;
}

export interface TokenConfig {
  name: string;
  token: string;
  scopes: readonly Scope[];
  /** Undefined: every display. */
  displays?: readonly string[];
}

export interface DisplayConfig {
  id: string;
  board: Board;
  /** The board's own settings. */
  options: Record<string, unknown>;
  /** A device path, or `virtual`. */
  bus: string;
  /** Undefined: ask sysfs, else 100 kHz. */
  busHz?: number;
  /** Undefined on a serial board. */
  address?: number;
  mux?: MuxChannel;
  geometry: Geometry;
  rom: Rom;
  glyphSlots: number;
  maxFps: number;
  /** 0 is off. */
  repairMs: number;
  timing: Timing;
  /** Undefined: the board has none, or it is turned off. */
  keypad?: KeypadConfig;
  /** 0 is never. */
  backlightTimeoutMs: number;
  /** Shown while there is no other screen. */
  idle?: ScreenConfig;
  /** Left on the glass at shutdown. `keep` leaves whatever is showing. */
  farewell: 'keep' | (ScreenConfig & { backlight?: boolean });
}

export interface KeypadConfig {
  pollMs: number;
  /** The board's default map, with the user's entries over it. */
  map: Readonly<Record<number, string>>;
  repeatDelayMs: number;
  repeatMs: number;
  /** The keys that answer prompts. */
  accept: string;
  cancel: string;
}

export interface ScreenConfig {
  widgets: readonly Widget[];
}
