import { isDeepStrictEqual } from 'node:util';
import type { Logger } from 'pino';
import type { Clock } from '../../drivers/clock.js';
import type { Outlets } from '../actions/outlets.js';
import type { DisplayInfo } from '../api/display-schemas.js';
import { Events } from '../api/events.js';
import type { DisplayConfig } from '../display/config.js';
import { Display } from '../display/display.js';
import { Input } from '../input/input.js';
import { offlineProblem, STOPPED } from '../panel/faults.js';
import type { Saved } from '../store/saved.js';
import type { Store } from '../store/store.js';
import { atMost } from '../util/alarm.js';
import { Turns } from '../util/turns.js';
import { Buses, type Transports } from './buses.js';
import { busWarnings, connectBoard, connectKeypads } from './connect.js';
import { Diagnostics } from './diagnostics.js';
import { Feeds } from './feeds.js';
import { Metrics } from './metrics.js';

/**
 * For each of the farewell, the work in hand and closing the bus. A reload outlasts the longest device
 * command, so that no two drivers ever share a board. Docker gives a stop ten seconds in all.
 */
const DEADLINE_MS = { reload: 30_000, stop: 2000 };

export interface HubOptions {
  clock: Clock;
  log: Logger;
  store: Store<Saved>;
  transports?: Transports | undefined;
  perform: Outlets['perform'];
}

/** A request can outlast the reload that removes its display. */
function present<Part>(part: Part | undefined): Part {
  if (!part) throw offlineProblem(STOPPED);
  return part;
}

/** The displays, and what they share. */
export class Hub {
  /** A reload replaces displays whose config changed, so look one up each time. */
  readonly displays = new Map<string, Display>();
  /** The keypads and prompts of each display, by its id. */
  readonly inputs = new Map<string, Input>();
  /** The bridges fill these in while they run. */
  readonly outlets: Outlets;
  readonly clock: Clock;
  readonly startedMs: number;
  readonly log: Logger;
  readonly buses: Buses;
  readonly events: Events;
  readonly metrics: Metrics;
  readonly turns: Turns;
  readonly diagnostics: Diagnostics;
  private readonly feeds = new Map<string, Feeds>();
  private readonly store: Store<Saved>;

  constructor({ clock, log, store, transports, perform }: HubOptions) {
    this.outlets = { perform, reservations: new Map() };
    this.clock = clock;
    this.startedMs = clock.now();
    this.log = log;
    this.store = store;
    this.buses = new Buses(clock, transports);
    this.turns = new Turns(clock);
    this.events = new Events(clock, log);
    this.diagnostics = new Diagnostics(this.events, clock);
    this.metrics = new Metrics(this.displays, this.inputs, this.buses);
  }

  /** Starts, replaces and stops displays to match `configs`. Unchanged ones are not disturbed. */
  async configure(configs: readonly DisplayConfig[], deadlineMs = DEADLINE_MS.reload): Promise<void> {
    if (this.log.isLevelEnabled('trace')) this.buses.trace ??= new (await import('./trace.js')).Trace(this);
    this.turns.hasKeypads = configs.some(({ keypads }) => keypads.length > 0);
    const wanted = new Map(configs.map((config) => [config.id, config]));
    const stale = [...this.displays.values()].filter(
      ({ id, config }) => !isDeepStrictEqual(config, wanted.get(id)),
    );
    await Promise.all(stale.map((display) => this.retire(display, !wanted.has(display.id), deadlineMs)));

    const retired = new Set(stale.map(({ id }) => id));
    for (const config of wanted.values()) {
      if (retired.delete(config.id) || !this.displays.has(config.id)) await this.start(config);
    }
    for (const id of retired) {
      this.store.untrack(id);
      this.displays.delete(id);
      this.inputs.delete(id);
      this.feeds.delete(id);
    }
  }

  inputOf({ id }: Display): Input {
    return present(this.inputs.get(id));
  }

  feedsOf({ id }: Display): Feeds {
    return present(this.feeds.get(id));
  }

  describe(display: Display): DisplayInfo {
    const [info, input] = [display.describe(), this.inputOf(display)];
    const warnings = [...info.warnings, ...busWarnings(display.config), ...input.warnings];
    return { ...info, warnings, keypads: input.describe() };
  }

  async stop(): Promise<void> {
    await this.configure([], DEADLINE_MS.stop);
    this.buses.trace?.flush();
  }

  private async start(config: DisplayConfig): Promise<void> {
    const { id } = config;
    const { store, clock, log, events, metrics } = this;
    for (const warning of busWarnings(config)) log.warn({ display: id }, `Display ${id}: ${warning}`);
    const board = await connectBoard(config, this.saved(id)?.moved, this.buses, clock);
    const keypads = await connectKeypads(config, board, this.buses, clock);
    const actions = config.onKey.size > 0 ? await import('../actions/key-actions.js') : undefined;

    // Read only now: a display that is being replaced has gone on taking writes.
    const saved = this.saved(id);
    const context = {
      ...{ clock, log, events },
      changed: store.changed.bind(store),
      observeLatency: metrics.observeLatency.bind(metrics),
    };
    const display = new Display(config, board, saved, context);
    const previous = this.displays.get(id);
    if (previous) display.takeOver(previous);
    const feeds = new Feeds(display, previous, saved, context);
    const host = { display, scope: feeds.live.scope, outlets: this.outlets, clock, log };
    const input = new Input(
      display,
      keypads,
      saved ?? {},
      context,
      actions && ((...steps) => new actions.KeyActions(host, ...steps)),
    );
    if (previous) input.prompts.takeOver(this.inputOf(previous).prompts);
    this.feeds.set(id, feeds);
    this.displays.set(id, display);
    this.inputs.set(id, input);
    store.track(id, () => this.snapshot(display));
  }

  private snapshot(display: Display): Saved {
    return {
      ...display.snapshot(),
      ...this.inputOf(display).snapshot(),
      ...this.feedsOf(display).snapshot(),
    };
  }

  private saved(id: string): Saved | undefined {
    const display = this.displays.get(id);
    return display ? this.snapshot(display) : this.store.saved(id);
  }

  private async retire(display: Display, forGood: boolean, deadlineMs: number): Promise<void> {
    const { clock, buses } = this;
    const input = this.inputOf(display);
    input.endPrompts();
    const feeds = this.feedsOf(display);
    feeds.stop();
    await display.stop(forGood ? feeds.live.farewell() : undefined, deadlineMs);
    const keypadsStopped = input
      .stop()
      .then(() => Promise.all(input.connections.map((one) => buses.disconnect(one))));
    await atMost(clock, deadlineMs, Promise.all([buses.disconnect(display.connection), keypadsStopped]));
  }
}
