import { retry, unlessGlitch } from '../../bus/retry.js';
import type { Handshake } from '../../families/byvac/handshake.js';
import {
  READ_CURE,
  withoutTopBit,
  type ByVacDelay,
  type ByVacProtocol,
} from '../../families/byvac/protocol.js';
import type { KeyChange, Keypad } from '../../keypad.js';

const KEY_QUERY = 0x10;
const GET_KEY = 0x11;
const KEY_DOWN = 0x13;

export const BUFFER_KEYS = 16;
/** Enough to empty a full buffer even if every second request fails. */
const MOST_REQUESTS = 2 * BUFFER_KEYS;
/** What Get Key gives for an empty buffer, as the factory sets it. 0 is a real key. */
const NO_KEY = 0xff;
/** One impossible count is noise. This many in a row mean that keys cannot be read. */
const MAX_BAD_COUNTS = 5;

/** The board buffers presses and can say whether some key is down, which must then be the last one. */
export class Bv4218Keypad implements Keypad {
  private held: number | undefined;
  private badCounts = 0;
  /** Since the buffer was last emptied. */
  private taken = 0;

  constructor(
    private readonly port: ByVacProtocol,
    private readonly handshake: Handshake<ByVacDelay>,
  ) {}

  async poll(report: (change: KeyChange) => void, lost?: () => void): Promise<void> {
    const release = (): void => {
      if (this.held !== undefined) report({ code: this.held, action: 'release' });
      this.held = undefined;
    };
    if (this.port.asleep || !(await this.handshake.canReadKeys())) {
      release();
      return;
    }
    let left = await this.count();
    for (let asked = 0; left > 0 && asked < MOST_REQUESTS; asked++) {
      // A count that was read too early could be anything.
      await this.handshake.pace.prove();
      const key = await this.take(left).catch((error: unknown) => {
        lost?.();
        throw error;
      });
      if (typeof key === 'object') {
        left = key.waiting;
        continue;
      }
      release();
      if (key === 'lost') lost?.();
      else report({ code: (this.held = key), action: 'press' });
      // A full buffer has turned away the presses that came after it.
      if (++this.taken === BUFFER_KEYS) lost?.();
      left--;
    }
    this.taken = 0;
    if (this.held !== undefined && !(await this.isDown())) release();
  }

  async count(): Promise<number> {
    const { pace, warnings } = this.handshake;
    const count = await this.ask(KEY_QUERY);
    if (count <= BUFFER_KEYS) {
      this.badCounts = 0;
      warnings.withdraw('keys');
      return count;
    }
    if (pace.isShort) {
      await pace.stepDown();
      throw pace.wrongReply();
    }
    if (++this.badCounts === MAX_BAD_COUNTS) {
      warnings.raise(
        'keys',
        'The board keeps counting more keys than its buffer holds, so they cannot be read. ' +
          `If it is a BV4208, which has no keypad, use \`driver: bv4208\`. ${READ_CURE}`,
      );
    }
    return 0;
  }

  async isDown(): Promise<boolean> {
    return (await this.ask(KEY_DOWN)) === 1;
  }

  private async ask(command: number): Promise<number> {
    const { pace } = this.handshake;
    const [reply] = await retry(() => this.port.ask([command], 1, pace.delays.readMs));
    return pace.small(reply);
  }

  /** A key can be read only once, so it never gets the short delay. When none comes back, a second count shows whether the board still has it. */
  private async take(waiting: number): Promise<number | 'lost' | { waiting: number }> {
    const [reply = NO_KEY] = (await unlessGlitch(this.port.ask([GET_KEY], 1))) ?? [];
    if (reply !== NO_KEY) return withoutTopBit(reply);
    const count = await this.count();
    return count < waiting ? 'lost' : { waiting: count };
  }
}
