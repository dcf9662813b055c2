import type { EmulatedPins } from './bus/gpio/emulated-chip.js';
import type { Clock } from './clock.js';

/** The interrupt output of an emulated keypad. It pulls its line low or lets go, and costs nothing until wired. */
export class EmulatedInterrupt {
  private pins: EmulatedPins | undefined;

  constructor(
    private readonly clock: Clock,
    readonly isLow: () => boolean,
  ) {}

  /** The device to connect to an emulated GPIO chip. */
  wireTo(pin: number): EmulatedPins {
    return (this.pins = { sense: (asked) => (asked === pin && this.isLow() ? false : undefined) });
  }

  /** Call after anything that may have changed `isLow`. */
  update(): void {
    this.pins?.changed?.(this.clock.now());
  }

  /** For a change that is still to come, such as a press that waits its turn. */
  updateAt(atMs: number): void {
    if (this.pins) this.clock.after(atMs - this.clock.now(), this.update.bind(this));
  }
}
