import type { Edge, Lines } from '../../bus/gpio/transport.js';
import { retry } from '../../bus/retry.js';
import type { Timer } from '../../clock.js';
import { Quadrature } from './quadrature.js';
import { edgeListener, type Session } from './session.js';
import type { GpioWiring } from './wiring.js';

/**
 * The buttons and the encoder, in one request so that their keys keep their order. Debouncing goes by the kernel's
 * times, so a press counts even if it was over before the event loop came round.
 */
export class Contacts {
  private readonly pins: number[];
  private readonly closed = new Map<number, boolean>();
  /** The pins that may still be bouncing, each with the time of its last edge, the oldest first. */
  private readonly unsettled = new Map<number, number>();
  private readonly pressed = new Set<number>();
  private lines: Lines | undefined;
  private knob: Quadrature | undefined;
  private quiet: Timer | undefined;
  private missedEdges = false;

  constructor(
    private readonly session: Session,
    private readonly wiring: GpioWiring,
  ) {
    const { buttons, encoder } = wiring;
    this.pins = [...buttons.map(({ pin }) => pin), ...(encoder ? [encoder.a, encoder.b] : [])];
  }

  async start(): Promise<void> {
    const { link, keys } = this.session;
    const { activeHigh, encoder } = this.wiring;
    const listener = edgeListener(keys, this.take.bind(this), () => (this.missedEdges = true));
    this.lines = await link.request({
      pins: this.pins,
      mode: 'input',
      bias: activeHigh ? 'down' : 'up',
      listener,
    });
    await this.readAll();
    // A button that is down already was not pressed for anything that is showing now.
    for (const pin of this.pins) if (this.isClosed(pin)) this.pressed.add(pin);
    if (encoder)
      this.knob = new Quadrature(encoder.stepsPerDetent, this.isClosed(encoder.a), this.isClosed(encoder.b));
  }

  async levels(): Promise<number> {
    const { lines } = this;
    return lines ? retry(() => this.session.link.read(lines)) : 0;
  }

  private take(edges: readonly Edge[]): void {
    const { clock, keys } = this.session;
    const { debounceMs, activeHigh, encoder } = this.wiring;
    for (const { pin, high, atMs } of edges) {
      this.settle(atMs - debounceMs);
      const isKnob = pin === encoder?.a || pin === encoder?.b;
      // One contact of an encoder has stopped bouncing by the time that the other changes.
      if (isKnob && !this.unsettled.has(pin)) this.click();
      if (isKnob) this.unsettled.delete(pin === encoder.a ? encoder.b : encoder.a);
      this.closed.set(pin, high === activeHigh);
      this.unsettled.delete(pin);
      this.unsettled.set(pin, atMs);
      if (isKnob) this.turn();
    }
    this.quiet?.cancel();
    this.quiet = clock.after(debounceMs, () => void this.finish().catch(keys.fail));
  }

  /** No edge has come for a while. */
  private async finish(): Promise<void> {
    if (this.missedEdges && this.session.keys.isOpen) {
      this.missedEdges = false;
      await this.readAll();
      this.turn();
      for (const pin of this.pins) this.unsettled.set(pin, 0);
    }
    this.settle(Infinity);
  }

  /** Acts on the pins that have been steady since `beforeMs`. */
  private settle(beforeMs: number): void {
    for (const [pin, atMs] of this.unsettled) {
      if (atMs > beforeMs) return;
      this.unsettled.delete(pin);
      const code = this.wiring.buttons.find((button) => button.pin === pin)?.code;
      if (code === undefined) this.click();
      else if (this.isClosed(pin) !== this.pressed.has(pin)) {
        if (!this.pressed.delete(pin)) this.pressed.add(pin);
        this.session.keys.report({ code, action: this.isClosed(pin) ? 'press' : 'release' });
      }
    }
  }

  private turn(): void {
    const { encoder } = this.wiring;
    if (!encoder) return;
    this.knob?.move(this.isClosed(encoder.a), this.isClosed(encoder.b));
    // With one step to a detent, each bounce would be a click, so that waits until the contact has settled.
    if (encoder.stepsPerDetent > 1) this.click();
  }

  private click(): void {
    const { encoder } = this.wiring;
    const direction = this.knob?.take();
    if (encoder && direction) this.session.keys.tap(direction > 0 ? encoder.up : encoder.down);
  }

  private async readAll(): Promise<void> {
    const levels = await this.levels();
    this.pins.forEach((pin, index) =>
      this.closed.set(pin, Boolean((levels >> index) & 1) === this.wiring.activeHigh),
    );
  }

  private isClosed(pin: number): boolean {
    return this.closed.get(pin) ?? false;
  }
}
