import { isDeepStrictEqual } from 'node:util';
import type { Logger } from 'pino';
import type { DisplayConfig } from '../../config/config.js';
import type { Clock } from '../../drivers/clock.js';
import type { CommandResult, DeviceCommand } from '../../drivers/commands.js';
import { Alarm, atMost } from '../util/alarm.js';
import type { Connection } from '../hub/buses.js';
import type { Events } from '../api/events.js';
import { linesOf } from '../screens/render.js';
import { isLasting, type Screen, type ScreenSpec } from '../screens/stack.js';
import type { Urgency } from '../store/store.js';
import type { UserGlyph } from '../text/charset.js';
import { AddressWatch } from './address.js';
import { capabilitiesOf } from './capabilities.js';
import { Input } from '../input/input.js';
import { Pacer } from '../util/pacer.js';
import { Panel, type Wanted } from '../panel/panel.js';
import { PinGuard } from '../input/pin-guard.js';
import { keepingPinPrivate } from '../input/private-commands.js';
import type { Saved } from '../store/saved.js';
import { restore, snapshot } from './snapshot.js';
import { Scene, type Composition, type Moment } from './content.js';
import type { DisplayCapabilities, DisplayInfo, Receipt, Settings } from '../api/display-schemas.js';

export interface DisplayContext {
  clock: Clock;
  log: Logger;
  events: Events;
  changed(urgency: Urgency): void;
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
  private readonly pinGuard: PinGuard;
  private readonly address: AddressWatch;
  private readonly alarm: Alarm;
  private readonly pacer: Pacer;
  private readonly watchers = new Set<() => void>();
  private composition: Composition;
  private watchedScreen: Screen | undefined;
  private revision = 0;
  private announcedRevision = -1;
  /** It is stopping, or a reload is about to replace it. */
  stopping = false;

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
    this.address = new AddressWatch(config, connection.link, saved?.moved, context);
    this.scene.stack.onExpire = this.noteChange.bind(this);
    this.pinGuard = new PinGuard(saved ?? {}, clock, context.changed.bind(context));
    this.input = config.keypad && new Input(this, config.keypad, this.pinGuard, context);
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
      keysLost: () => this.input?.prompts.keysLost(),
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
    this.noteChange(spec);
    // The owner of a transient screen reads no warnings, so a hidden one is not drawn for them.
    return this.accept(screen, !spec.transient);
  }

  removeScreen(name: string): Receipt {
    this.noteChange(this.scene.stack.get(name)?.spec);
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
    this.scene.change(patch, this.context.clock.now());
    this.context.changed('soon');
    return this.accept();
  }

  repaint(): Receipt {
    this.panel.restart();
    return this.accept();
  }

  async runCommand(command: DeviceCommand, args: Record<string, unknown>): Promise<CommandResult> {
    const guarded = keepingPinPrivate(command, this.pinGuard, () => this.input?.prompts.keysLost());
    try {
      const result = await this.panel.enqueue(guarded, args);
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

  /** Has the picture painted even if it is unchanged, and gives its revision. */
  redraw(): number {
    this.panel.resume();
    this.refresh();
    this.show();
    return this.revision;
  }

  snapshot(): Saved {
    const saved = snapshot(this.scene, this.config, this.moment());
    return { ...saved, moved: this.address.snapshot(), ...this.pinGuard.snapshot() };
  }

  /** Carries on from the display that a reload has replaced with this one, beyond what is saved. */
  takeOver(previous: Display): void {
    this.scene.stack = previous.scene.stack;
    this.scene.stack.onExpire = this.noteChange.bind(this);
    if (previous.input) this.input?.prompts.takeOver(previous.input.prompts);
    this.revision = previous.revision;
    this.accept();
  }

  /** Waits at most `patienceMs` for the farewell, and as long again for the work in hand. */
  async stop(sayFarewell: boolean, patienceMs: number): Promise<void> {
    const { clock } = this.context;
    this.input?.stop();
    this.pinGuard.stop();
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

  private noteChange(spec: ScreenSpec | undefined): void {
    if (spec && isLasting(spec)) this.context.changed('later');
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
    this.pinGuard.painted(painted.revision);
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
