import type { TSchema } from '@sinclair/typebox';
import type { Config } from '../config.js';
import type { Setting } from '../setting.js';

export type Env = Readonly<Record<string, string | undefined>>;

export interface Flags {
  host?: string | undefined;
  port?: string | number | undefined;
}

export interface Context {
  /** The whole document. */
  root: Setting;
  env: Env;
  flags: Flags;
  /** What the sections before this one gave. */
  config: Partial<Config>;
}

/** One top-level key of the config file. */
export interface Section {
  key: string;
  /** What editors are told. Only the JSON Schema's generator calls it. */
  describe(): TSchema;
  /** Its part of the config. It reports problems on the settings; if there is any, the result is not used. */
  read(setting: Setting, context: Context): Partial<Config>;
}

/** `rateLimit` gives `LCDHUB_RATE_LIMIT`. */
function variableFor(key: string): string {
  return `LCDHUB_${key.replace(/[A-Z]/g, '_$&').toUpperCase()}`;
}

export function overrideFromEnv(parent: Setting, key: string, env: Env): void {
  parent.override(key, variableFor(key), env[variableFor(key)]);
}
