import type { Logger } from 'pino';
import type { Clock } from '../../drivers/clock.js';
import type { Events } from '../api/events.js';
import type { Urgency } from '../store/store.js';

/** What a display and its keypads get from the daemon. */
export interface DisplayContext {
  clock: Clock;
  log: Logger;
  events: Events;
  /** Something that is saved has changed. */
  changed(urgency: Urgency): void;
  /** From a change to the glass. */
  observeLatency(display: string, ms: number): void;
}
