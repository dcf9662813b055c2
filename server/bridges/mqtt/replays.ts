import { createHash } from 'node:crypto';
import type { Clock } from '../../../drivers/clock.js';
import type { Message } from './subscription.js';

/** A broker replays right after a subscription. Later, the same message is someone sending it again. */
const REPLAY_MS = 30_000;
/** For each display. Beyond it the stalest is forgotten, and would be applied once more. */
const MOST_TOPICS = 256;
const MOST_DOUBTFUL = 32;

interface Held {
  /** The digest of the last payload that was known to be retained. */
  retained?: string | undefined;
  /** The digests of later payloads that may have been retained. MQTT 3.1.1 does not say which were. */
  doubtful: string[];
  /** Its replay is expected until then. */
  dueUntilMs: number;
}

const digest = (data: string | Buffer): string => createHash('sha256').update(data).digest('base64');

/** Knows which retained commands each display has had, so that a replay cannot overwrite newer content. */
export class Replays {
  private readonly displays = new Map<string, Map<string, Held>>();

  constructor(private readonly clock: Clock) {}

  /** Call on subscribing, with the displays that exist. */
  expect(existing: ReadonlyMap<string, unknown>): void {
    for (const [id, topics] of this.displays) {
      if (!existing.has(id)) this.displays.delete(id);
      for (const held of topics.values()) held.dueUntilMs = this.clock.now() + REPLAY_MS;
    }
  }

  /** Takes note of a command, and says whether it is a replay of one that the display has had. */
  isRepeat(id: string, { topic, payload, retain, knowsRetain }: Message): boolean {
    if (knowsRetain && !retain) return false;
    const topics = this.displays.get(id) ?? new Map<string, Held>();
    this.displays.set(id, topics);
    const [key, sum] = [digest(topic), digest(payload)];
    const { retained, doubtful = [], dueUntilMs = 0 } = topics.get(key) ?? {};

    // Setting it anew keeps the map in order of use.
    topics.delete(key);
    const since = retain ? [] : [...new Set([sum, ...doubtful])].slice(0, MOST_DOUBTFUL);
    topics.set(key, { retained: retain ? sum : retained, doubtful: since, dueUntilMs: 0 });
    const [stalest = ''] = topics.keys();
    if (topics.size > MOST_TOPICS) topics.delete(stalest);

    return retain && (sum === retained || doubtful.includes(sum)) && this.clock.now() < dueUntilMs;
  }
}
