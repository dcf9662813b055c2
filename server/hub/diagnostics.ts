import { statSync } from 'node:fs';
import type { Clock } from '../../drivers/clock.js';
import { orElse } from '../../drivers/or-else.js';
import type { Fault } from '../api/display-schemas.js';
import type { Events } from '../api/events.js';
import { KEPT_FAULTS } from '../api/limits.js';

interface PastFault {
  display: string;
  /** The driver of the keypad, if that went offline and not the display. */
  keypad?: string;
  error: Fault;
}

const changedAtMs = (file: string): number | undefined => orElse(() => statSync(file).mtimeMs, undefined);

/** What only the running daemon can tell `doctor`: which file it read, and what has gone wrong since it started. */
export class Diagnostics {
  configFile: string | undefined;
  private configChangedAtMs: number | undefined;
  private readonly kept: { fault: PastFault; atMs: number }[] = [];

  constructor(
    events: Events,
    private readonly clock: Clock,
  ) {
    events.subscribe((event) => {
      if ((event.type !== 'status' && event.type !== 'keypad') || !event.error) return;
      const { display, error } = event;
      const fault = { display, ...(event.type === 'keypad' && { keypad: event.driver }), error };
      if (this.kept.push({ fault, atMs: clock.now() }) > KEPT_FAULTS) this.kept.shift();
    });
  }

  /** By age rather than by date, since a Pi's clock jumps. */
  get faults(): (PastFault & { ageMs: number })[] {
    return this.kept.map(({ fault, atMs }) => ({ ageMs: Math.round(this.clock.now() - atMs), ...fault }));
  }

  get configChanged(): boolean {
    return this.configFile !== undefined && changedAtMs(this.configFile) !== this.configChangedAtMs;
  }

  configRead(file: string | undefined): void {
    this.configFile = file;
    this.configChangedAtMs = file === undefined ? undefined : changedAtMs(file);
  }
}
