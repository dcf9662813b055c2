import type { Link } from '../../drivers/bus/bus.js';
import type { Clock } from '../../drivers/clock.js';
import type { KeyChange, Keypad } from '../../drivers/keypad.js';
import type { KeyPolling } from '../panel/key-polling.js';
import type { KeyNames } from './key-names.js';

/** How late a poll may get before it interrupts the painting of its own board. */
const LATE_MS = 100;
/** A poll that is this late has stalled: no painting takes so long. */
const STALLED_MS = 1000;
/** After an outage this long, whoever pressed a key has stopped waiting for it to work. */
const STALE_MS = 3000;
/** A board that was away for this long has had time to lose its power, and its keys, and start again. */
const RESTART_MS = 500;
/** The shortest press of a finger, which a board with no buffer misses if it is out of reach for as long. */
const PRESS_MS = 40;

type Reading = (KeyChange & { notBeforeMs: number }) | 'lost';

/** Reads one keypad, polled or pushing, and decides which of its keys still count. */
export class KeyReader implements KeyPolling {
  readonly pollMs: number;
  dueAtMs = 0;
  /** When the last whole poll began. */
  private polledAtMs: number | undefined;
  /** Of the first failure since then. */
  private failedAtMs: number | undefined;
  private dropping = false;
  private readonly down = new Set<number>();
  private heldBack: Reading[] | undefined;

  constructor(
    private readonly keypad: Keypad,
    private readonly link: Link,
    private readonly config: { pollMs: number; heldKeys: boolean },
    private readonly clock: Clock,
    private readonly next: KeyNames,
  ) {
    this.pollMs = keypad.poll ? config.pollMs : Infinity;
    keypad.listen?.((change) => {
      this.take(change, clock.now());
    }, this.lost);
  }

  get stalled(): boolean {
    return this.clock.now() > this.dueAtMs + STALLED_MS;
  }

  /** For a keypad that pushes its keys, this only notes that it can be reached again. */
  async poll(): Promise<void> {
    const startedMs = this.clock.now();
    const awayMs = startedMs - (this.failedAtMs ?? startedMs);
    const isFirst = this.polledAtMs === undefined;
    // The first poll finds presses from before start-up, which nobody is waiting for any more.
    this.dropping = isFirst || awayMs > STALE_MS;
    if (!isFirst && awayMs > (this.keypad.unbuffered ? PRESS_MS : RESTART_MS)) this.pass('lost');
    await this.link.urgently(async () => this.keypad.poll?.(this.report, this.lost));
    this.polledAtMs = startedMs;
    this.dropping = false;
    this.failedAtMs = undefined;
    this.dueAtMs = Math.max(startedMs + this.pollMs, this.clock.now());
  }

  readonly pollIfLate = async (): Promise<void> => {
    // After a failure, the sooner the keys are heard again, the fewer are in doubt.
    const lateMs = this.failedAtMs === undefined ? LATE_MS : 0;
    if (this.clock.now() >= this.dueAtMs + lateMs) await this.poll();
  };

  interrupted(offline: boolean): void {
    if (offline && this.heldBack) {
      const hadKeys = this.heldBack.length > 0;
      this.heldBack = undefined;
      if (hadKeys) this.pass('lost');
    }
    // The release of a key that is down may never be seen, and it must not go on repeating.
    if (this.failedAtMs !== undefined) for (const code of this.down) this.report({ code, action: 'release' });
    if (offline) this.next.releaseAll();
    this.failedAtMs ??= this.clock.now();
  }

  hold(): void {
    this.heldBack ??= [];
  }

  deliver(): void {
    const { heldBack = [] } = this;
    this.heldBack = undefined;
    for (const reading of heldBack) this.pass(reading);
  }

  private readonly report = (change: KeyChange): void => {
    this.take(change, this.polledAtMs ?? -Infinity);
  };

  private readonly lost = (): void => {
    if (!this.dropping) this.pass('lost');
  };

  private take(change: KeyChange, notBeforeMs: number): void {
    if (change.action === 'release' ? !this.down.delete(change.code) : this.dropping) return;
    if (change.action === 'press' && this.config.heldKeys) this.down.add(change.code);
    this.pass({ ...change, notBeforeMs });
  }

  private pass(reading: Reading): void {
    const endsRepeat = reading !== 'lost' && reading.action === 'release' && this.heldBack?.length === 0;
    if (this.heldBack && !endsRepeat) this.heldBack.push(reading);
    else if (reading === 'lost') this.next.lost();
    else this.next.change(reading, reading.notBeforeMs);
  }
}
