import type { DisplayCapabilities, Settings } from '../api/display-schemas.js';
import type { Picture } from '../panel/painter.js';
import { backlightAt } from '../screens/backlight.js';
import { endOfText } from '../screens/main-screen.js';
import { place, Renderer, type Frame, type Placed, type Surface } from '../screens/render.js';
import { BLANK_MAIN, isLasting, ScreenStack, type Screen } from '../screens/stack.js';
import type { Widget } from '../screens/widgets/schema.js';
import { Charset, type UserGlyph } from '../text/charset.js';
import type { DisplayConfig } from './config.js';

export interface Moment {
  nowMs: number;
  wallMs: number;
}

/** What a display shows at one moment. */
export interface Composition {
  screen: Screen | undefined;
  /** What clients may see. The picture differs from it only while a PIN's digit is being dialled. */
  frame: Frame;
  picture: Picture;
  changesAtMs: number;
}

export interface Farewell {
  widgets: readonly Widget[];
  backlight?: boolean | undefined;
}

/** What a display should show: its screens, glyphs and settings. The time is always an argument. */
export class Content {
  stack = new ScreenStack();
  settings: Settings;
  /** Saved settings that nobody has changed since. They are saved again even if this board lacks them. */
  restoredSettings: Partial<Settings> = {};
  /** What a bridge has put in the place of `settings.outputs`. It is never saved. */
  outputsOverride: boolean[] | undefined;
  surface: Surface;
  /** When the backlight timeout began. */
  wokenAtMs: number;
  private userGlyphs: ReadonlyMap<string, UserGlyph>;
  private idle: Placed[] = [];
  private readonly renderer = new Renderer();

  constructor(
    private readonly config: DisplayConfig,
    capabilities: DisplayCapabilities,
    nowMs: number,
  ) {
    this.settings = {
      backlight: true,
      power: true,
      ...(capabilities.contrast && { contrast: config.board.contrast?.(config.options) }),
      ...(capabilities.color && { color: '#ffffff' }),
      ...(capabilities.brightness && { brightness: 100 }),
      ...(capabilities.outputs > 0 && { outputs: Array<boolean>(capabilities.outputs).fill(false) }),
      cursor: 'off',
      backlightTimeoutMs: config.backlightTimeoutMs,
      ...config.initial,
    };
    this.userGlyphs = config.glyphs;
    this.surface = this.makeSurface();
    this.wokenAtMs = nowMs;
    this.stack.rotation.configure(config.rotation ?? {});
    this.stack.put(BLANK_MAIN, nowMs);
  }

  get glyphs(): ReadonlyMap<string, UserGlyph> {
    return this.userGlyphs;
  }

  /** Those of the config are always there, unless one of these has the same name. */
  set glyphs(glyphs: ReadonlyMap<string, UserGlyph>) {
    this.userGlyphs = new Map([...this.config.glyphs, ...glyphs]);
    this.surface = this.makeSurface();
  }

  setIdle(widgets: readonly Widget[], nowMs: number): void {
    this.idle = place(widgets, this.idle, nowMs);
  }

  change(patch: Partial<Settings>, nowMs: number): void {
    const outputs =
      patch.outputs && this.settings.outputs?.map((_, index) => patch.outputs?.[index] ?? false);
    this.settings = { ...this.settings, ...patch, ...(outputs && { outputs }) };
    if (outputs) this.outputsOverride = undefined;
    const untouched = Object.entries(this.restoredSettings).filter(([name]) => !(name in patch));
    this.restoredSettings = Object.fromEntries(untouched);
    if ('backlight' in patch || 'backlightTimeoutMs' in patch) this.wokenAtMs = nowMs;
  }

  /** With `wakeOnWrite`, a client's write starts the backlight's timeout again, if it shows. */
  noteWrite(screen: Screen, nowMs: number): void {
    if (!this.config.wakeOnWrite || this.settings.backlightTimeoutMs === 0 || !isLasting(screen.spec)) return;
    this.stack.advance(nowMs);
    if (this.stack.visible === screen) this.wokenAtMs = nowMs;
  }

  render(placed: Placed[], { nowMs, wallMs }: Moment, renderer = new Renderer()): Frame {
    const { cols, rows, charset } = this.surface;
    return renderer.render(placed, { cols, rows, charset, nowMs, wallMs });
  }

  compose(moment: Moment): Composition {
    const { nowMs } = moment;
    const stackChangesAtMs = this.stack.advance(nowMs);
    const screen = this.stack.visible;
    const frame = this.render(screen?.placed ?? this.idle, moment, this.renderer);
    const secret = screen?.spec.secretWidgets;
    const { cells } = secret ? this.render(place(secret, screen.placed, nowMs), moment) : frame;
    const light = backlightAt(nowMs, screen, this.settings, this.wokenAtMs);

    const { power, contrast, color, brightness } = this.settings;
    const outputs = this.outputsOverride ?? this.settings.outputs;
    const cursor = screen?.spec.cursor?.style ?? this.settings.cursor;
    const cursorAt =
      cursor === 'off' ? undefined : (screen?.spec.cursor ?? this.settings.cursorAt ?? endOfText(frame));
    return {
      screen,
      frame,
      picture: {
        cells,
        settings: { backlight: light.on, power, cursor, contrast, color, brightness, outputs },
        cursorAt,
      },
      changesAtMs: Math.min(stackChangesAtMs, light.changesAtMs, nowMs + (frame.nextChangeMs ?? Infinity)),
    };
  }

  /** What stays on the glass after shutdown. The screens are untouched, since they are saved. */
  composeFarewell(farewell: Farewell, moment: Moment): Composition {
    const frame = this.render(place(farewell.widgets, [], moment.nowMs), moment);
    const { power, contrast, color, brightness, outputs } = this.settings;
    const backlight = farewell.backlight ?? this.settings.backlight;
    const settings = { backlight, power, cursor: 'off', contrast, color, brightness, outputs } as const;
    const picture = { cells: frame.cells, settings, cursorAt: undefined };
    return { screen: undefined, frame, picture, changesAtMs: Infinity };
  }

  private makeSurface(): Surface {
    const { geometry, rom, glyphSlots, board } = this.config;
    const charset = new Charset({
      rom,
      slots: glyphSlots,
      reservedCodes: board.reservedCodes,
      glyphs: this.userGlyphs,
    });
    return { cols: geometry.cols, rows: geometry.rows, charset };
  }
}
