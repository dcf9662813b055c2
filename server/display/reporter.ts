import type { Health } from '../panel/health.js';
import type { Target } from '../panel/panel.js';
import type { DisplayContext } from './context.js';

/** Logs that a display or a keypad has come online or gone offline. `name` starts the sentence. */
export function logHealth(
  { log }: DisplayContext,
  display: string,
  name: string,
  { fault }: Pick<Health, 'fault'>,
): void {
  if (fault) log.warn({ display, code: fault.code }, `${name} is offline. ${fault.message} ${fault.cure}`);
  else log.info({ display }, `${name} is online.`);
}

/** Turns what one panel does into events, log lines and metrics. */
export class Reporter {
  private announcedRevision = -1;

  constructor(
    private readonly display: string,
    private readonly context: DisplayContext,
  ) {}

  painted(target: Target, waitedMs: number | undefined): void {
    const { display, context } = this;
    if (waitedMs !== undefined) context.observeLatency(display, waitedMs);
    if (target.revision === this.announcedRevision) return;
    this.announcedRevision = target.revision;
    context.events.publish({ type: 'frame', display, ...target.view() });
  }

  warning(message: string): void {
    this.context.log.warn({ display: this.display }, `Display ${this.display}: ${message}`);
  }

  status(health: Pick<Health, 'status' | 'fault'>): void {
    const { display, context } = this;
    logHealth(context, display, `Display ${display}`, health);
    context.events.publish({ type: 'status', display, status: health.status, error: health.fault });
  }
}
