import type { Events } from '../api/events.js';
import type { FollowUp, KeyHandler, Press } from './key-handler.js';

/** The last step on a key's way: it publishes the keys that nothing has taken. */
export class KeyEvents implements KeyHandler {
  /** Only these are counted. A count of the others would give away a PIN's length. */
  presses = 0;

  constructor(
    private readonly display: string,
    private readonly events: Events,
  ) {}

  press({ key, code }: Press): FollowUp {
    const publish = (action: 'press' | 'repeat' | 'release'): void => {
      this.events.publish({ type: 'key', display: this.display, key, code, action });
    };
    this.presses++;
    publish('press');
    return publish;
  }

  lost(): void {
    // No event says that a key may be missing.
  }
}
