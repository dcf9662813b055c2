import { isDeepStrictEqual } from 'node:util';
import type { Logger } from 'pino';
import type { DisplayConfig } from '../../config/config.js';
import type { Clock } from '../../drivers/clock.js';
import { atMost } from '../util/alarm.js';
import { Buses, type Transports } from './buses.js';
import { applicableMove } from '../display/address.js';
import { Display } from '../display/display.js';
import type { Saved } from '../store/saved.js';
import { Events } from '../api/events.js';
import { Metrics } from './metrics.js';
import type { Store } from '../store/store.js';
import { Turns } from '../util/turns.js';

/**
 * For each of the farewell, the work in hand and closing the bus. A reload outlasts the longest device
 * command, so that no two drivers ever share a board. Docker gives a stop ten seconds in all.
 */
const PATIENCE_MS = { reload: 30_000, stop: 2000 };

export interface HubOptions {
  clock: Clock;
  log: Logger;
  store: Store<Saved>;
  transports?: Transports | undefined;
}

/** The displays, and what they share. */
export class Hub {
  /** A reload replaces displays whose config changed, so look one up each time. */
  readonly displays = new Map<string, Display>();
  readonly clock: Clock;
  readonly startedMs: number;
  readonly log: Logger;
  readonly buses: Buses;
  readonly events: Events;
  readonly metrics: Metrics;
  readonly turns: Turns;
  private readonly store: Store<Saved>;

  constructor({ clock, log, store, transports }: HubOptions) {
    this.clock = clock;
    this.startedMs = clock.now();
    this.log = log;
    this.store = store;
    this.buses = new Buses(clock, transports);
    this.turns = new Turns(clock);
    this.events = new Events(clock, log);
    this.metrics = new Metrics(this.displays, this.buses);
  }

  /** Starts, replaces and stops displays to match `configs`. Unchanged ones are not disturbed. */
  async configure(configs: readonly DisplayConfig[], patienceMs = PATIENCE_MS.reload): Promise<void> {
    const wanted = new Map(configs.map((config) => [config.id, config]));
    const stale = [...this.displays.values()].filter(
      ({ id, config }) => !isDeepStrictEqual(config, wanted.get(id)),
    );
    await Promise.all(stale.map((display) => this.retire(display, !wanted.has(display.id), patienceMs)));

    const retired = new Set(stale.map(({ id }) => id));
    for (const config of wanted.values()) {
      if (retired.delete(config.id) || !this.displays.has(config.id)) await this.start(config);
    }
    for (const id of retired) {
      this.store.untrack(id);
      this.displays.delete(id);
    }
  }

  stop(): Promise<void> {
    return this.configure([], PATIENCE_MS.stop);
  }

  private async start(config: DisplayConfig): Promise<void> {
    const { id } = config;
    const { store, clock, log, events, metrics } = this;
    const moved = applicableMove(this.saved(id)?.moved, config);
    const connection = await this.buses.connect({ ...config, address: moved?.address ?? config.address });
    if (moved && 'relocate' in connection.link) connection.link.relocate(moved.address, moved.fallback);

    // Read only now: a display that is being replaced has gone on taking writes.
    const display = new Display(config, connection, this.saved(id), {
      clock,
      log,
      events,
      changed: store.changed.bind(store),
      observeLatency: metrics.observeLatency.bind(metrics),
    });
    const previous = this.displays.get(id);
    if (previous) display.takeOver(previous);
    this.displays.set(id, display);
    store.track(id, () => display.snapshot());
  }

  private saved(id: string): Saved | undefined {
    return this.displays.get(id)?.snapshot() ?? this.store.saved(id);
  }

  private async retire(display: Display, forGood: boolean, patienceMs: number): Promise<void> {
    await display.stop(forGood, patienceMs);
    await atMost(this.clock, patienceMs, this.buses.disconnect(display.connection));
  }
}
