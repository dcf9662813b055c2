import type { TokenConfig } from '../server/api/access.js';
import type { BridgesConfig } from '../server/bridges/index.js';
import type { DisplayConfig } from '../server/display/config.js';
import type { ServerSettings } from '../server/http/config.js';

/** What the loader makes of a file: defaults filled in, files read, names turned into things. */
export interface Config extends BridgesConfig {
  /** Undefined for the built-in demo. */
  file: string | undefined;
  server: ServerSettings;
  stateDir: string;
  /** Empty: anyone who can reach the port has every scope. */
  tokens: TokenConfig[];
  /** The file says `auth: none`. */
  authNone: boolean;
  displays: DisplayConfig[];
  /** What was guessed in reading it, or looks like a mistake, as lines for the user. */
  warnings: string[];
}
