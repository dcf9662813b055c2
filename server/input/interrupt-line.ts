import type { GpioLink } from '../../drivers/bus/gpio/link.js';
import type { Clock } from '../../drivers/clock.js';
import type { Keypad } from '../../drivers/keypad.js';
import { Warnings } from '../../drivers/warnings.js';
import { InterruptPin } from './interrupt-pin.js';

/** Polls go on this long after a fall or a key, since a driver ignores a contact while it bounces. */
const LINGER_MS = 100;
/** A line is stuck if so many polls in a row find no key and leave it low. */
const STUCK_POLLS = 25;
/** A line is noisy if it falls so often within a second, with no key. A bouncing contact falls about ten times. */
const NOISY_FALLS = 100;
/** While a key is down, the scans of a matrix may pull the line themselves. */
const NOISY_FALLS_WITH_KEY_DOWN = 1000;

const PROBLEMS = {
  unavailable: 'cannot be opened',
  silent: 'did not go low when it should have',
  stuck: 'stays low with no key',
  noisy: 'keeps changing with no key',
};
const CHECK_WIRE =
  "Check the wire from the keypad's interrupt output, and that `interruptPin` is the pin's GPIO (BCM) number.";

/**
 * Decides whether a keypad's interrupt line can stand in for its polls. A line that is not wired looks like one
 * with nothing to say, so each spell of keys is checked against the line's falls.
 */
export class InterruptLine {
  readonly warnings = new Warnings();
  readonly pin: InterruptPin;
  /** `poll`: there is something to read. `lost`: the line was trusted, and has let presses go by. */
  listener: { poll(): void; lost(): void } | undefined;
  inUse = false;
  private problem: keyof typeof PROBLEMS | undefined;
  private spell = { fell: false, pressed: false, untilMs: -Infinity };
  private lowPolls = 0;
  private noise = { falls: 0, sinceMs: -Infinity };
  private pulsed = false;
  private isKeyDown = false;

  constructor(
    pin: number,
    link: GpioLink,
    private readonly keypad: Keypad,
    private readonly clock: Clock,
  ) {
    this.pin = new InterruptPin(pin, link, clock, {
      fell: this.fell.bind(this),
      failed: this.distrust.bind(this, 'unavailable'),
    });
  }

  /** Comes before each poll, and counts as a call to the driver. */
  async prepare(): Promise<void> {
    const { pin, keypad } = this;
    if (pin.shouldOpen) {
      await pin.open();
      if (!pin.isOpen) return;
      // A key that is waiting already makes no edge.
      this.spell = { fell: pin.isLow && !keypad.unbuffered, pressed: false, untilMs: -Infinity };
      if (this.problem !== 'silent' && this.problem !== 'noisy') this.startOver();
    }
    if (this.pulsed || this.inUse || !pin.isOpen || !keypad.pulseInterrupt || pin.isLow) return;
    await keypad.pulseInterrupt();
    this.pulsed = true;
    this.sawKey(true);
  }

  sawKey(pressed: boolean): void {
    this.spell.pressed ||= pressed;
    this.spell.untilMs = this.clock.now() + LINGER_MS;
    this.lowPolls = this.noise.falls = 0;
  }

  /** Follows each whole poll. Gives whether the next can wait for the line. */
  polled(isKeyDown: boolean): boolean {
    const { spell } = this;
    this.isKeyDown = isKeyDown;
    if (this.pin.isLow) {
      if (++this.lowPolls >= STUCK_POLLS) this.distrust('stuck', CHECK_WIRE);
      return false;
    }
    this.lowPolls = 0;
    if (!this.pin.isOpen) return false;
    if (this.problem === 'stuck') {
      // What it did while it was stuck proves nothing.
      spell.fell = spell.pressed = false;
      if (!isKeyDown) this.startOver();
    }
    if (isKeyDown || this.clock.now() < spell.untilMs) return false;
    if (spell.pressed) this.judge(spell.fell);
    spell.fell = spell.pressed = false;
    return this.inUse;
  }

  /** The keypad has been away, and may come back without this wire. */
  wentOffline(): void {
    if (!this.keypad.unbuffered) return;
    this.inUse = this.pulsed = this.spell.fell = this.spell.pressed = false;
  }

  /** A buffer keeps a key until the next slow poll, so only a keypad without one needs proof first. */
  private startOver(): void {
    this.setProblem(undefined);
    this.inUse = !this.keypad.unbuffered;
    this.pulsed = false;
  }

  private judge(works: boolean): void {
    if (works) {
      this.setProblem(undefined);
      this.inUse = true;
      return;
    }
    if (this.inUse && this.keypad.unbuffered) this.listener?.lost();
    this.distrust('silent', CHECK_WIRE);
  }

  private fell(times: number): void {
    const nowMs = this.clock.now();
    if (nowMs > this.noise.sinceMs + 1000) this.noise = { falls: 0, sinceMs: nowMs };
    this.spell.fell = true;
    this.spell.untilMs = nowMs + LINGER_MS;
    if ((this.noise.falls += times) >= (this.isKeyDown ? NOISY_FALLS_WITH_KEY_DOWN : NOISY_FALLS)) {
      this.pin.close();
      this.distrust('noisy', 'Shorten its wire, or add a 10 kΩ resistor from the pin to 3.3 V.');
    } else if (!this.isKeyDown) this.listener?.poll();
  }

  private distrust(problem: keyof typeof PROBLEMS, cure: string): void {
    const { inUse } = this;
    this.inUse = false;
    if (inUse) this.listener?.poll();
    this.setProblem(problem);
    const cause = `The interrupt line on GPIO ${this.pin.number} ${PROBLEMS[problem]}`;
    this.warnings.raise(problem, `${cause}, so the keypad is polled instead. ${cure}`);
  }

  private setProblem(problem: keyof typeof PROBLEMS | undefined): void {
    if (this.problem && this.problem !== problem) this.warnings.withdraw(this.problem);
    this.problem = problem;
  }
}
