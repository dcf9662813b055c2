import type { Clock } from '../../clock.js';
import { PushedKeypad } from '../../families/serial-module/keypad.js';

/** A key's release is its code plus this. */
const RELEASE = 0x20;
/** The module cannot be asked whether a key is still down, so this ends the repeats after a lost release. */
const LONGEST_HOLD_MS = 10_000;
/** Noise on an open input does not make this many printable characters in a row. */
const BANNER_CHARACTERS = 8;

const isPress = (byte: number): boolean => byte >= 0x41 && byte <= 0x59;

/** Reads the bytes that a Matrix Orbital sends unasked, which are its keys. */
export class KeyReceiver {
  readonly keypad = new PushedKeypad();
  /** Of each key whose release has not come. */
  private readonly pressedAtMs = new Map<number, number>();

  constructor(private readonly clock: Clock) {}

  take(byte: number): void {
    const { keypad } = this;
    if (isPress(byte)) {
      this.pressedAtMs.set(byte, this.clock.now());
      keypad.press(byte);
    } else if (this.pressedAtMs.delete(byte - RELEASE)) keypad.endPress(byte - RELEASE);
    else {
      // Noise has taken a press, or has changed a press or a release.
      this.pressedAtMs.clear();
      keypad.endAllPresses();
      keypad.lost();
    }
  }

  endLongPresses(): void {
    for (const [code, atMs] of this.pressedAtMs)
      if (this.clock.now() - atMs > LONGEST_HOLD_MS) this.keypad.endPress(code);
  }
}

/** Notices the line of text that an Adafruit backpack sends when it starts, and at no other time. */
export class BannerReceiver {
  private printable = 0;

  constructor(private readonly onBanner: () => void) {}

  take(byte: number): void {
    this.printable = byte >= 0x20 && byte < 0x7f ? this.printable + 1 : 0;
    if (this.printable < BANNER_CHARACTERS) return;
    this.printable = 0;
    this.onBanner();
  }
}

/** Notices when two queries in a row get the same reply, without anybody waiting for them. */
export class RepeatedReply {
  private previous: number | undefined;
  private latest: number | undefined;

  constructor(private readonly onRepeat: () => void) {}

  asked(): void {
    [this.previous, this.latest] = [this.latest, undefined];
  }

  take(byte: number): void {
    if (this.latest !== undefined) return;
    this.latest = byte;
    if (byte === this.previous) this.onRepeat();
  }
}
