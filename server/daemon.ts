import type { AddressInfo } from 'node:net';
import { isDeepStrictEqual } from 'node:util';
import type { FastifyInstance } from 'fastify';
import type { Logger } from 'pino';
import type { Config } from '../config/config.js';
import { localUrl } from '../config/schema.js';
import { systemClock, type Clock } from '../drivers/clock.js';
import { Tokens } from './access.js';
import { atMost } from './alarm.js';
import { startBridges, type Bridge } from './bridges/index.js';
import type { Transports } from './buses.js';
import { savedSchema } from './display/saved.js';
import { buildApp } from './http/app.js';
import { listen } from './http/listen.js';
import { Hub } from './hub.js';
import { Store } from './store/store.js';

/** How long clients get to take their last answers and close. */
const DRAIN_MS = 1000;

export interface DaemonOptions {
  log: Logger;
  clock?: Clock;
  transports?: Transports;
}

/** The whole service: state, displays, HTTP and bridges. */
export class Daemon {
  /** Reloads and the stop take turns. */
  private turn = Promise.resolve();
  private bridges: readonly Bridge[] = [];

  private constructor(
    private readonly config: Config,
    readonly hub: Hub,
    readonly app: FastifyInstance,
    private readonly tokens: Tokens,
    private readonly store: Store,
  ) {}

  static async start(
    config: Config,
    { log, clock = systemClock, transports }: DaemonOptions,
  ): Promise<Daemon> {
    const store = await Store.open({ dir: config.stateDir, schema: savedSchema, clock, log });
    const hub = new Hub({ clock, log, store, transports });
    const tokens = new Tokens(config.tokens, log);
    const daemon = new Daemon(config, hub, await buildApp(hub, config.server, tokens), tokens, store);
    try {
      await listen(daemon.app, config.server, () => hub.configure(config.displays));
      daemon.bridges = await startBridges(config, hub);
      return daemon;
    } catch (error) {
      await daemon.stop();
      throw error;
    }
  }

  /** Where a client on this machine reaches it. */
  get url(): string {
    const { port } = this.app.server.address() as AddressInfo;
    return localUrl({ ...this.config.server, port });
  }

  /** Takes over the displays and tokens of a new config. */
  reload(config: Config): Promise<void> {
    return this.inTurn(async () => {
      const { displays, tokens, ...rest } = config;
      const { log } = this.hub;
      if (this.tokens.required && tokens.length === 0 && config.server.host !== this.config.server.host) {
        log.error(
          'The config was not reloaded: it drops the tokens, but the old server.host holds until a restart.',
        );
        return;
      }
      const stale = Object.entries(rest).filter(
        ([key, value]) => !isDeepStrictEqual(value, this.config[key as keyof Config]),
      );
      for (const [key] of stale) log.warn(`The change to ${key} takes effect at the next restart.`);
      const revoked = this.tokens.replace(tokens);
      for (const display of this.hub.displays.values()) display.input?.prompts.cancelAll(revoked);
      await this.hub.configure(displays);
      for (const bridge of this.bridges) bridge.displaysChanged();
      log.info('The config is reloaded.');
    });
  }

  /** Leaves the farewell on each glass and the state on disk, within a deadline. */
  stop(): Promise<void> {
    return this.inTurn(async () => {
      const { app, hub } = this;
      const closed = app.close();
      const bridgesStopped = Promise.all(this.bridges.map((bridge) => bridge.stop()));
      await hub.stop();
      await atMost(hub.clock, DRAIN_MS, Promise.all([closed, bridgesStopped]));
      app.server.closeAllConnections();
      for (const socket of app.websocketServer.clients) socket.terminate();
      await this.store.close();
    });
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.turn.then(work);
    this.turn = done.catch(() => undefined);
    return done;
  }
}
