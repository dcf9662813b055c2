import { isAbsolute, normalize } from 'node:path';
import type { Config } from '../../../../config/config.js';
import { noticingFiles } from '../../../../config/files.js';
import { ConfigError, loadConfig } from '../../../../config/load.js';
import type { Setting } from '../../../../config/setting.js';
import { Failure } from '../../failure.js';
import { USER, whyUnreadable } from './access.js';
import type { Machine } from './machine.js';

/** The unit names the last two. */
export const CONFIG_DIR = '/etc/lcdhub';
export const CONFIG_FILE = `${CONFIG_DIR}/lcdhub.yaml`;
export const STATE_DIR = '/var/lib/lcdhub';

interface Checked {
  config: Config;
  /** The files that it names by a relative path within its own folder. They move with it. */
  beside: string[];
  /** Those that it names by their whole path in CONFIG_DIR. */
  inFolder: string[];
}

export function refusal(...lines: string[]): Failure {
  return new Failure('failed', [...lines, 'Nothing was changed.'].join('\n'));
}

/** Reads a config as the service would: with the unit's variables, and only the files within its reach. */
export function checkConfig(machine: Machine, file: string): Checked {
  const [beside, inFolder, problems] = [new Set<string>(), new Set<string>(), new Set<string>()];
  function sort(path: string, { name, value }: Setting): void {
    const written = normalize(String(value).trim());
    const fail = (why: string | undefined): void => {
      if (why) problems.add(`${name}: the service could not read ${written}, because ${why}.`);
    };
    if (/^(~|\.\.)\//.test(written)) fail(`that path leads elsewhere for the user ${USER} in ${CONFIG_DIR}`);
    else if (!isAbsolute(written)) beside.add(written);
    else if (path.startsWith(`${CONFIG_DIR}/`)) inFolder.add(path);
    else fail(whyUnreadable(machine, path));
  }
  try {
    const config = noticingFiles(() => loadConfig({ file, env: { LCDHUB_STATE_DIR: STATE_DIR } }), sort);
    if (problems.size === 0) return { config, beside: [...beside], inFolder: [...inFolder] };
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    if (problems.size === 0) throw refusal(error.message, ...hintsFor(error.message));
  }
  throw refusal(
    ...problems,
    `Copy each such file to the folder of ${file} and name it as ./NAME, or keep it in a place such as /etc ` +
      `where the group ${USER} may read it (\`sudo groupadd --system --force ${USER}\` makes that group).`,
  );
}

function hintsFor(message: string): string[] {
  return [
    ...(message.includes('LCDHUB_') ? ["The service gets none of this shell's variables."] : []),
    ...(message.includes('permission denied') ? ['Try again with `sudo`.'] : []),
  ];
}
