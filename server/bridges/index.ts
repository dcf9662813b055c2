import type { Config } from '../../config/config.js';
import type { Hub } from '../hub.js';

/** Another protocol, translated to screens and key events. */
export interface Bridge {
  /** A reload has replaced, added or removed displays. */
  displaysChanged(): void;
  stop(): Promise<void>;
}

/** Each is loaded only if its section is in the config. */
export async function startBridges(config: Config, hub: Hub): Promise<Bridge[]> {
  const bridges: Bridge[] = [];
  if (config.lcdproc)
    bridges.push(await (await import('./lcdproc/index.js')).startLcdproc(config.lcdproc, hub));
  if (config.mqtt) bridges.push((await import('./mqtt/index.js')).startMqtt(config.mqtt, hub));
  return bridges;
}
