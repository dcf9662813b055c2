import { isDeepStrictEqual } from 'node:util';
import type { Clock } from '../../drivers/clock.js';
import type { Receipt } from '../api/display-schemas.js';
import type { Farewell } from '../display/content.js';
import type { Display } from '../display/display.js';
import { unrendered, type LiveSource } from '../screens/live.js';
import type { ScreenSpec } from '../screens/stack.js';
import { Alarm } from '../util/alarm.js';
import { Pacer } from '../util/pacer.js';
import { LiveScreen, type Rendered } from './live-screen.js';
import { ScopeReader, type Reading } from './scope.js';
import { TemplateError, TimeLimitError } from './template.js';
import type { Values } from './values.js';

/** After drawing for this long, the other screens wait for the next time. */
const SLICE_MS = 5;
/** A screen whose templates ran out of time is tried again after this long, and not before. */
const RETRY_MS = [50, 250, 1000, 10_000];

/** By source, so that it lasts as long as its screen, even through a reload. */
const compiled = new WeakMap<LiveSource, LiveScreen>();

interface Pending {
  /** The paths that have had a new reading, joined with dots. */
  readings: Set<string>;
  notBeforeMs: number;
  timeouts: number;
}

/** Keeps the screens of one display that have templates in step with its values. */
export class LiveScreens {
  readonly scope: ScopeReader;
  private readonly idle: LiveSource | undefined;
  private readonly pending = new Map<LiveSource, Pending>();
  private readonly alarm: Alarm;
  private readonly pacer = new Pacer(0);
  private readonly waiting: (() => void)[] = [];
  private stopped = false;

  constructor(
    private readonly display: Display,
    values: Values,
    private readonly clock: Clock,
  ) {
    this.alarm = new Alarm(clock, this.drawPending.bind(this));
    this.scope = new ScopeReader(values, clock, () => this.usedPaths(), this.noteReadings.bind(this));
    const { widgets, live } = unrendered(display.config.idle ?? { widgets: [] });
    this.idle = live;
    display.setIdle(widgets);
  }

  /** Draws every live screen afresh. Call it once the display has its screens. */
  start(): void {
    for (const source of this.sources()) this.markPending(source);
    this.scope.follow();
    this.drawPending();
  }

  /** Puts a screen that may have templates. Throws `BadTemplate` for a bad one, before anything is changed. */
  put(spec: Omit<ScreenSpec, 'widgets'>, source: LiveSource): Receipt {
    const content = unrendered(source);
    if (!content.live) return this.display.putScreen({ ...spec, ...content });
    const screen = new LiveScreen(source);
    const replaced = this.display.screens.get(spec.name)?.spec.live;
    const previous = replaced && compiled.get(replaced);
    if (previous) screen.continueFrom(previous);
    compiled.set(source, screen);
    const rendered = screen.render(this.scope.read(screen.paths), () => false);
    const receipt = this.display.putScreen({ ...spec, ...content, ...rendered });
    this.retryIfTimedOut(source, 0);
    this.scope.follow();
    this.schedule();
    return screen.error ? { ...receipt, warnings: [screen.error.message, ...receipt.warnings] } : receipt;
  }

  /** Why a screen's templates cannot be drawn. */
  errorOf({ live }: ScreenSpec): string | undefined {
    return live && compiled.get(live)?.error?.message;
  }

  /** Whether what is on the glass uses this value. */
  shows(name: string): boolean {
    const { screen } = this.display.showing;
    const source = screen ? screen.spec.live : this.idle;
    return (source && compiled.get(source))?.paths.some((path) => overlap(path, [name])) ?? false;
  }

  usedPaths(): string[][] {
    return this.sources().flatMap((source) => this.screenOf(source)?.paths ?? []);
  }

  /** Resolves when the screens have been drawn with the values as they are now. */
  drawn(): Promise<void> {
    return new Promise((resolve) => {
      this.waiting.push(resolve);
      this.schedule();
    });
  }

  farewell(): Farewell | 'keep' {
    const { farewell } = this.display.config;
    if (farewell === 'keep') return farewell;
    const { widgets, live } = unrendered(farewell);
    return {
      widgets: (live && this.render(live, new Set())?.widgets) ?? widgets,
      backlight: farewell.backlight,
    };
  }

  stop(): void {
    this.stopped = true;
    this.scope.stop();
    this.schedule();
  }

  private sources(): LiveSource[] {
    return [this.idle, ...this.display.screens.all().map(({ spec }) => spec.live)].filter(
      (source) => source !== undefined,
    );
  }

  /** Undefined only for a template in a state file that was edited or damaged. Its screen stays blank. */
  private screenOf(source: LiveSource): LiveScreen | undefined {
    try {
      if (!compiled.has(source)) compiled.set(source, new LiveScreen(source));
    } catch (error) {
      if (!(error instanceof TemplateError)) throw error;
    }
    return compiled.get(source);
  }

  private noteReadings(readings: Reading[]): void {
    for (const source of this.sources()) {
      const screen = compiled.get(source);
      for (const { path, changed } of readings) {
        if (!screen?.paths.some((used) => overlap(used, path))) continue;
        if (changed || screen.hasHistory) this.markPending(source).readings.add(path.join('.'));
      }
    }
    if (this.pacer.affordable(this.clock.now()) <= this.clock.now()) this.drawPending();
    else this.schedule();
  }

  private markPending(source: LiveSource): Pending {
    const pending = this.pending.get(source) ?? {
      readings: new Set<string>(),
      notBeforeMs: -Infinity,
      timeouts: 0,
    };
    this.pending.set(source, pending);
    return pending;
  }

  private drawPending(): void {
    const { clock, display } = this;
    const startMs = clock.now();
    for (const [source, { readings, notBeforeMs, timeouts }] of [...this.pending]) {
      if (this.stopped || clock.now() - startMs >= SLICE_MS) break;
      if (notBeforeMs > startMs) continue;
      this.pending.delete(source);
      const screen = display.screens.all().find(({ spec }) => spec.live === source);
      const rendered = screen || source === this.idle ? this.render(source, readings) : undefined;
      if (!rendered) continue;
      // One slow run may be a garbage collection, which must not make a reading flicker.
      if (this.retryIfTimedOut(source, timeouts) && timeouts === 0) continue;
      if (!screen) display.setIdle(rendered.widgets);
      else if (!isDeepStrictEqual(rendered, { widgets: screen.spec.widgets, dormant: screen.spec.dormant }))
        display.updateScreen(screen, rendered);
    }
    this.pacer.record(startMs, clock.now());
    this.schedule();
  }

  private render(source: LiveSource, readings: ReadonlySet<string>): Rendered | undefined {
    const screen = this.screenOf(source);
    const isNew = (used: string[]): boolean => [...readings].some((path) => overlap(used, path.split('.')));
    return screen?.render(this.scope.read(screen.paths), isNew);
  }

  private retryIfTimedOut(source: LiveSource, timeouts: number): boolean {
    if (!(compiled.get(source)?.error instanceof TimeLimitError)) return false;
    const waitMs = RETRY_MS[Math.min(timeouts, RETRY_MS.length - 1)] ?? 0;
    Object.assign(this.markPending(source), {
      notBeforeMs: this.clock.now() + waitMs,
      timeouts: timeouts + 1,
    });
    return true;
  }

  private schedule(): void {
    const all = this.stopped ? [] : [...this.pending.values()];
    this.alarm.set(
      this.pacer.affordable(
        Math.min(...all.map(({ notBeforeMs }) => Math.max(notBeforeMs, this.clock.now()))),
      ),
    );
    if (all.every(({ timeouts }) => timeouts > 1)) for (const resolve of this.waiting.splice(0)) resolve();
  }
}

/** Whether one path leads into the other, as `system` does into `system.ip`. */
function overlap(a: readonly string[], b: readonly string[]): boolean {
  return a.every((key, index) => index >= b.length || key === b[index]);
}
