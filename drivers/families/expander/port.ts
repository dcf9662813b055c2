import type { I2cLink } from '../../bus/i2c/link.js';
import { chunks } from '../../bytes.js';

/** The eight outputs of an expander that the LCD hangs on. */
export interface ExpanderPort {
  /** Clocks on the bus from one value to the next. */
  readonly valueClocks: number;
  /** From any state, makes the pins outputs with this value. */
  open(value: number, busyMs: number): Promise<void>;
  write(values: readonly number[], busyMs: number): Promise<void>;
}

/** Sends port values in as few transfers as the bus allows, each of which starts with `prefix`. */
export async function stream(
  link: I2cLink,
  prefix: readonly number[],
  values: readonly number[],
  busyMs: number,
): Promise<void> {
  const parts = [...chunks(values, link.burstBytes - prefix.length)];
  for (const part of parts) await link.write([...prefix, ...part], part === parts.at(-1) ? busyMs : 0);
}
