import { ConfigError, loadConfig } from '../../../config/load.js';
import { hex } from '../../../drivers/bytes.js';
import type { DisplayConfig } from '../../display/config.js';
import type { JsonOptions } from '../options.js';
import { print } from '../output.js';
import { configFile } from './local.js';

/** Reads the file and the environment exactly as `serve` would, and touches nothing. */
export function check(named: string | undefined, options: JsonOptions): void {
  try {
    const { file, displays } = loadConfig({ file: configFile(named), env: process.env });
    const heading =
      file === undefined ? 'There is no config file, so the defaults hold.' : `${file} is valid.`;
    const lines = displays.map((display) => `  ${display.id}: ${wiringOf(display)}`);
    print(options, { valid: true, file, displays: displays.map(({ id }) => id) }, heading, ...lines);
  } catch (error) {
    if (error instanceof ConfigError) print(options, { valid: false, problems: error.message.split('\n') });
    throw error;
  }
}

/** Such as "20x4 pcf8574 on /dev/i2c-1 at 0x27". */
export function wiringOf({ geometry, board, bus, address, mux }: DisplayConfig): string {
  const at = address === undefined ? '' : ` at ${hex(address)}`;
  const channel = mux ? `, channel ${mux.channel} of ${hex(mux.address)}` : '';
  return `${geometry.cols}x${geometry.rows} ${board.name} on ${bus}${at}${channel}`;
}
