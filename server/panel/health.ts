import type { Tally } from '../../drivers/bus/retry.js';
import type { Clock } from '../../drivers/clock.js';
import type { Fault, Status } from '../api/display-schemas.js';
import { Escalation, type Verdict } from './escalation.js';
import { faultOf, sameCause, STOPPED } from './faults.js';

/** Whether a board or a keypad is online, and if not, why. */
export class Health {
  status: Status = 'starting';
  fault: Fault | undefined;
  private readonly escalation: Escalation;

  /** `changed` hears of a new status, and of a new cause of being offline. */
  constructor(
    clock: Clock,
    tally: Tally,
    private readonly changed: () => void,
  ) {
    this.escalation = new Escalation(clock, tally);
  }

  recovered(): void {
    this.escalation.recovered();
    this.set('online', undefined);
  }

  /** `beforeNews` runs before anyone is told that the device is offline. */
  failed(error: unknown, beforeNews: (verdict: Verdict) => void): void {
    const verdict = this.escalation.failed(error);
    beforeNews(verdict);
    if (verdict.offline) this.set('offline', faultOf(error));
  }

  /** From now on the status stays, and the fault says why new work is refused. */
  stop(): void {
    this.fault = STOPPED;
  }

  private set(status: Status, fault: Fault | undefined): void {
    if (this.fault === STOPPED) return;
    const isNews = status !== this.status || !sameCause(fault, this.fault);
    this.status = status;
    this.fault = fault;
    if (isNews) this.changed();
  }
}
