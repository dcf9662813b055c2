import type { Link } from '../../drivers/bus/bus.js';
import type { Clock } from '../../drivers/clock.js';
import type { KeyChange, Keypad } from '../../drivers/keypad.js';
import type { KeyPolling } from '../panel/key-polling.js';
import type { InterruptLine } from './interrupt-line.js';
import type { KeyNames } from './key-names.js';
import { PollSchedule } from './poll-schedule.js';

/** After an outage this long, whoever pressed a key has stopped waiting for it to work. */
const STALE_MS = 3000;
/** A board that was away for this long has had time to lose its power, and its keys, and start again. */
const RESTART_MS = 500;
/** The shortest press of a finger, which a board with no buffer misses if it is out of reach for as long. */
const PRESS_MS = 40;
/** A BV4618, the slowest board, writes ten cells between two polls on time, and four in the time of one read. */
const CELLS = { polled: 10, resting: 4 };

type Reading = (KeyChange & { notBeforeMs: number }) | 'lost';

/** Reads one keypad, polled or pushing, and decides which of its keys still count. */
export class KeyReader implements KeyPolling {
  readonly pollMs: number;
  onDue: (() => void) | undefined;
  private readonly schedule: PollSchedule;
  /** When the last whole poll began, or the interrupt line last showed that no key was waiting. */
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
    private readonly line?: InterruptLine,
  ) {
    this.pollMs = keypad.poll ? config.pollMs : Infinity;
    this.schedule = new PollSchedule(this.pollMs, line, clock);
    if (keypad.poll) link.isPollDue = (): boolean => clock.now() >= this.dueAtMs;
    if (line) line.listener = { poll: this.lineFell.bind(this), lost: this.lost };
    keypad.listen?.((change) => {
      this.take(change, clock.now());
    }, this.lost);
  }

  get dueAtMs(): number {
    return this.schedule.dueAtMs;
  }

  get stalled(): boolean {
    return this.schedule.stalled;
  }

  get cellsBetweenPolls(): number {
    if (!this.keypad.poll) return Infinity;
    return this.line?.inUse ? CELLS.resting : CELLS.polled;
  }

  /** For a keypad that pushes its keys, this only notes that it can be reached again. */
  async poll(): Promise<void> {
    const { keypad, schedule } = this;
    if (this.line) await this.line.prepare();
    const startedMs = this.clock.now();
    const awayMs = startedMs - (this.failedAtMs ?? startedMs);
    const isFirst = this.polledAtMs === undefined;
    // The first poll finds presses from before start-up, which nobody is waiting for any more.
    this.dropping = isFirst || awayMs > STALE_MS;
    if (!isFirst && awayMs > (keypad.unbuffered ? PRESS_MS : RESTART_MS)) this.pass('lost');
    schedule.started();
    await this.link.urgently(this.read);
    // A neighbour's reset can keep the whole bus idle for seconds, with no failure.
    if (keypad.unbuffered && !isFirst && awayMs === 0 && schedule.stalled) this.pass('lost');
    this.polledAtMs = startedMs;
    this.dropping = false;
    this.failedAtMs = undefined;
    schedule.ended(startedMs, this.down.size > 0);
  }

  async pollIfLate(): Promise<void> {
    if (this.line?.inUse) await this.link.settled();
    // After a failure, the sooner the keys are heard again, the fewer are in doubt.
    const isDue = this.failedAtMs !== undefined && this.clock.now() >= this.dueAtMs;
    if (isDue || this.schedule.isLate) await this.poll();
  }

  async makeWay(): Promise<void> {
    if (!this.keypad.poll) return;
    // The board may still be busy with the last piece, and the next would queue behind that.
    await this.link.settled();
    if (this.schedule.isNear) await this.poll();
  }

  interrupted(offline: boolean): void {
    if (offline && this.heldBack) {
      const hadKeys = this.heldBack.length > 0;
      this.heldBack = undefined;
      if (hadKeys) this.pass('lost');
    }
    // The release of a key that is down may never be seen, and it must not go on repeating.
    if (this.failedAtMs !== undefined) for (const code of this.down) this.report({ code, action: 'release' });
    if (offline) {
      this.next.releaseAll();
      this.line?.wentOffline();
    }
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

  private lineFell(): void {
    if (this.schedule.resting && this.line?.inUse && this.failedAtMs === undefined)
      this.polledAtMs = this.clock.now();
    this.schedule.call();
    this.onDue?.();
  }

  private readonly read = (): Promise<void> =>
    this.keypad.poll?.(this.report, this.lost) ?? Promise.resolve();

  private readonly report = (change: KeyChange): void => {
    this.take(change, this.polledAtMs ?? -Infinity);
  };

  private readonly lost = (): void => {
    if (!this.dropping) this.pass('lost');
  };

  private take(change: KeyChange, notBeforeMs: number): void {
    if (change.action === 'release' ? !this.down.delete(change.code) : this.dropping) return;
    if (change.action === 'press' && this.config.heldKeys) this.down.add(change.code);
    if (this.line) {
      this.line.sawKey(change.action === 'press');
      // A driver can also find a key between polls, and its release must not wait for a slow one.
      this.schedule.dueWithin(this.pollMs);
    }
    this.pass({ ...change, notBeforeMs });
  }

  private pass(reading: Reading): void {
    const endsRepeat = reading !== 'lost' && reading.action === 'release' && this.heldBack?.length === 0;
    if (this.heldBack && !endsRepeat) this.heldBack.push(reading);
    else if (reading === 'lost') this.next.lost();
    else this.next.change(reading, reading.notBeforeMs);
  }
}
