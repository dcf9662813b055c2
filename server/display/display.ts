import { isDeepStrictEqual } from 'node:util';
import type { CommandResult, DeviceCommand } from '../../drivers/commands.js';
import type { DisplayCapabilities, DisplayInfo, Receipt, Settings } from '../api/display-schemas.js';
import { Panel, type BoardConnection, type Target } from '../panel/panel.js';
import { linesOf, place, type Frame } from '../screens/render.js';
import type { RotationChange } from '../screens/rotation.js';
import { isLasting, MAIN, type Screen, type ScreenList, type ScreenSpec } from '../screens/stack.js';
import { hintsOf } from '../screens/why.js';
import type { Surface } from '../screens/widgets/box.js';
import type { Widget } from '../screens/widgets/schema.js';
import type { Saved } from '../store/saved.js';
import type { UserGlyph } from '../text/charset.js';
import { atMost } from '../util/alarm.js';
import { AddressWatch } from './address.js';
import { capabilitiesOf } from './capabilities.js';
import type { DisplayConfig } from './config.js';
import { Content, type Composition, type Farewell, type Moment } from './content.js';
import type { DisplayContext } from './context.js';
import { RedrawTimer } from './redraw-timer.js';
import { Reporter } from './reporter.js';
import { restore, savedRotation, snapshot } from './snapshot.js';

/** A watcher must not write to the display before it returns. */
export interface Watcher {
  /** Another screen is `showing`, even if the board is offline. */
  screenChanged?(): void;
  /** A screen's lifetime has run out. */
  expired?(name: string): void;
  /** This revision has reached the glass. */
  painted?(revision: number): void;
}

/** One display, as REST, the WebSocket and the bridges see it. A write sets state and returns. */
export class Display {
  readonly id: string;
  readonly capabilities: DisplayCapabilities;
  readonly panel: Panel;
  private readonly content: Content;
  private readonly address: AddressWatch;
  private readonly timer: RedrawTimer;
  private watchers = new Set<Watcher>();
  private composition: Composition;
  private watchedScreen: Screen | undefined;
  private revision = 0;
  private stopping = false;

  constructor(
    readonly config: DisplayConfig,
    readonly connection: BoardConnection,
    saved: Saved | undefined,
    private readonly context: DisplayContext,
  ) {
    const { clock } = context;
    this.id = config.id;
    this.capabilities = capabilitiesOf(config, connection.emulator !== undefined);
    this.content = new Content(config, this.capabilities, clock.now());
    if (saved) restore(this.content, saved, config, this.capabilities, this.moment());
    this.address = new AddressWatch(config, connection.link, saved?.moved, context);
    this.content.stack.onExpire = this.expired.bind(this);
    this.timer = new RedrawTimer(clock, config.maxFps, this.refresh.bind(this));
    this.composition = this.compose();
    const reporter = new Reporter(this.id, context);
    if (connection.driver.warnings) connection.driver.warnings.onRaised = reporter.warning.bind(reporter);
    this.panel = new Panel(connection, config, this.wanted(), clock, {
      status: () => {
        reporter.status(this.panel);
      },
      painted: (target, waitedMs) => {
        this.address.check();
        for (const watcher of this.watchers) watcher.painted?.(target.revision);
        reporter.painted(target, waitedMs);
      },
    });
  }

  /** The visible frame and how it is lit. */
  get showing(): Composition {
    return this.composition;
  }

  get screens(): ScreenList {
    return this.content.stack;
  }

  get surface(): Surface {
    return this.content.surface;
  }

  get glyphs(): ReadonlyMap<string, UserGlyph> {
    return this.content.glyphs;
  }

  get settings(): Settings {
    return this.content.settings;
  }

  get hints(): string[] {
    return hintsOf(this.screens, { id: this.id, hasIdle: this.config.idle !== undefined });
  }

  /** For a change that is not one screen's. */
  receipt(warnings: string[] = []): Receipt {
    return { revision: this.revision, status: this.panel.status, visible: true, warnings };
  }

  /** How these widgets would look now. Nothing is changed. */
  preview(widgets: readonly Widget[]): Frame {
    const moment = this.moment();
    return this.content.render(place(widgets, [], moment.nowMs), moment);
  }

  describe(): Omit<DisplayInfo, 'keypads'> {
    const { board, geometry, rom, timing } = this.config;
    const { warnings, usesShortDelays } = this.connection.driver;
    const fixed = timing.preset === 'fast' ? 'fast' : 'safe';
    return {
      id: this.id,
      driver: board.name,
      bus: this.connection.busId,
      address: this.connection.link.address,
      cols: geometry.cols,
      rows: geometry.rows,
      rom: rom.name,
      status: this.panel.status,
      error: this.panel.fault,
      paused: this.panel.paused,
      warnings: [...this.address.warnings(), ...(warnings?.messages ?? [])],
      timing: { preset: timing.preset, inUse: usesShortDelays ? 'short' : fixed },
      hints: this.hints,
      capabilities: this.capabilities,
      ...this.wanted().view(),
    };
  }

  /** Gives the function that ends the watch. It goes on when a reload replaces the display. */
  watch(watcher: Watcher): () => void {
    this.watchers.add(watcher);
    return () => this.watchers.delete(watcher);
  }

  /** With `keepLifetime`, a `ttlMs` that has begun to run does not start again. */
  putScreen(spec: ScreenSpec, keepLifetime = false): Receipt {
    const { stack } = this.content;
    const nowMs = this.context.clock.now();
    const screen = stack.put(spec, nowMs, keepLifetime ? stack.leftMs(spec.name, nowMs) : undefined);
    this.noteChange(spec);
    this.content.noteWrite(screen, nowMs);
    // The owner of a transient screen reads no warnings, so a hidden one is not drawn for them.
    return this.accept(screen, !spec.transient);
  }

  removeScreen(name: string): Receipt {
    this.noteChange(this.content.stack.get(name)?.spec);
    this.content.stack.remove(name);
    return this.accept();
  }

  /** Follows a change of live values. Nothing is saved, and the screen's lifetime goes on. */
  updateScreen(screen: Screen, content: Pick<ScreenSpec, 'widgets' | 'dormant'>): void {
    const matters =
      screen === this.composition.screen ||
      content.dormant !== screen.spec.dormant ||
      screen.spec.name === MAIN;
    this.content.stack.update(screen, content, this.context.clock.now());
    if (matters) this.refresh();
  }

  setIdle(widgets: readonly Widget[]): void {
    this.content.setIdle(widgets, this.context.clock.now());
    if (!this.composition.screen) this.refresh();
  }

  /** For the owner of a transient screen, which may not be there. With `keepLifetime` it is only suspended. */
  withdrawScreen(name: string, keepLifetime = false): void {
    const { stack } = this.content;
    const wasListed = stack.get(name) !== undefined;
    if (keepLifetime) stack.suspend(name, this.context.clock.now());
    else stack.remove(name);
    if (wasListed) this.accept();
  }

  /**
   * Puts or removes a prompt's screen, and gives the revision that shows this. A change that only the glass may
   * show gets no revision of its own, since clients could count those.
   */
  showPrompt(name: string, spec: ScreenSpec | undefined): number {
    if (spec) this.content.stack.put(spec, this.context.clock.now());
    else this.content.stack.remove(name);
    this.panel.resume();
    this.refresh();
    this.show();
    return this.revision;
  }

  /** Starts the backlight's timeout again. */
  wake(): void {
    this.content.wokenAtMs = this.context.clock.now();
    if (!this.composition.picture.settings.backlight) this.refresh();
  }

  rotate(change: RotationChange & { step?: number }): Receipt {
    const { stack } = this.content;
    const before = savedRotation(stack);
    stack.rotate(change, this.context.clock.now());
    if (!isDeepStrictEqual(savedRotation(stack), before)) this.context.changed('soon');
    return this.accept();
  }

  setGlyphs(glyphs: ReadonlyMap<string, UserGlyph>): Receipt {
    this.content.glyphs = glyphs;
    this.context.changed('soon');
    return this.accept();
  }

  updateSettings(patch: Partial<Settings>): Receipt {
    this.content.change(patch, this.context.clock.now());
    this.context.changed('soon');
    return this.accept();
  }

  /** Drives the outputs without changing the setting, until this is given undefined or the setting is written. */
  overrideOutputs(isOn: ((index: number) => boolean) | undefined): void {
    const outputs = isOn && this.settings.outputs?.map((_, index) => isOn(index));
    if (isDeepStrictEqual(outputs, this.content.outputsOverride)) return;
    this.content.outputsOverride = outputs;
    this.accept();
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

  snapshot(): Saved {
    const saved = snapshot(this.content, this.config, this.moment());
    return { ...saved, moved: this.address.snapshot() };
  }

  /** Carries on from the display that a reload has replaced with this one, beyond what is saved. */
  takeOver(previous: Display): void {
    this.content.stack = previous.content.stack;
    this.content.stack.rotation.configure(this.config.rotation ?? {});
    this.content.stack.onExpire = this.expired.bind(this);
    for (const watcher of this.watchers) previous.watchers.add(watcher);
    this.watchers = previous.watchers;
    this.revision = previous.revision;
    const { outputsOverride } = previous.content;
    if (outputsOverride) this.overrideOutputs((index) => outputsOverride[index] ?? false);
    this.accept();
  }

  /** Waits at most `deadlineMs` for the farewell, and as long again for the transfers that are under way. */
  async stop(farewell: Farewell | 'keep' | undefined, deadlineMs: number): Promise<void> {
    const { clock } = this.context;
    if (farewell && farewell !== 'keep') {
      this.composition = this.content.composeFarewell(farewell, this.moment());
      this.panel.resume();
      this.revision++;
      this.show();
    }
    this.panel.hurry();
    this.stopping = true;
    this.timer.stop();
    if (farewell) await atMost(clock, deadlineMs, this.panel.painted(this.revision));
    await atMost(clock, deadlineMs, this.panel.stop());
  }

  private moment(): Moment {
    return { nowMs: this.context.clock.now(), wallMs: this.context.clock.wall() };
  }

  /** Follows a change that was not a client's write: time has passed, or a key was pressed. */
  private refresh(): void {
    const before = this.composition;
    const after = (this.composition = this.compose());
    const redrawn = !isDeepStrictEqual(after.picture, before.picture);
    const isPublic =
      !isDeepStrictEqual(after.frame.cells, before.frame.cells) || after.screen !== before.screen;
    const changed = isPublic || after.picture.settings.backlight !== before.picture.settings.backlight;
    if (changed) this.revision++;
    if (changed || redrawn) this.show();
  }

  private expired(spec: ScreenSpec): void {
    this.noteChange(spec);
    for (const watcher of this.watchers) watcher.expired?.(spec.name);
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
    const visible = !screen || screen === shown || (!shown && !screen.spec.dormant);
    let warnings = screen && screen === shown ? frame.warnings : [];
    if (screen && screen !== shown && checksHidden)
      ({ warnings } = this.content.render(screen.placed, this.moment()));
    return { revision: this.revision, status: this.panel.status, visible, warnings };
  }

  private compose(): Composition {
    const composition = this.content.compose(this.moment());
    this.timer.set(composition.changesAtMs, this.content.stack.nextEndMs());
    return composition;
  }

  private show(): void {
    if (!this.stopping) this.panel.show(this.wanted());
    if (this.composition.screen === this.watchedScreen) return;
    this.watchedScreen = this.composition.screen;
    for (const watcher of this.watchers) watcher.screenChanged?.();
  }

  private wanted(): Target {
    const { revision } = this;
    const { frame, screen, picture } = this.composition;
    const { settings } = this.content;
    const lit = picture.settings.backlight;
    return {
      revision,
      picture,
      view: () => ({ revision, lines: linesOf(frame), screen: screen?.spec.name, lit, settings }),
    };
  }
}
