import type { ListenerStatus, MqttStatus } from '../api/bridge-schemas.js';
import type { Hub } from '../hub/hub.js';
import type { LcdprocConfig } from './lcdproc/config.js';
import type { MqttConfig } from './mqtt/config.js';
import type { Listening } from './mqtt/device.js';
import type { Replays } from './mqtt/replays.js';
import { Running } from './running.js';

/** A bridge is off unless it is configured. */
export interface BridgesConfig {
  lcdproc?: LcdprocConfig[];
  mqtt?: MqttConfig;
}

/** Keeps one bridge running for each section of the config. Their code is loaded on first use. */
export class Bridges {
  private readonly lcdproc: Running<LcdprocConfig, ListenerStatus>;
  private readonly mqtt: Running<MqttConfig, MqttStatus>;
  /** It outlives a connection, so that changed settings do not replay old commands over newer content. */
  private replays: Replays | undefined;

  constructor(hub: Hub, listening: () => Listening) {
    this.lcdproc = new Running(hub.clock, {
      start: async (settings) => (await import('./lcdproc/index.js')).startLcdproc(settings, hub),
      statusOfFailed: ({ display, host, port }) => ({ display, host, port, listening: false, clients: [] }),
    });
    this.mqtt = new Running(hub.clock, {
      start: async (settings) => {
        const { startMqtt, Replays } = await import('./mqtt/index.js');
        return startMqtt(settings, hub, (this.replays ??= new Replays(hub.clock)), listening());
      },
      statusOfFailed: ({ node }) => ({ configured: true, connected: false, node }),
    });
    hub.outlets.bridges = () => ({ mqtt: this.mqtt.statuses()[0], listeners: this.lcdproc.statuses() });
  }

  /** Stops those whose section has gone or changed. */
  async stopStale({ lcdproc = [], mqtt }: BridgesConfig): Promise<void> {
    await Promise.all([this.lcdproc.stopAllBut(lcdproc), this.mqtt.stopAllBut(mqtt ? [mqtt] : [])]);
  }

  /** Starts those that are not running. One that cannot start does not keep the others from it. */
  async startMissing({ lcdproc = [], mqtt }: BridgesConfig, failed: (error: unknown) => void): Promise<void> {
    await this.lcdproc.startMissing(lcdproc, failed);
    await this.mqtt.startMissing(mqtt ? [mqtt] : [], failed);
  }

  async stop(): Promise<void> {
    await Promise.all([this.lcdproc.stop(), this.mqtt.stop()]);
  }
}
