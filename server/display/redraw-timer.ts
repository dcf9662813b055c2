import type { Clock } from '../../drivers/clock.js';
import { Alarm } from '../util/alarm.js';
import { Pacer } from '../util/pacer.js';

/** Draws again when a picture changes by itself, as often as the frame rate and the cost of drawing allow. */
export class RedrawTimer {
  private readonly pacer: Pacer;
  private readonly alarm: Alarm;
  private due = { movesAtMs: Infinity, expiresAtMs: Infinity };
  private stopped = false;

  /** `redraw` must call `set`. */
  constructor(clock: Clock, maxFps: number, redraw: () => void) {
    this.pacer = new Pacer(1000 / maxFps);
    this.alarm = new Alarm(clock, () => {
      const startMs = clock.now();
      redraw();
      this.pacer.record(startMs, clock.now());
      this.set(this.due.movesAtMs, this.due.expiresAtMs);
    });
  }

  /** A screen that expires does so once, so it need not wait for the frame rate. */
  set(movesAtMs: number, expiresAtMs: number): void {
    if (this.stopped) return;
    this.due = { movesAtMs, expiresAtMs };
    this.alarm.set(Math.min(this.pacer.nextFrame(movesAtMs), this.pacer.affordable(expiresAtMs)));
  }

  stop(): void {
    this.stopped = true;
    this.alarm.set(Infinity);
  }
}
