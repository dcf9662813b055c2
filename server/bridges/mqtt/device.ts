import type { DisplayConfig } from '../../display/config.js';
import { ip } from '../../values/system.js';

/** Where the HTTP server listens. */
export interface Listening {
  host: string;
  /** As this machine reaches it. */
  url: string;
}

/** By the start of a driver's or a dialect's name. The other boards are chips that anyone builds on. */
const MAKERS = {
  bv: 'ByVac',
  adafruit: 'Adafruit',
  channaa: 'Channaa',
  crystalfontz: 'Crystalfontz',
  'matrix-orbital': 'Matrix Orbital',
};

export function makerOf({ board, options }: DisplayConfig): string {
  const name = typeof options.dialect === 'string' ? options.dialect : board.name;
  return Object.entries(MAKERS).find(([start]) => name.startsWith(start))?.[1] ?? 'Generic';
}

/** The console, as a browser on the network reaches it if the daemon is open to one. */
export function consoleUrlOf({ host, url }: Listening): string {
  const link = new URL(url);
  if (host === '0.0.0.0' || host === '::') link.hostname = ip() ?? link.hostname;
  return link.href;
}
