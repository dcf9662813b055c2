import { randomUUID } from 'node:crypto';
import type { Caller } from '../../api/access.js';
import { operationNamed, perform } from '../../api/operations/index.js';
import type { Call } from '../../api/operations/operation.js';
import { invalidField } from '../../api/operations/validate.js';
import { Problem } from '../../api/problem.js';
import type { Hub } from '../../hub/hub.js';
import type { Source } from '../../util/turns.js';
import type { MqttConfig } from './config.js';
import { LONGEST_ANSWERED_ID, type Replies } from './replies.js';
import type { Message, Subscription } from './subscription.js';
import type { Topics } from './topics.js';

const LONGEST_ID = 64;
const OFF =
  'Prompts over MQTT are off, since whoever can read the broker would see the answer. Set mqtt.prompts to true.';

/** Starts the prompts that come from the broker, and publishes how each has ended. */
export class PromptTopics {
  /** A prompt belongs to a caller's name, so this is one that no token has. */
  private readonly caller: Caller = { name: `mqtt ${randomUUID()}`, scopes: ['read', 'write', 'keys'] };
  /** The ways to cancel the open prompts, each with its display. */
  private readonly open = new Map<() => void, string>();

  constructor(
    private readonly config: MqttConfig,
    private readonly replies: Replies,
    private readonly hub: Hub,
  ) {}

  subscription(topics: Topics, source: Source): Subscription {
    return {
      filter: topics.display('+', 'prompts'),
      receive: (message, [id = '']) => {
        // A retained question would be asked again at every connection.
        if (message.retain || id.length > LONGEST_ANSWERED_ID) return;
        this.hub.turns.run(source, 'mqtt', () => {
          if (message.payload.length === 0) this.cancel(id);
          else void this.replies.report(id, message, () => this.ask(id, message));
        });
      },
    };
  }

  /** Without a display: all of them, since no answer can be delivered. The newest goes first, or it would show. */
  cancel(display?: string): void {
    for (const [cancel, id] of [...this.open].reverse()) if (id === (display ?? id)) cancel();
  }

  private async ask(display: string, message: Message): Promise<void> {
    if (!this.config.prompts) throw new Problem('forbidden', OFF);
    const operation = operationNamed('prompt');
    const { id: given, ...question } = this.replies.bodyOf(operation, display, message);
    if (
      given !== undefined &&
      typeof given !== 'number' &&
      (typeof given !== 'string' || given.length > LONGEST_ID)
    )
      throw invalidField({
        path: ['id'],
        message: `must be a number, or text of up to ${LONGEST_ID} characters.`,
      });
    const call: Call = {
      hub: this.hub,
      caller: this.caller,
      wait: true,
      onAbandon: (cancel) => {
        this.open.set(cancel, display);
        return () => this.open.delete(cancel);
      },
    };
    const { outcome, value, index } = (await perform(operation, display, () => question, call)) as Record<
      string,
      unknown
    >;
    this.replies.send(display, 'answer', { id: given, type: question.type, outcome, value, index });
  }
}
