import { isDeepStrictEqual } from 'node:util';
import type { Clock } from '../../../drivers/clock.js';
import type { Display } from '../../display/display.js';
import type { Surface } from '../../screens/render.js';
import type { ScreenSpec } from '../../screens/stack.js';
import { Alarm } from '../../util/alarm.js';
import { Pacer } from '../../util/pacer.js';
import type { ClientScreen } from './client-screen.js';
import type { LcdprocConfig } from './config.js';
import { MENU_SCREEN } from './menu/view.js';
import { specOf } from './screen-spec.js';
import { Ticker } from './ticker.js';

/** A client sends a screen's changes one by one; those within this time are drawn together. */
const GATHER_MS = 20;
/** After drawing for this long, the other screens wait for the next time. */
const SLICE_MS = 8;
const NOTICE_TICKS = 4;

/** Keeps the display's screens in step with the clients', and tells them which is visible. */
export class ScreenSync {
  /** The client's screen that was last given `listen`. */
  visible: ClientScreen | undefined;
  private readonly screens = new Map<string, ClientScreen>();
  private readonly stale = new Set<ClientScreen>();
  private readonly alarm: Alarm;
  private dueAtMs = Infinity;
  private pacer: Pacer;
  /** When the visible screen next changes by itself. */
  private movesAtMs = Infinity;
  private notice = { text: '', untilMs: -Infinity };
  private drawing = false;
  private stopped = false;
  private readonly unwatch: () => void;

  constructor(
    private readonly config: LcdprocConfig,
    public display: Display,
    private readonly clock: Clock,
    private readonly drawMenu: (surface: Surface) => ScreenSpec | undefined,
  ) {
    this.pacer = new Pacer(1000 / display.config.maxFps);
    this.alarm = new Alarm(clock, this.draw.bind(this));
    this.unwatch = display.watch({
      screenChanged: this.announce.bind(this),
      expired: (name) => {
        const screen = this.screens.get(name);
        if (screen) this.remove(screen);
      },
    });
  }

  /** Call after any change to a screen, or without one after a change to the menu. */
  touch(screen?: ClientScreen, inMs = GATHER_MS): void {
    if (screen) this.stale.add(screen);
    this.drawBy(this.clock.now() + inMs);
  }

  add(screen: ClientScreen): void {
    this.screens.set(screen.name, screen);
    this.touch(screen);
  }

  /** At once, since `ignore` comes before the reply to `screen_del`. */
  remove(screen: ClientScreen): void {
    screen.owner.screens.delete(screen.id);
    this.screens.delete(screen.name);
    this.stale.delete(screen);
    this.put(screen.name, undefined);
  }

  /** Steps through screens, or with 0 holds or frees one, if a client's screen is in the rotation. */
  rotate(step: -1 | 0 | 1): void {
    const { display, clock } = this;
    const spec = display.showing.screen?.spec;
    const isOurs = ({ name, priority }: Pick<ScreenSpec, 'name' | 'priority'>): boolean =>
      priority === spec?.priority && this.screens.has(name);
    if (spec?.kind !== 'screen' || !display.screens.all().some((screen) => isOurs(screen.spec))) return;
    const hold = !display.screens.held;
    // The hold ends with the last of these screens, since no key could end it then.
    display.rotate(step === 0 ? { hold: hold && isOurs } : { step });
    const word = ['Prev', hold ? 'Hold' : 'Rotate', 'Next'][step + 1] ?? '';
    this.notice = { text: `| ${word}`, untilMs: clock.now() + NOTICE_TICKS * this.config.tickMs };
    this.touch(this.visible, 0);
  }

  /** A reload has replaced the display. The new one has our screens, but perhaps another size. */
  moveTo(display: Display): void {
    if (display === this.display) return;
    for (const screen of this.screens.values()) this.stale.add(screen);
    this.display = display;
    this.pacer = new Pacer(1000 / display.config.maxFps);
    this.draw();
  }

  /** Takes all our screens off the display. */
  clear(): void {
    for (const name of [...this.screens.keys(), MENU_SCREEN]) this.put(name, undefined);
  }

  stop(): void {
    this.stopped = true;
    this.unwatch();
    this.alarm.set(Infinity);
  }

  private drawBy(atMs: number): void {
    this.dueAtMs = Math.min(this.dueAtMs, this.pacer.affordable(atMs));
    if (!this.stopped) this.alarm.set(this.dueAtMs);
  }

  private draw(): void {
    const startMs = this.clock.now();
    this.dueAtMs = Infinity;
    if (this.visible && this.movesAtMs <= startMs) this.stale.add(this.visible);
    this.drawing = true;
    // A screen that changes again goes to the back, so each gets its turn.
    for (const screen of this.stale) {
      if (this.clock.now() - startMs >= SLICE_MS) break;
      this.stale.delete(screen);
      this.drawScreen(screen, startMs);
    }
    this.put(MENU_SCREEN, this.drawMenu(this.display.surface));
    this.drawing = false;

    this.pacer.record(startMs, this.clock.now());
    this.announce();
    this.drawBy(this.stale.size > 0 ? startMs : this.pacer.nextFrame(this.movesAtMs));
  }

  private drawScreen(screen: ClientScreen, nowMs: number): void {
    const { config, notice } = this;
    const isVisible = screen === this.visible;
    if (screen.priority === 'hidden') {
      this.display.withdrawScreen(screen.name, true);
      return;
    }
    const ticker = new Ticker((nowMs - screen.createdAtMs) / config.tickMs, config.tickMs);
    const hasNotice = isVisible && nowMs < notice.untilMs;
    const spec = specOf(screen, config, this.display, ticker, hasNotice ? notice.text : '');
    if (screen.restartsTimeout) this.display.putScreen(spec);
    else this.put(screen.name, spec);
    screen.restartsTimeout = false;
    if (isVisible)
      this.movesAtMs = Math.min(
        screen.createdAtMs + ticker.changesAt * config.tickMs,
        hasNotice ? notice.untilMs : Infinity,
      );
  }

  /** Clients send unchanged screens over and over, and those cost the display nothing. */
  private put(name: string, spec: ScreenSpec | undefined): void {
    const { display } = this;
    if (this.stopped) return;
    if (!spec) display.withdrawScreen(name);
    else if (!isDeepStrictEqual(spec, display.screens.get(name)?.spec)) display.putScreen(spec, true);
  }

  private announce(): void {
    const { display, visible: before } = this;
    const next = this.screens.get(display.showing.screen?.spec.name ?? '');
    if (this.drawing || next === before) return;
    this.visible = next;
    this.movesAtMs = Infinity;
    before?.owner.output.send(`ignore ${before.id}`);
    next?.owner.output.send(`listen ${next.id}`);
    // A screen is not redrawn while it is covered, so its scrollers may be out of date.
    if (next) this.touch(next, 0);
  }
}
