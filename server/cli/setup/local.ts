import { lstatSync } from 'node:fs';
import type { Config } from '../../../config/config.js';
import { loadConfig } from '../../../config/load.js';
import type { Flags } from '../../../config/sections/section.js';
import { lockDirectory, StateDirInUse } from '../../store/lock.js';
import { variable } from '../options.js';

/** What `init` writes. */
export const USUAL_FILE = 'lcdhub.yaml';

/** The file that is named, else the one in LCDHUB_CONFIG, else the usual one if it is here. */
export function configFile(named: string | undefined): string | undefined {
  return named ?? variable('LCDHUB_CONFIG') ?? (isHere(USUAL_FILE) ? USUAL_FILE : undefined);
}

/** A broken link counts, so that it is reported rather than passed over. */
function isHere(file: string): boolean {
  try {
    lstatSync(file);
    return true;
  } catch {
    return false;
  }
}

/** The config as `serve` reads it. */
export function daemonConfig(file: string | undefined, flags: Flags = {}): Config {
  // Left to the loader, a bad path in the variable is reported under the variable's name.
  return loadConfig({ file: file === variable('LCDHUB_CONFIG') ? undefined : file, env: process.env, flags });
}

/** Finds a daemon that listens somewhere unexpected. False also if this user cannot tell. */
export async function isStateDirInUse({ stateDir }: Config): Promise<boolean> {
  try {
    await (await lockDirectory(stateDir)).release();
    return false;
  } catch (error) {
    return error instanceof StateDirInUse;
  }
}
