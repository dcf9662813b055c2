import type { PanelSettings } from '../../driver.js';
import type { Options } from './options.js';
import { command, LCD2041, TYPES } from './protocol.js';

/** The commands for the general outputs. A model with one output takes no number, and would print it. */
export class Outputs {
  private used = false;

  constructor(private readonly options: Options) {}

  /** For those that differ from `previous`, or all without it. */
  commands(type: number | undefined, { outputs = [] }: PanelSettings, previous?: PanelSettings): number[] {
    const { dialect, outputCount } = this.options;
    this.used ||= outputs.includes(true);
    if (!this.used && this.isInDoubt(type)) return [];
    const single = dialect !== 'adafruit' && (outputCount === 1 || type === LCD2041);
    return outputs.slice(0, single ? 1 : undefined).flatMap((on, index) => {
      if (on === previous?.outputs?.[index]) return [];
      return command(on ? 'outputOn' : 'outputOff', ...(single ? [] : [index + 1]));
    });
  }

  /** Sources disagree on the VK models, and say nothing of the types that have no name. */
  private isInDoubt(type: number | undefined): boolean {
    const { dialect, outputCount } = this.options;
    if (dialect === 'adafruit' || outputCount !== undefined) return false;
    const name = type === undefined ? undefined : TYPES[type];
    return name === undefined || name.startsWith('VK');
  }
}
