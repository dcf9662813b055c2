import type { Clock } from '../../drivers/clock.js';
import type { KeypadEmulator } from '../../drivers/emulator.js';
import { Problem, quote } from '../api/problem.js';
import type { KeypadConfig } from '../display/config.js';
import { atMost } from '../util/alarm.js';

/** The boards' own key buffers. */
const BUFFERED_PRESSES = 16;
/** A reset can empty the board's buffer, and then a press is never polled. */
const LOST_AFTER_MS = 10_000;

/** Presses the keys of an emulator, never faster than its driver collects them. */
export class VirtualKeypad {
  private readonly unseen: { seen: Promise<void>; resolve(): void }[] = [];

  constructor(
    private readonly emulator: Partial<KeypadEmulator>,
    private readonly config: KeypadConfig,
    private readonly clock: Clock,
  ) {}

  /** `seen` resolves when the driver has read the key. */
  async press(key: string, holdMs?: number): Promise<{ seen: Promise<void> }> {
    const code = Object.entries(this.config.map).find(([, name]) => name === key)?.[0];
    if (code === undefined) {
      const names = Object.values(this.config.map).join(' ');
      throw new Problem('invalid-request', `This keypad has no key ${quote(key)}. Its keys are: ${names}`);
    }
    while (this.unseen.length >= BUFFERED_PRESSES) await this.unseen[0]?.seen;

    let resolve = (): void => undefined;
    const seen = atMost(this.clock, LOST_AFTER_MS, new Promise<void>((done) => (resolve = done))).then(() => {
      if (this.unseen[0]?.seen === seen) this.unseen.shift();
    });
    this.unseen.push({ seen, resolve });
    this.emulator.press?.(Number(code), holdMs);
    return { seen };
  }

  noticePress(): void {
    this.unseen.shift()?.resolve();
  }
}
