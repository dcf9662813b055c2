import { isDeepStrictEqual } from 'node:util';
import type { LcdprocConfig } from '../../../config/sections/lcdproc.js';
import type { Clock } from '../../../drivers/clock.js';
import { Alarm } from '../../util/alarm.js';
import type { Display } from '../../display/display.js';
import { Pacer } from '../../util/pacer.js';
import type { Surface } from '../../screens/render.js';
import type { ScreenSpec } from '../../screens/stack.js';
import { MENU_SCREEN } from './menu/view.js';
import { specOf } from './screen-spec.js';
import { PRIORITIES, type Sheet } from './client-screen.js';
import { Ticker } from './ticker.js';

/** A client sends a screen's changes one by one; those within this time are drawn together. */
const GATHER_MS = 20;
/** After drawing for this long, the other screens wait for the next time. */
const SLICE_MS = 8;
const NOTICE_TICKS = 4;

/** Keeps the display's screens in step with the clients', and tells them which is visible. */
export class Stage {
  /** The client's screen that was last given `listen`. */
  visible: Sheet | undefined;
  private readonly sheets = new Map<string, Sheet>();
  private readonly stale = new Set<Sheet>();
  /** On the display with a timeout, so that it may drop them. */
  private readonly mortal = new Set<Sheet>();
  private readonly alarm: Alarm;
  private dueAtMs = Infinity;
  private pacer: Pacer;
  /** When the visible screen next changes by itself. */
  private movesAtMs = Infinity;
  private notice = { text: '', untilMs: -Infinity };
  /** The priority of the screen that a key has put on hold. */
  private heldAt: number | undefined;
  private drawing = false;
  private stopped = false;
  private unwatch: () => void;

  constructor(
    private readonly config: LcdprocConfig,
    public display: Display,
    private readonly clock: Clock,
    private readonly drawMenu: (surface: Surface) => ScreenSpec | undefined,
  ) {
    this.pacer = new Pacer(1000 / display.config.maxFps);
    this.alarm = new Alarm(clock, this.draw.bind(this));
    this.unwatch = display.watchScreen(this.announce.bind(this));
  }

  /** Call after any change to a screen, or without one after a change to the menu. */
  touch(sheet?: Sheet, inMs = GATHER_MS): void {
    if (sheet) this.stale.add(sheet);
    this.drawBy(this.clock.now() + inMs);
  }

  add(sheet: Sheet): void {
    this.sheets.set(sheet.name, sheet);
    this.touch(sheet);
  }

  /** At once, since `ignore` comes before the reply to `screen_del`. */
  remove(sheet: Sheet): void {
    sheet.owner.screens.delete(sheet.id);
    this.sheets.delete(sheet.name);
    this.stale.delete(sheet);
    this.mortal.delete(sheet);
    this.put(sheet.name, undefined);
    if (this.heldAt !== undefined) this.touch();
  }

  /** Steps through screens, or with 0 holds or frees one, if a client's screen is in the rotation. */
  rotate(step: -1 | 0 | 1): void {
    const { display, clock } = this;
    const spec = display.showing.screen?.spec;
    if (spec?.kind !== 'screen' || !this.hasScreenAt(spec.priority)) return;
    const hold = !display.scene.stack.held;
    if (step === 0) this.heldAt = hold ? spec.priority : undefined;
    display.rotate(step === 0 ? { hold } : { step });
    const word = ['Prev', hold ? 'Hold' : 'Rotate', 'Next'][step + 1] ?? '';
    this.notice = { text: `| ${word}`, untilMs: clock.now() + NOTICE_TICKS * this.config.tickMs };
    this.touch(this.visible, 0);
  }

  /** A reload has replaced the display. The new one has our screens, but perhaps another size. */
  moveTo(display: Display): void {
    if (display === this.display) return;
    for (const sheet of this.sheets.values()) this.stale.add(sheet);
    this.unwatch();
    this.display = display;
    this.pacer = new Pacer(1000 / display.config.maxFps);
    this.unwatch = display.watchScreen(this.announce.bind(this));
    this.draw();
  }

  /** Takes all our screens off the display, and ends a hold that one of our keys began. */
  clear(): void {
    for (const name of [...this.sheets.keys(), MENU_SCREEN]) this.put(name, undefined);
    if (this.heldAt !== undefined) this.display.rotate({ hold: false });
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
    for (const sheet of this.stale) {
      if (this.clock.now() - startMs >= SLICE_MS) break;
      this.stale.delete(sheet);
      this.drawSheet(sheet, startMs);
    }
    this.put(MENU_SCREEN, this.drawMenu(this.display.scene.surface));
    if (this.heldAt !== undefined && !this.hasScreenAt(this.heldAt)) {
      // No key could end the hold now.
      this.heldAt = undefined;
      this.display.rotate({ hold: false });
    }
    this.drawing = false;

    this.pacer.record(startMs, this.clock.now());
    this.announce();
    this.drawBy(this.stale.size > 0 ? startMs : this.pacer.nextFrame(this.movesAtMs));
  }

  private drawSheet(sheet: Sheet, nowMs: number): void {
    const { config, notice } = this;
    const isVisible = sheet === this.visible;
    const leftMs = this.leftMs(sheet);
    if (sheet.priority === 'hidden') {
      sheet.leftMs = leftMs;
      this.mortal.delete(sheet);
      this.put(sheet.name, undefined);
      return;
    }
    const ticker = new Ticker((nowMs - sheet.createdAtMs) / config.tickMs, config.tickMs);
    const hasNotice = isVisible && nowMs < notice.untilMs;
    const spec = specOf(sheet, config, this.display.scene.surface, ticker, hasNotice ? notice.text : '');
    if (sheet.timeout !== undefined) this.mortal.add(sheet);
    if (sheet.leftMs === undefined) this.put(sheet.name, spec, leftMs);
    else this.display.putScreen(spec, leftMs);
    sheet.leftMs = undefined;
    if (isVisible)
      this.movesAtMs = Math.min(
        sheet.createdAtMs + ticker.changesAt * config.tickMs,
        hasNotice ? notice.untilMs : Infinity,
      );
  }

  /** Clients send unchanged screens over and over, and those cost the display nothing. */
  private put(name: string, spec: ScreenSpec | undefined, leftMs?: number): void {
    const { display } = this;
    if (this.stopped || isDeepStrictEqual(spec, display.scene.stack.get(name)?.spec)) return;
    if (spec) display.putScreen(spec, leftMs);
    else display.removeScreen(name);
  }

  private hasScreenAt(level: number): boolean {
    return [...this.sheets.values()].some(
      ({ priority }) => priority !== 'hidden' && PRIORITIES[priority] === level,
    );
  }

  private leftMs(sheet: Sheet): number | undefined {
    const { stack } = this.display.scene;
    const screen = stack.get(sheet.name);
    return sheet.leftMs ?? (screen && stack.leftMs(screen, this.clock.now()));
  }

  private announce(): void {
    const { display, visible: before } = this;
    for (const sheet of this.mortal) if (!display.scene.stack.get(sheet.name)) this.remove(sheet);
    const next = this.sheets.get(display.showing.screen?.spec.name ?? '');
    if (this.drawing || next === before) return;
    this.visible = next;
    this.movesAtMs = Infinity;
    before?.owner.wire.send(`ignore ${before.id}`);
    next?.owner.wire.send(`listen ${next.id}`);
    // A hidden screen stands still, so it may be behind.
    if (next) this.touch(next, 0);
  }
}
