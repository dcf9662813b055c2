import type { GpioLink } from '../../bus/gpio/link.js';
import { step, type Lines } from '../../bus/gpio/transport.js';
import type { ExpanderSetup } from '../../families/expander/driver.js';
import type { Pins } from '../../families/expander/pins.js';
import type { ExpanderPort } from '../../families/expander/port.js';
import { writeOnlyDriver } from '../../families/expander/write-only.js';
import type { Instructable } from '../../families/hd44780/commands.js';
import type { GpioOptions } from './options.js';

/** A hold is a busy-wait, and the link can only pause between two steps. */
const LONGEST_HOLD_US = 500;

/** The lines of one request, used like an expander's port. */
class GpioPort implements ExpanderPort {
  readonly valueClocks = 1;
  /** Kept through a restart, because a line that is given back may float. */
  private lines: Lines | undefined;

  constructor(
    private readonly link: GpioLink,
    private readonly pins: readonly number[],
    /** How long each port value lasts. */
    private readonly valueUs: number,
  ) {}

  open(value: number, busyMs: number): Promise<void> {
    return this.write([value], busyMs);
  }

  async write(values: readonly number[], busyMs: number): Promise<void> {
    try {
      this.lines ??= await this.link.request({ pins: this.pins, mode: 'output', levels: values[0] });
      await this.link.write(this.lines, stepsOf(values, this.valueUs), busyMs);
    } catch (error) {
      // The lines of a chip that has gone stay dead.
      this.lines = undefined;
      this.link.release();
      throw error;
    }
  }
}

/** A value that repeats is set once, and held for longer. */
function stepsOf(values: readonly number[], valueUs: number): number[] {
  const steps: number[] = [];
  let holdUs = 0;
  for (const [index, value] of values.entries()) {
    holdUs += valueUs;
    if (values[index + 1] === value && holdUs < LONGEST_HOLD_US) continue;
    steps.push(step(value, holdUs));
    holdUs = 0;
  }
  return steps;
}

export function gpioDriver(
  link: GpioLink,
  setup: ExpanderSetup & { options: GpioOptions; delays: { pulseMs: number } },
): Instructable {
  const { pins, invertBacklight } = setup.options;
  // A line's port bit is its place in the request.
  const bits: Pins = {
    ...pins,
    ...Object.fromEntries(Object.keys(pins).map((line, bit) => [line, bit])),
    activeLow: invertBacklight,
  };
  const valueUs = Math.min(Math.max(1, Math.round(setup.delays.pulseMs * 1000)), LONGEST_HOLD_US);
  return writeOnlyDriver(new GpioPort(link, Object.values(pins), valueUs), bits, 1_000_000 / valueUs, setup);
}
