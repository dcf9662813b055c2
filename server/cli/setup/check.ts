import { ConfigError, loadConfig } from '../../../config/load.js';
import type { JsonOptions } from '../options.js';
import { print, say } from '../output.js';
import { configFile } from './local.js';
import { wiredOf } from './wired.js';

/** Reads the file and the environment exactly as `serve` would, and touches nothing. */
export function check(named: string | undefined, options: JsonOptions): void {
  try {
    const { file, displays, warnings } = loadConfig({ file: configFile(named), env: process.env });
    const heading =
      file === undefined ? 'There is no config file, so the defaults hold.' : `${file} is valid.`;
    const lines = displays.flatMap(wiredOf).map(({ subject, description }) => `  ${subject}: ${description}`);
    print(
      options,
      { valid: true, file, displays: displays.map(({ id }) => id), ...(warnings.length > 0 && { warnings }) },
      heading,
      ...lines,
    );
    if (!options.json) say(...warnings);
  } catch (error) {
    if (error instanceof ConfigError) print(options, { valid: false, problems: error.message.split('\n') });
    throw error;
  }
}
