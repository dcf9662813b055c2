import type { AddressInfo } from 'node:net';
import { isDeepStrictEqual } from 'node:util';
import type { FastifyInstance } from 'fastify';
import type { Logger } from 'pino';
import type { Config } from '../config/config.js';
import { localUrl } from '../config/schema.js';
import { systemClock, type Clock } from '../drivers/clock.js';
import { Tokens } from './api/access.js';
import { performForConfig } from './api/operations/index.js';
import { Bridges } from './bridges/index.js';
import { buildApp } from './http/app.js';
import { Exposure } from './http/exposure.js';
import { listen } from './http/listen.js';
import type { Transports } from './hub/buses.js';
import { Hub } from './hub/hub.js';
import { holdsDates, readSaved, type Saved } from './store/saved.js';
import { Store } from './store/store.js';
import { atMost } from './util/alarm.js';

/** How long clients get to take their last answers and close. */
const DRAIN_MS = 1000;

const RELOADED_SERVER_SETTINGS = ['allowedOrigins', 'allowedHosts'];

function settingsThatNeedRestart(running: Config, next: Config): string[] {
  const [before, after] = [new Map(Object.entries(running.server)), new Map(Object.entries(next.server))];
  const server = [...new Set([...before.keys(), ...after.keys()])]
    .filter((name) => !RELOADED_SERVER_SETTINGS.includes(name))
    .filter((name) => !isDeepStrictEqual(before.get(name), after.get(name)));
  return [
    ...server.map((name) => `server.${name}`),
    ...(running.stateDir === next.stateDir ? [] : ['stateDir']),
  ];
}

export interface DaemonOptions {
  log: Logger;
  clock?: Clock;
  transports?: Transports;
}

/** The whole service: state, displays, HTTP and bridges. */
export class Daemon {
  /** Reloads and the stop take turns. */
  private turn = Promise.resolve();
  private readonly bridges: Bridges;

  private constructor(
    private readonly config: Config,
    readonly hub: Hub,
    readonly app: FastifyInstance,
    private readonly tokens: Tokens,
    private readonly exposure: Exposure,
    private readonly store: Store<Saved>,
  ) {
    this.bridges = new Bridges(hub, () => ({ host: config.server.host, url: this.url }));
  }

  static async start(
    config: Config,
    { log, clock = systemClock, transports }: DaemonOptions,
  ): Promise<Daemon> {
    for (const warning of config.warnings) log.warn(warning);
    const store = await Store.open({ dir: config.stateDir, readEntry: readSaved, holdsDates, clock, log });
    const hub: Hub = new Hub({
      clock,
      log,
      store,
      transports,
      perform: (...call) => performForConfig(hub, ...call),
    });
    hub.diagnostics.configRead(config.file);
    const tokens = new Tokens(config.tokens, log);
    const exposure = new Exposure(config.server);
    const app = await buildApp(hub, config.server, tokens, exposure);
    const daemon = new Daemon(config, hub, app, tokens, exposure, store);
    try {
      await listen(daemon.app, config.server, () => hub.configure(config.displays));
      await daemon.bridges.startMissing(config, (error) => {
        throw error;
      });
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

  /** Follows a new config. Whatever closes access comes first, because displays can take long to change. */
  reload(config: Config): Promise<void> {
    return this.inTurn(async () => {
      const { log } = this.hub;
      if (this.tokens.required && config.tokens.length === 0 && !config.authNone) {
        log.error(
          'The config was not reloaded, and the old one stays in force: it has no tokens, which would let ' +
            'everyone in. If you mean that, write `auth: none` in it.',
        );
        return;
      }
      for (const name of settingsThatNeedRestart(this.config, config))
        log.warn(`The change to ${name} takes effect at the next restart.`);
      for (const warning of config.warnings) log.warn(warning);
      this.hub.diagnostics.configRead(config.file);
      this.exposure.follow(config.server);
      const revoked = this.tokens.replace(config.tokens);
      for (const input of this.hub.inputs.values()) input.prompts.cancelAll(revoked);
      await this.bridges.stopStale(config);
      await this.hub.configure(config.displays);
      await this.bridges.startMissing(config, (error) => {
        log.error(`${(error as Error).message} Then reload again.`);
      });
      log.info('The config is reloaded.');
    });
  }

  /** Leaves the farewell on each glass and the state on disk, within a deadline. */
  stop(): Promise<void> {
    return this.inTurn(async () => {
      const { app, hub } = this;
      const closed = app.close();
      const bridgesStopped = this.bridges.stop();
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
