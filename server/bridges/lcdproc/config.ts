import type { Encoding } from './encoding.js';

/** One listener. config/sections/lcdproc.ts describes the settings. */
export interface LcdprocConfig {
  host: string;
  port: number;
  display: string;
  encoding: Encoding;
  tickMs: number;
  heartbeat: 'open' | 'on' | 'off';
  clientBacklight: boolean;
  /** From the keypad's names to LCDproc's. */
  keys: Record<string, string>;
  longKeys: Record<string, string>;
  menuKey: string;
}
