import { isDeepStrictEqual } from 'node:util';
import type { Logger } from 'pino';
import type { DisplayConfig } from '../../config/config.js';
import type { Clock } from '../../drivers/clock.js';
import type { CommandResult, DeviceCommand } from '../../drivers/commands.js';
import { Alarm, atMost } from '../alarm.js';
import type { Connection } from '../buses.js';
import type { Events } from '../events.js';
import { linesOf } from '../screens/render.js';
import type { Screen, ScreenSpec } from '../screens/stack.js';
import type { UserGlyph } from '../text/charset.js';
import { AddressWatch } from './address.js';
import { capabilitiesOf } from './capabilities.js';
import { Input } from './input.js';
import { Pacer } from './pacer.js';
import { Panel, type Wanted } from './panel.js';
import { restore, snapshot, type Saved } from './saved.js';
import { Scene, type Composition, type Moment } from './scene.js';
import type { DisplayCapabilities, DisplayInfo, Receipt, Settings } from './schemas.js';

export interface DisplayContext {
  clock: Clock;
  log: Logger;
  events: Events;
  changed(urgency: 'soon' | 'later'): void;
  /** From a change to the glass. */
  observeLatency(display: string, ms: number): void;
}

/** One display, as REST, the WebSocket and the bridges see it. A write sets state and returns. */
export class Display {
  readonly id: string;
  readonly capabilities: DisplayCapabilities;
  readonly scene: Scene;
  readonly panel: Panel;
  /** Undefined without a keypad. */
  readonly input: Input | undefined;
  private readonly address: AddressWatch;
  private readonly alarm: Alarm;
  private readonly pacer: Pacer;
  private readonly watchers = new Set<() => void>();
  private composition: Composition;
  private watchedScreen: Screen | undefined;
  private revision = 0;
  private announcedRevision = -1;
  private stopping = false;

  constructor(
    readonly config: DisplayConfig,
    readonly connection: Connection,
    saved: Saved | undefined,
    private readonly context: DisplayContext,
  ) {
    const { clock } = context;
    this.id = config.id;
    this.capabilities = capabilitiesOf(config, connection.emulator !== undefined);
    this.scene = new Scene(config, this.capabilities, clock.now());
    if (saved) restore(this.scene, saved, config, this.capabilities, this.moment());
    this.address = new AddressWatch(config, connection.link, context);
    this.input = config.keypad && new Input(this, config.keypad, context);
    this.pacer = new Pacer(1000 / config.maxFps);
    this.alarm = new Alarm(clock, () => {
      const startMs = clock.now();
      this.refresh();
      this.pacer.record(startMs, clock.now());
      this.awaitChange(this.composition);
    });
    this.composition = this.compose();
    this.panel = new Panel(connection, config, this.wanted(), clock, {
      status: this.announceStatus.bind(this),
      painted: this.announceFrame.bind(this),
      key: (change) => this.input?.change(change),
      keysLost: () => this.input?.prompts.startOver(),
    });
  }

  /** The visible frame and how it is lit. */
  get showing(): Composition {
    return this.composition;
  }

  moment(): Moment {
    return { nowMs: this.context.clock.now(), wallMs: this.context.clock.wall() };
  }

  describe(): DisplayInfo {
    const { board, geometry, rom } = this.config;
    return {
      id: this.id,
      driver: board.name,
      bus: this.connection.busId,
      address: this.address.current,
      cols: geometry.cols,
      rows: geometry.rows,
      rom: rom.name,
      status: this.panel.status,
      error: this.panel.fault,
      paused: this.panel.paused,
      warnings: this.address.warnings(),
      capabilities: this.capabilities,
      ...this.wanted().view(),
    };
  }

  /**
   * Calls back when another screen is `showing`, even while the board is offline. The watcher must not write
   * before it returns. Gives the function that ends the watch.
   */
  watchScreen(watcher: () => void): () => void {
    this.watchers.add(watcher);
    return () => this.watchers.delete(watcher);
  }

  /** `leftMs` carries on a lifetime that has begun. */
  putScreen(spec: ScreenSpec, leftMs?: number): Receipt {
    const screen = this.scene.stack.put(spec, this.context.clock.now(), leftMs);
    if (spec.kind === 'screen' && !spec.transient) this.context.changed('later');
    // The owner of a transient screen reads no warnings, so a hidden one is not drawn for them.
    return this.accept(screen, !spec.transient);
  }

  removeScreen(name: string): Receipt {
    if (!this.scene.stack.get(name)?.spec.transient) this.context.changed('later');
    this.scene.stack.remove(name);
    return this.accept();
  }

  rotate({ step, hold }: { step?: number; hold?: boolean }): Receipt {
    const { stack } = this.scene;
    if (step) stack.step(step, this.context.clock.now());
    stack.held = hold ?? stack.held;
    return this.accept();
  }

  setGlyphs(glyphs: ReadonlyMap<string, UserGlyph>): Receipt {
    this.scene.glyphs = glyphs;
    this.context.changed('soon');
    return this.accept();
  }

  updateSettings(patch: Partial<Settings>): Receipt {
    this.scene.settings = { ...this.scene.settings, ...patch };
    if ('backlight' in patch || 'backlightTimeoutMs' in patch)
      this.scene.wokenAtMs = this.context.clock.now();
    this.context.changed('soon');
    return this.accept();
  }

  repaint(): Receipt {
    this.panel.restart();
    return this.accept();
  }

  async runCommand(command: DeviceCommand, args: Record<string, unknown>): Promise<CommandResult> {
    try {
      const result = await this.panel.enqueue(command, args);
      if (command.settings) this.updateSettings(command.settings(args));
      return result;
    } finally {
      this.address.check();
    }
  }

  /** Follows a change that was not a client's write: time has passed, or a key was pressed. */
  refresh(): void {
    const before = this.composition;
    const after = (this.composition = this.compose());
    const redrawn = !isDeepStrictEqual(after.picture, before.picture);
    const isPublic =
      !isDeepStrictEqual(after.frame.cells, before.frame.cells) || after.screen !== before.screen;
    const changed = isPublic || after.picture.settings.backlight !== before.picture.settings.backlight;
    if (changed) this.revision++;
    if (changed || redrawn) this.show();
  }

  snapshot(): Saved {
    return { ...snapshot(this.scene, this.config, this.moment()), moved: this.address.snapshot() };
  }

  /** Carries on from the display that a reload has replaced with this one, beyond what is saved. */
  takeOver(previous: Display): void {
    const nowMs = this.context.clock.now();
    const { stack } = previous.scene;
    for (const screen of stack.all().filter(({ spec }) => spec.kind === 'notification')) {
      this.scene.stack.put(screen.spec, nowMs, stack.leftMs(screen, nowMs));
    }
    if (previous.input) this.input?.prompts.takeOver(previous.input.prompts);
    this.revision = previous.revision;
    this.accept();
  }

  /** Waits at most `patienceMs` for the farewell, and as long again for the work in hand. */
  async stop(sayFarewell: boolean, patienceMs: number): Promise<void> {
    const { clock } = this.context;
    this.input?.stop();
    const { farewell } = this.config;
    if (sayFarewell && farewell !== 'keep') {
      this.composition = this.scene.composeFarewell(farewell, this.moment());
      this.panel.resume();
      this.revision++;
      this.show();
    }
    this.panel.hurry();
    this.stopping = true;
    this.alarm.set(Infinity);
    if (sayFarewell) await atMost(clock, patienceMs, this.panel.painted(this.revision));
    await atMost(clock, patienceMs, this.panel.stop());
    this.input?.stop();
  }

  private accept(screen?: Screen, checksHidden = true): Receipt {
    this.composition = this.compose();
    this.revision++;
    this.panel.resume();
    this.show();

    const { frame, screen: shown } = this.composition;
    // A blank `main` is left out of the stack, yet it is what a blank glass shows.
    const visible = !screen || !shown || screen === shown;
    let warnings = screen && screen === shown ? frame.warnings : [];
    if (screen && screen !== shown && checksHidden)
      ({ warnings } = this.scene.render(screen.placed, this.moment()));
    return { revision: this.revision, status: this.panel.status, visible, warnings };
  }

  private compose(): Composition {
    const composition = this.scene.compose(this.moment());
    this.awaitChange(composition);
    return composition;
  }

  private awaitChange({ changesAtMs }: Composition): void {
    const { pacer, scene } = this;
    if (this.stopping) return;
    this.alarm.set(Math.min(pacer.nextFrame(changesAtMs), pacer.affordable(scene.stack.nextEndMs())));
  }

  private show(): void {
    if (!this.stopping) this.panel.show(this.wanted());
    if (this.composition.screen === this.watchedScreen) return;
    this.watchedScreen = this.composition.screen;
    for (const watcher of this.watchers) watcher();
  }

  private wanted(): Wanted {
    const { revision } = this;
    const { frame, screen, picture } = this.composition;
    const { settings } = this.scene;
    const lit = picture.settings.backlight;
    return {
      revision,
      picture,
      view: () => ({ revision, lines: linesOf(frame), screen: screen?.spec.name, lit, settings }),
    };
  }

  private announceFrame(painted: Wanted, waitedMs: number | undefined): void {
    this.address.check();
    this.input?.prompts.painted();
    if (waitedMs !== undefined) this.context.observeLatency(this.id, waitedMs);
    if (painted.revision === this.announcedRevision) return;
    this.announcedRevision = painted.revision;
    this.context.events.publish({ type: 'frame', display: this.id, ...painted.view() });
  }

  private announceStatus(): void {
    const { status, fault } = this.panel;
    const { log, events } = this.context;
    const display = this.id;
    if (fault) {
      this.input?.releaseKeys();
      log.warn(
        { display, code: fault.code },
        `Display ${display} is offline. ${fault.message} ${fault.cure}`,
      );
    } else {
      log.info({ display }, `Display ${display} is online.`);
    }
    events.publish({ type: 'status', display, status, error: fault });
  }
}
