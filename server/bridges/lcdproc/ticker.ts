/** The time of one drawing in ticks. It notes what was asked, so a still screen needs no timer. */
export class Ticker {
  /** The first tick at which an answer would differ. */
  changesAt = Infinity;

  constructor(
    private readonly ticks: number,
    readonly tickMs: number,
  ) {}

  /** How many periods of this length have passed. */
  readonly every = (period: number): number => {
    const count = Math.floor(this.ticks / period);
    this.changesAt = Math.min(this.changesAt, (count + 1) * period);
    return count;
  };

  /** A positive speed is ticks a step, a negative one is steps a tick, and 0 stands still. */
  steps(speed: number): number {
    if (speed === 0) return 0;
    return speed > 0 ? this.every(speed) : this.every(1) * -speed;
  }
}
