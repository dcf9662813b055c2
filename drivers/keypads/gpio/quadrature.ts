/** Both contacts are open in a detent of most encoders. */
const OPEN = 0;

/** The place of each state of a and b in one cycle: 00, 10, 11, 01. */
const phaseOf = (a: boolean, b: boolean): number => (b ? 3 - Number(a) : Number(a));

/**
 * Counts the detents of a rotary encoder. A bouncing contact steps back and forth between two phases, which adds
 * up to nothing. So no edge is filtered out by time, and no turn is too fast.
 */
export class Quadrature {
  private phase: number;
  private readonly rest: number;
  private steps = 0;

  constructor(
    private readonly stepsPerDetent: number,
    a: boolean,
    b: boolean,
  ) {
    this.phase = phaseOf(a, b);
    this.rest = a === b ? this.phase : OPEN;
  }

  move(a: boolean, b: boolean): void {
    const phase = phaseOf(a, b);
    // A jump of two has no direction.
    this.steps += [0, 1, 0, -1][(phase - this.phase + 4) % 4] ?? 0;
    this.phase = phase;
  }

  /** The detent that has been reached since the last call: 1 if a leads, -1 if b does, or 0. */
  take(): number {
    const { steps, stepsPerDetent } = this;
    if ((this.phase - this.rest) % stepsPerDetent !== 0) return 0;
    this.steps = 0;
    // Half is enough, so that a missed edge costs no click.
    return Math.abs(steps) * 2 >= stepsPerDetent ? Math.sign(steps) : 0;
  }
}
