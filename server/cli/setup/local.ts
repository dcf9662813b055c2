import { existsSync } from 'node:fs';
import type { Config } from '../../../config/config.js';
import { loadConfig } from '../../../config/load.js';
import { lockDirectory, StateDirInUse } from '../../store/lock.js';
import { variable } from '../connect.js';

/** What `init` writes. */
const USUAL_FILE = 'lcdhub.yaml';

/** The file that is named, else the one in LCDHUB_CONFIG, else the usual one if it is here. */
export function configFile(named: string | undefined): string | undefined {
  return named ?? variable('LCDHUB_CONFIG') ?? (existsSync(USUAL_FILE) ? USUAL_FILE : undefined);
}

/** The config as `serve` reads it. */
export function daemonConfig(file: string | undefined): Config {
  return loadConfig({ file, env: process.env });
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
