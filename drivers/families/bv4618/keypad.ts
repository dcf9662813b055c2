import type { KeyChange, Keypad } from '../../keypad.js';
import type { Bv4618Interface } from './interface.js';
import { KEY_BUFFER_SIZE } from './protocol.js';

/** About a minute of polls. */
const CAREFUL_POLLS = 1500;
/** Enough to empty a full buffer even if every second request is lost. */
const MOST_REQUESTS = 2 * KEY_BUFFER_SIZE;

/**
 * Asking for a key takes it from the board, so a reply that goes missing may have been a key. On a quiet bus
 * that risk saves a trip. After a failed transfer the keys are counted first, which can always be repeated.
 * So they are with the short delays, where a reply may come too late.
 */
export class Bv4618Keypad implements Keypad {
  private failures = 0;
  private carefulPolls = 0;
  /** Since the buffer was last seen empty. */
  private taken = 0;

  constructor(private readonly port: Bv4618Interface) {}

  async poll(report: (change: KeyChange) => void, lost?: () => void): Promise<void> {
    if (!(await this.port.canReadKeys())) return;
    const count = this.isCareful() || this.port.usesShortDelays ? await this.port.waitingKeys() : undefined;
    let left = count ?? KEY_BUFFER_SIZE;
    for (let asked = 0; left > 0 && asked < MOST_REQUESTS; asked++) {
      const key = await this.port.nextKey();
      if (key === 'not-asked') continue;
      if (key === 'empty' && count === undefined) break;
      if (typeof key === 'number') report({ code: key, action: 'press' });
      else lost?.();
      // A full buffer has turned away the presses that came after it.
      if (++this.taken === KEY_BUFFER_SIZE) lost?.();
      left--;
    }
    this.taken = 0;
  }

  private isCareful(): boolean {
    const { failed } = this.port.tally;
    this.carefulPolls = failed > this.failures ? CAREFUL_POLLS : Math.max(0, this.carefulPolls - 1);
    this.failures = failed;
    return this.carefulPolls > 0;
  }
}
