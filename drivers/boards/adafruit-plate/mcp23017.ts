import type { I2cLink } from '../../bus/i2c/link.js';
import { retry } from '../../bus/retry.js';
import { chunks } from '../../bytes.js';
import type { ExpanderPort } from '../../families/expander/port.js';

const IODIRA = 0x00;
const IODIRB = 0x01;
const IPOLA = 0x02;
/** IOCON if something has set its BANK bit, and otherwise GPINTENB. Zero suits both. */
const BANKED_IOCON = 0x05;
const GPPUA = 0x0c;
const GPIOA = 0x12;
const GPIOB = 0x13;

/** About as long as a neighbour's burst. */
const VALUES_PER_TURN = 6;

const BUTTONS = 0x1f;
/** The buttons, and A5, which is not ours to drive. */
const INPUTS_A = 0x3f;

/** The plate's expander: the LCD and blue on port B; the buttons, red and green on port A. */
export class Mcp23017 implements ExpanderPort {
  /** One register a transfer, since the pointer would move on to the other port. */
  readonly valueClocks = 29;
  /** The levels of red and green. */
  portA = 0;

  /** Called during long writes. The LCD does not mind a pause, or a look at port A. */
  betweenTurns = (): Promise<void> => Promise.resolve();

  constructor(private readonly link: I2cLink) {}

  async open(value: number, busyMs: number): Promise<void> {
    await this.set(BANKED_IOCON, 0);
    await this.set(IPOLA, 0);
    await this.set(GPPUA, BUTTONS);
    // The latches first, so that the backlight does not flash as the pins become outputs.
    await this.writePortA();
    await this.set(GPIOB, value);
    await this.set(IODIRA, INPUTS_A);
    await this.set(IODIRB, 0, busyMs);
  }

  async write(values: readonly number[], busyMs: number): Promise<void> {
    const turns = [...chunks(values, VALUES_PER_TURN)];
    for (const turn of turns) {
      const last = turn === turns.at(-1);
      await this.link.setRegisters(
        Array.from(turn, (value) => [GPIOB, value]),
        last ? busyMs : 0,
      );
      if (!last) await this.betweenTurns();
    }
  }

  writePortA(): Promise<void> {
    return this.set(GPIOA, this.portA);
  }

  /** Bit n is set while the button on An is down. */
  async readButtons(): Promise<number> {
    return ~(await this.read(GPIOA)) & BUTTONS;
  }

  /** A reset turns the pull-ups off, and the floating inputs then look like presses. */
  async hasPullUps(): Promise<boolean> {
    return (await this.read(GPPUA)) === BUTTONS;
  }

  private set(register: number, value: number, busyMs = 0): Promise<void> {
    return this.link.setRegisters([[register, value]], busyMs);
  }

  private async read(register: number): Promise<number> {
    const [value = 0xff] = await retry(() => this.link.writeThenRead([register], 1));
    return value;
  }
}
