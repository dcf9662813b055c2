import type { I2cLink } from '../../bus/i2c/link.js';
import { retry } from '../../bus/retry.js';
import { chunks } from '../../bytes.js';
import type { ExpanderPort } from '../../families/expander/port.js';

/** IOCON after a reset. In bank 1, the same address is port A's latch. */
const IOCON_IN_BANK_0 = 0x0a;
// Port A's registers in bank 1. In bank 0, IOCON's address is GPINTENB, which is harmless to write.
const [IODIR, IPOL, GPINTEN, DEFVAL, INTCON, IOCON, GPPU] = [0x00, 0x01, 0x02, 0x03, 0x04, 0x05, 0x06];
const GPIO = 0x09;
const PORT_B = 0x10;

/** IOCON's ODR bit: the interrupt pins only ever pull low, so they put no 5 V on a Pi. */
const OPEN_DRAIN = 0x04;
/**
 * BANK and SEQOP keep the pointer on one register, and MIRROR joins INTA and INTB. That is also RW's bit, so no
 * port value that strays into a register can pass for this.
 */
const STREAMING = 0xe0 | OPEN_DRAIN;

const BUTTONS = 0x1f;
/** The buttons, and A5, which is not ours to drive. */
const INPUTS_A = 0x3f;
/** A long write pauses this often, so that the buttons can be read. */
const TURN_MS = 16;

/** The plate's expander: the LCD and blue on port B; the buttons, red and green on port A. */
export class Mcp23017 implements ExpanderPort {
  readonly valueClocks = 9;
  /** The levels of red and green. */
  portA = 0;
  /** It read back as it should straight after `open`, so a wrong answer later means a reset. */
  readsBack = false;
  /** Called during long writes. The LCD does not mind a pause, or a look at port A. */
  betweenTurns = (): Promise<void> => Promise.resolve();
  private inBank1 = false;

  constructor(private readonly link: I2cLink) {}

  async open(value: number, busyMs: number): Promise<void> {
    await this.selectBank1();
    const inputs = [
      [IPOL, 0],
      [GPPU, BUTTONS],
      [INTCON, 0],
      [GPINTEN, BUTTONS],
      [PORT_B | GPINTEN, 0],
    ];
    await this.link.setRegisters(inputs);
    // The latches first, so that the backlight does not flash as the pins become outputs.
    const outputs = [
      [GPIO, this.portA],
      [PORT_B | GPIO, value],
      [IODIR, INPUTS_A],
      [PORT_B | IODIR, 0],
    ];
    await this.link.setRegisters(outputs, busyMs);
    this.readsBack = (await this.read(IOCON)) === STREAMING;
  }

  /** Other programs expect bank 0. The pins keep their levels. */
  async close(): Promise<void> {
    this.inBank1 = false;
    await this.link.setRegisters([
      [GPINTEN, 0],
      [IOCON, OPEN_DRAIN],
    ]);
  }

  async write(values: readonly number[], busyMs: number): Promise<void> {
    const { link } = this;
    if (!this.inBank1) await this.selectBank1();
    const perTurn = Math.min(link.burstBytes - 1, Math.ceil((TURN_MS * link.clockHz) / 9000));
    const turns = [...chunks(values, perTurn)];
    for (const turn of turns) {
      const last = turn === turns.at(-1);
      await link.write([PORT_B | GPIO, ...turn], last ? busyMs : 0);
      if (!last) await this.betweenTurns();
    }
  }

  writePortA(): Promise<void> {
    return this.link.setRegisters([[GPIO, this.portA]]);
  }

  /** Bit n is set while the button on An is down. Reading them ends an interrupt. */
  async readButtons(): Promise<number> {
    return ~(await this.read(GPIO)) & BUTTONS;
  }

  /** For a moment, each button that is up counts as a change. */
  async pulseInterrupt(): Promise<void> {
    await this.link.setRegisters([
      [DEFVAL, 0],
      [INTCON, BUTTONS],
      [INTCON, 0],
    ]);
    await this.readButtons();
  }

  /** A reset returns it to bank 0, where every address means something else and all buttons seem to be down. */
  async wasReset(): Promise<boolean> {
    return this.readsBack && (await this.read(IOCON)) !== STREAMING;
  }

  /** The second write changes the backlight if it arrives twice, so another try starts from the first. */
  private async selectBank1(): Promise<void> {
    this.inBank1 = false;
    await retry(async () => {
      await this.link.write([IOCON, OPEN_DRAIN]);
      await this.link.write([IOCON_IN_BANK_0, STREAMING]);
    });
    this.inBank1 = true;
  }

  private async read(register: number): Promise<number> {
    const [value = 0xff] = await retry(() => this.link.writeThenRead([register], 1));
    return value;
  }
}
