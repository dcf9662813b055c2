import type { EvdevLink } from '../../bus/evdev/link.js';
import type { AbsoluteAxis, Controls, InputEvent } from '../../bus/evdev/transport.js';
import { KeySink, type KeyListener } from '../../families/key-sink.js';
import type { KeypadDriver } from '../../keypad.js';

// From linux/input-event-codes.h.
const [EV_SYN, EV_KEY, EV_REL, EV_ABS] = [0, 1, 2, 3];
const [SYN_REPORT, SYN_DROPPED] = [0, 3];
const [KEY_1, KEY_0, KEY_UP, KEY_DOWN] = [2, 11, 103, 108];
const [REL_DIAL, REL_WHEEL] = [7, 8];
const KERNEL_REPEAT = 2;

/** No hand turns a knob further between two events. */
const MOST_STEPS = 32;

/** The keys of a Linux input device. The clicks of a knob or a wheel are Up and Down. */
export class EvdevKeypad implements KeypadDriver {
  readonly unbuffered = true;
  codes: ReadonlySet<number> | undefined;
  private listener: KeyListener | undefined;
  private keys = new KeySink(undefined);
  private relative: number[] = [];
  private absolute: AbsoluteAxis | undefined;
  /** The kernel's queue has overflowed, and the rest of this batch is not whole. */
  private skipping = false;

  constructor(private readonly link: EvdevLink) {}

  listen(report: KeyListener['report'], lost: () => void): void {
    this.listener = { report, lost };
  }

  async init(): Promise<void> {
    this.stop();
    const keys = (this.keys = new KeySink(this.listener));
    this.skipping = false;
    const events = (batch: InputEvent[]): void => {
      for (const event of batch) this.take(event);
    };
    this.learn(await this.link.open({ events, failed: keys.fail }));
  }

  check(): Promise<void> {
    return Promise.resolve().then(this.keys.check.bind(this.keys));
  }

  stop(): void {
    this.keys.close();
  }

  /** A device's only axis is a knob. Among several, as on a keyboard with a touchpad, only a dial or a wheel is. */
  private learn({ keys, relative, absolute }: Controls): void {
    const isOnly = relative.length + absolute.length === 1;
    this.relative = relative.filter((code) => isOnly || code === REL_DIAL || code === REL_WHEEL);
    this.absolute = isOnly ? absolute[0] : undefined;
    this.codes = new Set([...keys, ...(this.absolute || this.relative.length > 0 ? [KEY_UP, KEY_DOWN] : [])]);
  }

  private take({ type, code, value }: InputEvent): void {
    if (type === EV_SYN && code === SYN_DROPPED) {
      this.skipping = true;
      this.keys.lost();
    } else if (this.skipping) this.skipping = !(type === EV_SYN && code === SYN_REPORT);
    else if (type === EV_KEY && value !== KERNEL_REPEAT)
      this.keys.report({
        code,
        action: value ? 'press' : 'release',
        literal: code >= KEY_1 && code <= KEY_0,
      });
    else if (type === EV_REL && this.relative.includes(code)) this.turn(value);
    else if (type === EV_ABS && code === this.absolute?.code) this.moveTo(this.absolute, value);
  }

  /** The overlay's `rollover` wraps at `max`, which it never reaches, so the shorter way round is the true one. */
  private moveTo(axis: AbsoluteAxis, value: number): void {
    const [steps, round] = [value - axis.value, axis.max - axis.min];
    axis.value = value;
    this.turn(round > 2 && Math.abs(steps) > round / 2 ? steps - Math.sign(steps) * round : steps);
  }

  private turn(steps: number): void {
    for (let left = Math.min(Math.abs(steps), MOST_STEPS); left > 0; left--)
      this.keys.tap(steps > 0 ? KEY_UP : KEY_DOWN);
  }
}
