import { hex } from '../../drivers/bytes.js';
import type { Clock } from '../../drivers/clock.js';
import type { KeyChange } from '../../drivers/keypad.js';
import type { KeypadConfig } from '../display/config.js';
import { meaningOf } from '../screens/prompts/dialog.js';
import { Alarm } from '../util/alarm.js';
import type { KeyHandler } from './key-handler.js';

/** Names the keys of one keypad, and repeats those that are held. */
export class KeyNames {
  /** For each key that is down, the function that releases it. */
  private readonly held = new Map<number, () => void>();
  /** Also those that no later step has followed up. */
  private readonly down = new Set<number>();

  constructor(
    private readonly config: KeypadConfig,
    private readonly clock: Clock,
    private readonly next: KeyHandler,
  ) {}

  get isKeyDown(): boolean {
    return this.down.size > 0;
  }

  change({ code, action, literal = false }: KeyChange, notBeforeMs: number): void {
    const { config, clock } = this;
    this.held.get(code)?.();
    this.down.delete(code);
    if (action === 'release') return;
    if (config.heldKeys) this.down.add(code);

    const key = config.map[code] ?? hex(code);
    const followUp = this.next.press({ key, code, meaning: meaningOf(key, config), literal, notBeforeMs });
    if (!followUp || !config.heldKeys) return;

    const repeat = new Alarm(clock, () => {
      repeat.set(clock.now() + config.repeatMs);
      followUp('repeat');
    });
    repeat.set(clock.now() + config.repeatDelayMs);
    this.held.set(code, () => {
      this.held.delete(code);
      repeat.set(Infinity);
      followUp('release');
    });
  }

  lost(): void {
    this.next.lost();
  }

  /** A keypad that has gone will never report its releases. */
  releaseAll(): void {
    for (const release of this.held.values()) release();
  }
}
