import type { Clock } from '../../drivers/clock.js';
import type { SavedPin } from '../store/saved.js';
import type { Urgency } from '../store/store.js';
import type { KeyHandler, Press } from './key-handler.js';

/** Whoever presses no key for this long has stopped typing. */
export const TYPING_PAUSE_MS = 1500;
/** A BV4218 keeps this many presses even after they have been read. */
const BUFFERED_KEYS = 16;

/**
 * Knows when a key may be part of a PIN. Someone whose PIN prompt has vanished goes on typing, so their keys
 * are dropped until the glass has moved on and they have paused.
 */
export class PinGuard {
  private isPromptOpen = false;
  /** The glass, or the board's key buffer, is as the prompt left it until this revision is painted. */
  private untilRevision: number | undefined;
  private untilMs = -Infinity;
  /** The owner of a prompt that ended with nothing typed. Its next PIN prompt may have the keys at once. */
  private successor: string | undefined;
  private keysUntilBufferIsClean: number;

  constructor(
    saved: SavedPin,
    private readonly clock: Clock,
    private readonly changed: (urgency: Urgency) => void,
  ) {
    this.untilRevision = saved.pinOpen && 0;
    this.keysUntilBufferIsClean = saved.pinInKeyBuffer ? BUFFERED_KEYS : 0;
  }

  /** A key that is pressed now may be part of a PIN. */
  get isActive(): boolean {
    return this.isPromptOpen || this.isDropping;
  }

  get isInKeyBuffer(): boolean {
    return this.isActive || this.keysUntilBufferIsClean > 0;
  }

  promptOpened(owner: string): void {
    if (owner === this.successor) [this.untilRevision, this.untilMs] = [undefined, -Infinity];
    this.isPromptOpen = true;
    // A power cut in mid-entry must find this on the disk.
    this.changed('now');
  }

  promptAnswered(): void {
    this.isPromptOpen = false;
    this.changed('later');
  }

  /** `revision` is the first without the prompt. */
  promptAbandoned(revision: number, successor: string | undefined): void {
    this.successor = this.isDropping ? undefined : successor;
    this.isPromptOpen = false;
    this.untilRevision = revision;
  }

  /** Someone may be typing a PIN that nothing is asking for. */
  dropUntilPause(): void {
    this.keysUntilBufferIsClean = BUFFERED_KEYS;
    this.successor = undefined;
    this.awaitPause();
  }

  painted(revision: number): void {
    if (this.untilRevision === undefined || revision < this.untilRevision) return;
    this.untilRevision = undefined;
    this.awaitPause();
  }

  /** The step on a key's way that drops the rest of a PIN. */
  before(next: KeyHandler): KeyHandler {
    return {
      press: (press) => {
        if (!this.drops(press)) return next.press(press);
        next.lost();
        return undefined;
      },
      lost: () => {
        next.lost();
      },
    };
  }

  /** Nobody watches the keypad from now on, so the next run must assume that the typing goes on. */
  stop(): void {
    if (this.isActive) this.untilRevision = Infinity;
  }

  snapshot(): SavedPin {
    return { ...(this.isActive && { pinOpen: true }), ...(this.isInKeyBuffer && { pinInKeyBuffer: true }) };
  }

  private drops({ notBeforeMs }: Press): boolean {
    // A key that waited in the board counts by when it may have been pressed, not by when it was read.
    const drops = this.isDropping || notBeforeMs < this.untilMs;
    if (drops || this.isPromptOpen) this.keysUntilBufferIsClean = BUFFERED_KEYS;
    else if (this.keysUntilBufferIsClean > 0 && --this.keysUntilBufferIsClean === 0) this.changed('later');
    this.successor = undefined;
    if (drops) this.awaitPause();
    return drops;
  }

  private get isDropping(): boolean {
    return this.untilRevision !== undefined || this.clock.now() < this.untilMs;
  }

  private awaitPause(): void {
    this.untilMs = this.clock.now() + TYPING_PAUSE_MS;
    this.changed('later');
  }
}
