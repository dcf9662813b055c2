import type { Clock } from '../../drivers/clock.js';
import type { KeyChange } from '../../drivers/driver.js';
import type { Connection } from '../hub/buses.js';

/** How late a poll may get before it interrupts the painting of its own board. */
const PATIENCE_MS = 100;
/** A poll that is this late has stalled: no painting takes so long. */
const STALLED_MS = 1000;
/** After an outage this long, whoever pressed a key has stopped waiting for it to work. */
const STALE_MS = 3000;
/** A board that was away for this long has had time to lose its power, and its keys, and start again. */
const RESTART_MS = 500;
/** The shortest press of a finger, which a board with no buffer misses if it is out of reach for as long. */
const PRESS_MS = 40;

export interface KeyListener {
  key(change: KeyChange): void;
  /** A press may have been lost at this point in the stream of keys. */
  keysLost(): void;
}

/** Paces the key polls of one board, and decides which of the keys still count. */
export class Poller {
  dueAtMs = 0;
  private started = false;
  /** Of the first failure since the last whole poll. */
  private failedAtMs: number | undefined;
  private dropping = false;
  private readonly down = new Set<number>();
  private held: (KeyChange | 'lost')[] | undefined;

  constructor(
    private readonly connection: Connection,
    private readonly config: { pollMs: number; heldKeys: boolean },
    private readonly clock: Clock,
    private readonly listener: KeyListener,
  ) {}

  get stalled(): boolean {
    return this.clock.now() > this.dueAtMs + STALLED_MS;
  }

  async poll(): Promise<void> {
    const { driver, link } = this.connection;
    const startedMs = this.clock.now();
    const awayMs = startedMs - (this.failedAtMs ?? startedMs);
    // The first poll finds presses from before start-up, which nobody is waiting for any more.
    this.dropping = !this.started || awayMs > STALE_MS;
    if (this.started && awayMs > (driver.keypad?.unbuffered ? PRESS_MS : RESTART_MS)) this.pass('lost');
    const poll = async (): Promise<void> => driver.keypad?.poll(this.report, this.lost);
    await ('urgently' in link ? link.urgently(poll) : poll());
    this.started = true;
    this.dropping = false;
    this.failedAtMs = undefined;
    this.dueAtMs = Math.max(startedMs + this.config.pollMs, this.clock.now());
  }

  readonly pollIfLate = async (): Promise<void> => {
    // After a failure, the sooner the keys are heard again, the fewer are in doubt.
    const patienceMs = this.failedAtMs === undefined ? PATIENCE_MS : 0;
    if (this.clock.now() >= this.dueAtMs + patienceMs) await this.poll();
  };

  /** Some transfer of the board has failed. */
  interrupted(offline: boolean): void {
    if (offline && this.held) {
      const hadKeys = this.held.length > 0;
      this.held = undefined;
      if (hadKeys) this.pass('lost');
    }
    // The release of a key that is down may never be seen, and it must not go on repeating.
    if (this.failedAtMs !== undefined) for (const code of this.down) this.report({ code, action: 'release' });
    this.failedAtMs ??= this.clock.now();
  }

  /** Keeps presses back until `deliver`. */
  hold(): void {
    this.held ??= [];
  }

  deliver(): void {
    const { held = [] } = this;
    this.held = undefined;
    for (const item of held) this.pass(item);
  }

  private readonly report = (change: KeyChange): void => {
    if (change.action === 'release') {
      if (this.down.delete(change.code)) this.pass(change);
    } else if (!this.dropping) {
      if (this.config.heldKeys) this.down.add(change.code);
      this.pass(change);
    }
  };

  private readonly lost = (): void => {
    if (!this.dropping) this.pass('lost');
  };

  private pass(item: KeyChange | 'lost'): void {
    const endsRepeat = item !== 'lost' && item.action === 'release' && this.held?.length === 0;
    if (this.held && !endsRepeat) this.held.push(item);
    else if (item === 'lost') this.listener.keysLost();
    else this.listener.key(item);
  }
}
