import { randomUUID } from 'node:crypto';
import type { Logger } from 'pino';
import type { Clock } from '../../drivers/clock.js';
import type { EventDraft, EventOf, HubEvent } from './event-schemas.js';
import { LIMITS } from './limits.js';

/** Numbers events, hands them to listeners, and keeps the latest keys for clients that resume. */
export class Events {
  /** Tells one run of the daemon from the next, whose numbers start again. */
  readonly boot = randomUUID();
  seq = 0;
  private readonly listeners = new Set<(event: HubEvent) => void>();
  private readonly keys: EventOf<'key'>[] = [];
  private forgottenSeq = 0;

  constructor(
    private readonly clock: Clock,
    private readonly log: Logger,
  ) {}

  /** Gives the function that unsubscribes. */
  subscribe(listener: (event: HubEvent) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  publish(draft: EventDraft): void {
    const stamp = { type: draft.type, seq: ++this.seq, time: new Date(this.clock.wall()).toISOString() };
    const event: HubEvent = { ...stamp, ...draft };
    if (event.type === 'key' && this.keys.push(event) > LIMITS.keyHistory) {
      this.forgottenSeq = this.keys.shift()?.seq ?? 0;
    }
    for (const listener of this.listeners) {
      try {
        listener(event);
      } catch (error) {
        this.log.error({ err: error }, 'An event listener failed');
      }
    }
  }

  /** The keys after `seq`, and whether some of those asked for are no longer held. */
  keysSince(seq: number, boot: string = this.boot): { gap: boolean; keys: HubEvent[] } {
    if (boot !== this.boot || seq > this.seq) return { gap: true, keys: [] };
    return { gap: seq < this.forgottenSeq, keys: this.keys.filter((key) => key.seq > seq) };
  }
}
