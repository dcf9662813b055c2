import { sleep } from '../../clock.js';
import type { PaintCosts, PanelSettings } from '../../driver.js';
import type { Hd44780Setup } from '../hd44780/board.js';
import { HostTimedDriver, type HostDelay, type Message } from '../hd44780/host-timed-driver.js';
import { functionSet, REGAIN_STEP } from '../hd44780/instructions.js';
import { Encoder } from './encoder.js';
import type { Pins } from './pins.js';
import type { ExpanderPort } from './port.js';

export type ExpanderSetup = Hd44780Setup<object, HostDelay | 'resetMs'>;

/** An HD44780 in 4-bit mode, on the port of an I2C expander. */
export class ExpanderDriver extends HostTimedDriver<'resetMs'> {
  readonly costs: PaintCosts;
  protected readonly encoder: Encoder;
  private lastSentMs = -Infinity;

  constructor(
    protected readonly port: ExpanderPort,
    protected readonly pins: Pins,
    clockHz: number,
    setup: ExpanderSetup,
  ) {
    super(setup);
    this.encoder = new Encoder(pins, (setup.delays.instructionMs * clockHz) / 1000 / port.valueClocks);
    const cell = 4 + this.encoder.padding;
    // RS settles twice around a move, unless padding covers that.
    this.costs = { move: this.encoder.padding > 0 ? cell : cell + 2, cell };
  }

  protected send(messages: readonly Message[], busyMs = 0): Promise<void> {
    return this.write(this.encoder.bytes(messages), busyMs);
  }

  protected async write(values: readonly number[], busyMs = 0): Promise<void> {
    await this.port.write(values, busyMs);
    this.lastSentMs = this.setup.clock.now();
  }

  /** Initialising by instruction (HD44780 datasheet, figure 24), which works from either nibble. */
  protected async start(settings: PanelSettings): Promise<void> {
    const { clearMs, resetMs } = this.setup.delays;
    this.light(settings);
    // E may fall here, and so complete any instruction.
    await this.port.open(this.encoder.rest, clearMs);
    for (const busyMs of [clearMs, resetMs, resetMs]) await this.write(this.encoder.nibbles([3]), busyMs);
    await this.write(this.encoder.nibbles([2]));
    await this.send([{ instructions: [functionSet(this.setup.geometry, 4)] }]);
  }

  protected async *recover(settings: () => PanelSettings): AsyncGenerator<number, void> {
    yield* this.reopen(settings());
    await this.write(this.encoder.nibbles(REGAIN_STEP.flatMap((byte) => [byte >> 4, byte & 0x0f])));
    await this.send([{ instructions: [functionSet(this.setup.geometry, 4)] }]);
  }

  /** Puts the port at rest, and waits until the controller is sure to take a nibble. */
  protected async *reopen(settings: PanelSettings): AsyncGenerator<number, void> {
    const { clock, delays } = this.setup;
    this.light(settings);
    await this.port.open(this.encoder.rest, 0);
    this.lastSentMs = clock.now();
    // A controller that is out of step may have taken anything for a clear, and would miss a nibble.
    yield delays.clearMs;
    await sleep(clock, this.lastSentMs + delays.clearMs - clock.now());
  }

  protected async applyOwn(settings: PanelSettings, _previous: PanelSettings): Promise<void> {
    const before = this.encoder.rest;
    this.light(settings);
    if (this.encoder.rest !== before) await this.write([this.encoder.rest]);
  }

  /** Sets the backlight's level in every port value from now on. */
  protected light({ backlight }: PanelSettings): void {
    const { backlight: bit, activeLow = false } = this.pins;
    this.encoder.rest = bit !== undefined && backlight !== activeLow ? 1 << bit : 0;
  }
}
