import type { EmulatedPins } from '../../bus/gpio/emulated-chip.js';
import type { Clock } from '../../clock.js';
import type { KeypadEmulator } from '../../emulator.js';
import { EmulatedSwitches } from '../../families/matrix/emulated-switches.js';
import type { GpioWiring } from './wiring.js';

const HOLD_MS = 100;
/** The pause between two moves of one hand. */
const GAP_MS = 60;
const DETENT_MS = 40;
/** A contact makes this many edges each time that it closes or opens. */
const EDGES = 5;

/** Buttons, an encoder and a matrix without diodes, and the hand that works them. Every contact bounces. */
export class GpioKeypadEmulator implements EmulatedPins, KeypadEmulator {
  bounceMs = 5;
  /** The host has driven a pin that a key could join to another level. */
  readonly violations = new Set<string>();
  changed?: (atMs: number) => void;
  private readonly matrix: EmulatedSwitches;
  private readonly closedPins = new Set<number>();
  private drivenLow: number[] = [];
  private readonly moves: { atMs: number; act(): void }[] = [];
  private freeAtMs = -Infinity;
  /** Steps of the encoder since its first detent. */
  private position = 0;

  constructor(
    private readonly wiring: GpioWiring,
    private readonly clock: Clock,
  ) {
    this.matrix = new EmulatedSwitches(clock);
  }

  press(code: number, holdMs = HOLD_MS): void {
    const { encoder } = this.wiring;
    if (code === encoder?.up || code === encoder?.down) {
      this.turn(code === encoder.up ? 1 : -1);
      return;
    }
    const atMs = this.reserve(holdMs + GAP_MS);
    const bounceMs = Math.min(this.bounceMs, holdMs / 2);
    this.bounce(atMs, bounceMs, true, this.setKey.bind(this, code));
    this.bounce(atMs + holdMs, bounceMs, false, this.setKey.bind(this, code));
  }

  /** Closes or opens a key now, cleanly, whatever the others do. */
  hold(code: number, closed = true, atMs = this.clock.now()): void {
    this.setKey(code, closed);
    this.changed?.(atMs);
  }

  /** In the positive direction, a changes before b. */
  turn(detents: number, detentMs = DETENT_MS): void {
    if (!this.wiring.encoder) return;
    const { a, b, stepsPerDetent } = this.wiring.encoder;
    const stepMs = detentMs / stepsPerDetent;
    for (let left = Math.abs(detents) * stepsPerDetent; left > 0; left--) {
      const from = this.position;
      this.position += Math.sign(detents);
      // In each cycle, a is closed at steps 1 and 2, and b at 2 and 3.
      const isA = (Math.min(from, this.position) & 1) === 0;
      const closes = ((this.position + Number(isA)) & 2) !== 0;
      const bounceMs = Math.min(this.bounceMs, stepMs / 2);
      this.bounce(
        this.reserve(stepMs),
        bounceMs,
        closes,
        toggle.bind(undefined, this.closedPins, isA ? a : b),
      );
    }
  }

  drive(outputs: ReadonlyMap<number, boolean>): void {
    const { buttons, encoder, rowPins, colPins } = this.wiring;
    const matrix = [...rowPins, ...colPins];
    const switched = [...buttons.map(({ pin }) => pin), encoder?.a, encoder?.b];
    this.drivenLow = matrix.filter((pin) => outputs.get(pin) === false);
    for (const [pin, high] of outputs) {
      if (switched.includes(pin) || (high && matrix.includes(pin)))
        this.violations.add(`GPIO ${pin} was driven`);
    }
  }

  sense(pin: number): boolean | undefined {
    const { activeHigh, rowPins, colPins } = this.wiring;
    if (this.closedPins.has(pin)) return activeHigh;
    return this.matrix.lowPins(this.drivenLow, rowPins, colPins).has(pin) ? false : undefined;
  }

  private setKey(code: number, closed: boolean): void {
    const pin = this.wiring.buttons.find((button) => button.code === code)?.pin;
    toggle(pin === undefined ? this.matrix.held : this.closedPins, pin ?? code, closed);
  }

  /** When the hand is next free for `ms`. */
  private reserve(ms: number): number {
    const atMs = Math.max(this.clock.now(), this.freeAtMs);
    this.freeAtMs = atMs + ms;
    return atMs;
  }

  private bounce(atMs: number, bounceMs: number, closes: boolean, set: (closed: boolean) => void): void {
    const wasIdle = this.moves.length === 0;
    for (let edge = 0; edge < EDGES; edge++) {
      this.moves.push({
        atMs: atMs + (edge * bounceMs) / EDGES,
        act: set.bind(undefined, closes === (edge % 2 === 0)),
      });
    }
    if (wasIdle) this.wait();
  }

  /** Each edge keeps its own time, even if the timer is late. */
  private wait(): void {
    const { clock, moves } = this;
    if (!moves[0]) return;
    clock.after(moves[0].atMs - clock.now(), () => {
      for (let move = moves[0]; move && move.atMs <= clock.now(); move = moves[0]) {
        moves.shift();
        move.act();
        this.changed?.(move.atMs);
      }
      this.wait();
    });
  }
}

function toggle(set: Set<number>, member: number, isIn: boolean): void {
  if (isIn) set.add(member);
  else set.delete(member);
}
