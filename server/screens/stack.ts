import type { CursorStyle } from '../../drivers/driver.js';
import type { LiveSource } from './live.js';
import { isBlank } from './main-screen.js';
import { place, type Placed } from './render.js';
import { Rotation, type RotationChange } from './rotation.js';
import type { Widget } from './widgets/schema.js';

export const MAIN = 'main';
export const DEFAULT_PRIORITY = { screen: 50, notification: 80, prompt: 90 };
export const DEFAULT_DURATION_MS = 5000;

export interface Cursor {
  style: CursorStyle;
  row: number;
  col: number;
}

export interface ScreenSpec {
  name: string;
  /** At one priority, screens take turns, while notifications and prompts queue ahead of them. */
  kind: 'screen' | 'notification' | 'prompt';
  priority: number;
  /** Its own turn. Without one it gets the rotation's `turnMs`, or failing that `defaultDurationMs`. */
  durationMs?: number | undefined;
  defaultDurationMs?: number | undefined;
  /**
   * The lifetime. That of a notification runs only while it is visible, and that of a screen from its last
   * `put`.
   */
  ttlMs?: number | undefined;
  /** Makes a screen's `ttlMs` run as a notification's does. */
  ttlWhileVisible?: boolean | undefined;
  /** The time that its pages take. They start again after an interruption, so at least this much is left then. */
  readMs?: number | undefined;
  widgets: readonly Widget[];
  /** What `widgets` and `dormant` are made from, for a screen that shows live values. */
  live?: LiveSource | undefined;
  /** Its condition is false, so it is listed but not shown. */
  dormant?: boolean | undefined;
  /** Drawn on the glass in place of `widgets`. No client can read them. */
  secretWidgets?: readonly Widget[] | undefined;
  /** It shows what someone is typing at a prompt. */
  hasEntry?: boolean | undefined;
  /** Flashes the backlight when it appears. */
  flash?: boolean | undefined;
  /** These two replace the display's settings while the screen is visible. */
  backlight?: boolean | undefined;
  cursor?: Cursor | undefined;
  /** It belongs to a connection, an alert or the config, so it is not saved and only its owner changes it. */
  transient?: boolean | undefined;
}

export const BLANK_MAIN: ScreenSpec = {
  name: MAIN,
  kind: 'screen',
  priority: DEFAULT_PRIORITY.screen,
  widgets: [],
};

export interface Screen {
  spec: ScreenSpec;
  placed: Placed[];
  /** Infinity while no lifetime is running. */
  endsAtMs: number;
  /** What is left of a lifetime that stands still while the screen is hidden. */
  leftMs: number;
  shownAtMs: number;
}

/** Whether a screen survives a restart. */
export function isLasting({ kind, transient }: ScreenSpec): boolean {
  return kind === 'screen' && !transient;
}

/** A blank `main`, and a screen whose condition is false, are listed but never shown. */
export function canShow({ name, dormant, widgets }: ScreenSpec): boolean {
  return !dormant && !(name === MAIN && isBlank(widgets));
}

function agesOnlyWhileVisible({ kind, ttlWhileVisible = false }: ScreenSpec): boolean {
  return kind === 'notification' || ttlWhileVisible;
}

/** What others may ask of a display's stack. */
export type ScreenList = Pick<ScreenStack, 'get' | 'all' | 'held' | 'visible' | 'durationOf'> & {
  readonly rotation: Pick<Rotation, 'turnMs' | 'holdsAfterRestart'>;
};

/** Decides which screen is visible. The time is always an argument. */
export class ScreenStack {
  /** Hears of each screen whose lifetime has run out. */
  onExpire: ((spec: ScreenSpec) => void) | undefined;
  readonly rotation = new Rotation();
  /** The screen that was held before a restart. It gets the turn when it is there again. */
  awaited: string | undefined;
  /** In order of creation. */
  private readonly screens = new Map<string, Screen>();
  /** What is left of the lifetimes of suspended screens. */
  private readonly suspended = new Map<string, number>();
  private shown: Screen | undefined;
  /** For each priority, whose turn it is and how much of it they had before something came between. */
  private readonly turns = new Map<number, { screen: Screen; usedMs: number }>();

  /** As of the last `advance`. */
  get visible(): Screen | undefined {
    return this.shown;
  }

  get held(): boolean {
    return this.rotation.held;
  }

  /** The screen whose turn it is, even while a notification or a prompt covers it. */
  inTurn(): string | undefined {
    const [first] = [...this.turns.values()]
      .map(({ screen }) => screen.spec)
      .filter(({ name, dormant }) => this.screens.has(name) && !dormant)
      .sort((a, b) => b.priority - a.priority);
    return this.awaited ?? first?.name;
  }

  durationOf({ durationMs, defaultDurationMs }: ScreenSpec): number {
    return durationMs ?? this.rotation.turnMs ?? defaultDurationMs ?? DEFAULT_DURATION_MS;
  }

  rotate({ step, ...change }: RotationChange & { step?: number | undefined }, nowMs: number): void {
    if (step) this.step(step, nowMs);
    if (step || change.hold !== undefined) this.awaited = undefined;
    this.rotation.change(change);
  }

  get(name: string): Screen | undefined {
    return this.screens.get(name);
  }

  all(): Screen[] {
    return [...this.screens.values()];
  }

  /** How long a screen has to live, even a suspended one. Infinity if it has no lifetime. */
  leftMs(name: string, nowMs: number): number | undefined {
    const screen = this.screens.get(name);
    if (!screen) return this.suspended.get(name);
    return screen.endsAtMs === Infinity ? screen.leftMs : screen.endsAtMs - nowMs;
  }

  /** Shows the next screen of the same priority, or with -1 the one before. */
  step(by: number, nowMs: number): void {
    const equals = this.highest(nowMs).filter(({ spec }) => spec.kind === 'screen');
    const turn = this.turnAmong(equals);
    if (turn) this.giveTurn(equals.at((equals.indexOf(turn.screen) + by) % equals.length));
  }

  /** A screen that is replaced keeps its place in the rotation, and its marquees keep moving. */
  put(spec: ScreenSpec, nowMs: number, leftMs = spec.ttlMs ?? Infinity): Screen {
    const screen = this.screens.get(spec.name) ?? { spec, placed: [], endsAtMs: 0, leftMs, shownAtMs: nowMs };
    screen.spec = spec;
    screen.placed = place(spec.widgets, screen.placed, nowMs);
    screen.leftMs = leftMs;
    screen.endsAtMs = agesOnlyWhileVisible(spec) && screen !== this.shown ? Infinity : nowMs + leftMs;
    this.screens.set(spec.name, screen);
    this.suspended.delete(spec.name);
    return screen;
  }

  /** New content from live values. Unlike `put`, it leaves the lifetime alone. */
  update(screen: Screen, content: Pick<ScreenSpec, 'widgets' | 'dormant'>, nowMs: number): void {
    screen.spec = { ...screen.spec, ...content };
    screen.placed = place(content.widgets, screen.placed, nowMs);
  }

  remove(name: string): void {
    this.screens.delete(name);
    this.suspended.delete(name);
  }

  /** Removes a screen, but remembers `leftMs` for when it is put again. */
  suspend(name: string, nowMs: number): void {
    const leftMs = this.leftMs(name, nowMs);
    this.screens.delete(name);
    if (leftMs !== undefined) this.suspended.set(name, leftMs);
  }

  /** Drops what has expired and chooses the visible screen. Gives the time at which to ask again. */
  advance(nowMs: number): number {
    const equals = this.highest(nowMs);
    this.rotation.review(() => this.all().map(({ spec }) => spec));
    const awaited = equals.find(({ spec }) => spec.name === this.awaited);
    if (awaited && this.held) this.giveTurn(awaited);
    if (awaited || !this.held) this.awaited = undefined;
    const queued = equals.find((screen) => screen.spec.kind !== 'screen');
    const next = queued ?? this.nextTurn(equals, nowMs);
    if (next !== this.shown) this.switchTo(next, nowMs);

    const rotates = !queued && !this.held && equals.length > 1;
    return Math.min(next && rotates ? this.turnEndsAtMs(next) : Infinity, this.nextEndMs());
  }

  /** When the first of the running lifetimes is over. */
  nextEndMs(): number {
    let endsAtMs = Infinity;
    for (const screen of this.screens.values()) endsAtMs = Math.min(endsAtMs, screen.endsAtMs);
    return endsAtMs;
  }

  private highest(nowMs: number): Screen[] {
    let equals: Screen[] = [];
    for (const screen of this.screens.values()) {
      const { name, priority } = screen.spec;
      const top = equals[0]?.spec.priority ?? -1;
      if (screen.endsAtMs <= nowMs) {
        this.screens.delete(name);
        this.onExpire?.(screen.spec);
      } else if (!canShow(screen.spec)) continue;
      else if (priority > top) equals = [screen];
      else if (priority === top) equals.push(screen);
    }
    return equals;
  }

  private turnAmong(equals: Screen[]): { screen: Screen; usedMs: number } | undefined {
    const turn = this.turns.get(equals[0]?.spec.priority ?? -1);
    return turn && equals.includes(turn.screen) ? turn : undefined;
  }

  private giveTurn(screen: Screen | undefined): Screen | undefined {
    if (screen) this.turns.set(screen.spec.priority, { screen, usedMs: 0 });
    return screen;
  }

  private turnEndsAtMs({ shownAtMs, spec }: Screen): number {
    return shownAtMs + this.durationOf(spec) - (this.turns.get(spec.priority)?.usedMs ?? 0);
  }

  private nextTurn(equals: Screen[], nowMs: number): Screen | undefined {
    const turn = this.turnAmong(equals);
    if (!turn) return this.giveTurn(equals[0]);
    const { screen, usedMs } = turn;
    const over =
      screen === this.shown ? nowMs >= this.turnEndsAtMs(screen) : usedMs >= this.durationOf(screen.spec);
    if (!over || this.held || equals.length === 1) return screen;
    return this.giveTurn(equals[(equals.indexOf(screen) + 1) % equals.length]);
  }

  private switchTo(next: Screen | undefined, nowMs: number): void {
    const interrupted = this.shown && this.turnAmong([this.shown]);
    if (interrupted) interrupted.usedMs += nowMs - interrupted.screen.shownAtMs;
    if (this.shown && agesOnlyWhileVisible(this.shown.spec)) {
      this.shown.leftMs = Math.max(this.shown.endsAtMs - nowMs, this.shown.spec.readMs ?? 0);
      this.shown.endsAtMs = Infinity;
    }
    this.shown = next;
    if (!next) return;
    next.shownAtMs = nowMs;
    // A marquee is read from its start.
    const going = next.placed.filter(({ widget }) => widget.type === 'text' && widget.restart === false);
    next.placed = place(next.spec.widgets, going, nowMs);
    if (agesOnlyWhileVisible(next.spec)) next.endsAtMs = nowMs + next.leftMs;
  }
}
