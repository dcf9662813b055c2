import type { KeypadConfig } from '../../config/config.js';
import { hex } from '../../drivers/bytes.js';
import type { Clock } from '../../drivers/clock.js';
import type { KeyChange } from '../../drivers/driver.js';
import { Alarm } from '../util/alarm.js';
import type { EventOf } from '../api/event-schemas.js';

export type Key = Pick<EventOf<'key'>, 'key' | 'code' | 'action'>;
export type KeySink = (key: Key) => void;

/** Names keys, and repeats those that are held. */
export class Keys {
  private readonly held = new Map<number, () => void>();

  /** `route` is asked once a press, so that a PIN's repeats and releases never go anywhere else. */
  constructor(
    private readonly config: KeypadConfig,
    private readonly reportsRelease: boolean,
    private readonly clock: Clock,
    private readonly route: () => KeySink,
  ) {}

  change({ code, action }: KeyChange): void {
    this.held.get(code)?.();
    if (action === 'release') return;

    const key = this.config.map[code] ?? hex(code);
    const sink = this.route();
    sink({ key, code, action });
    if (!this.reportsRelease) return;

    const repeat = new Alarm(this.clock, () => {
      repeat.set(this.clock.now() + this.config.repeatMs);
      sink({ key, code, action: 'repeat' });
    });
    repeat.set(this.clock.now() + this.config.repeatDelayMs);
    this.held.set(code, () => {
      this.held.delete(code);
      repeat.set(Infinity);
      sink({ key, code, action: 'release' });
    });
  }

  /** A board that has gone will never report its releases. */
  releaseAll(): void {
    for (const release of this.held.values()) release();
  }
}
