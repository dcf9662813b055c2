import { isDeepStrictEqual } from 'node:util';
import type { Hub } from '../hub/hub.js';
import type { Bridge } from './bridge.js';
import type { LcdprocConfig } from './lcdproc/config.js';
import type { MqttConfig } from './mqtt/config.js';
import type { Replays } from './mqtt/replays.js';

/** A bridge is off unless it is configured. */
export interface BridgesConfig {
  lcdproc?: LcdprocConfig[];
  mqtt?: MqttConfig;
}

/** Keeps one bridge running for each section of the config. Their code is loaded on first use. */
export class Bridges {
  /** By the settings that each was started with. */
  private readonly running = new Map<object, Bridge>();
  /** It outlives a connection, so that changed settings do not replay old commands over newer content. */
  private replays: Replays | undefined;

  constructor(private readonly hub: Hub) {}

  /** Stops those whose section has gone or changed. */
  async stopStale(config: BridgesConfig): Promise<void> {
    const wanted = this.startersOf(config).map(([settings]) => settings);
    const stale = [...this.running].filter(([own]) => !wanted.some((one) => isDeepStrictEqual(one, own)));
    for (const [settings] of stale) this.running.delete(settings);
    await Promise.all(stale.map(([, bridge]) => bridge.stop('reload')));
  }

  /** Starts those that are not running. One that cannot start does not keep the others from it. */
  async startMissing(config: BridgesConfig, failed: (error: unknown) => void): Promise<void> {
    for (const bridge of this.running.values()) bridge.displaysChanged();
    for (const [settings, start] of this.startersOf(config)) {
      if ([...this.running.keys()].some((own) => isDeepStrictEqual(own, settings))) continue;
      await start().then((bridge) => this.running.set(settings, bridge), failed);
    }
  }

  async stop(): Promise<void> {
    await Promise.all([...this.running.values()].map((bridge) => bridge.stop('shutdown')));
  }

  private startersOf({
    lcdproc = [],
    mqtt,
  }: BridgesConfig): [settings: object, start: () => Promise<Bridge>][] {
    const { hub } = this;
    const starters = lcdproc.map((settings): [object, () => Promise<Bridge>] => [
      settings,
      async () => (await import('./lcdproc/index.js')).startLcdproc(settings, hub),
    ]);
    if (!mqtt) return starters;
    const start = async (): Promise<Bridge> => {
      const { startMqtt, Replays } = await import('./mqtt/index.js');
      return startMqtt(mqtt, hub, (this.replays ??= new Replays(hub.clock)));
    };
    return [...starters, [mqtt, start]];
  }
}
