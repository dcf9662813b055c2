import { Type, type Static } from '@sinclair/typebox';
import type { I2cLink } from '../../bus/i2c/link.js';
import { hex, type Bytes } from '../../bytes.js';
import { fields } from '../../schema.js';
import { hd44780Options, type Hd44780Setup } from '../hd44780/board.js';

export const options = fields({
  ...hd44780Options,
  invertBacklight: Type.Boolean({
    default: false,
    description: 'The backlight is lit when the pin is low, because the pin drives its cathode.',
  }),
  repeatedStart: Type.Boolean({
    default: false,
    description: 'Read with a repeated start, not after a STOP and a pause. The bus must honour stretching.',
  }),
});

export const timing = {
  safe: { commandMs: 2, characterMs: 1, clearMs: 50, readMs: 5, eepromMs: 10, resetMs: 1000 },
  fast: { commandMs: 0, characterMs: 0, clearMs: 2, readMs: 0, eepromMs: 5, resetMs: 1000 },
};

export type ByVacSetup = Hd44780Setup<Static<typeof options>, keyof typeof timing.safe>;

/** The datasheets' 0x42 is the 8-bit form. */
export const DEFAULT_ADDRESS = 0x21;
/** What the board's buffer takes or gives, besides the command. */
export const MAX_DATA_BYTES = 30;
export const READ_CURE =
  'Use a bus that honours clock stretching (dtoverlay=i2c-gpio), and if that is not enough, try `repeatedStart: true`.';

const TEST = 0x55;

/** A Pi's own I2C controller mishandles clock stretching, which sets the top bit of a reply. */
export function withoutTopBit(byte: number): number {
  return byte & 0x7f;
}

/** The protocol that the BV4208 and BV4218 share: one command a transfer, and a second one for a reply. */
export class ByVacProtocol {
  /** The last command was Sleep. Any other one wakes the board. */
  asleep = false;

  constructor(
    readonly link: I2cLink,
    readonly setup: ByVacSetup,
  ) {}

  send(bytes: Bytes, busyMs = this.setup.delays.commandMs): Promise<void> {
    this.asleep = false;
    return this.link.write(bytes, busyMs);
  }

  async ask(command: number, length: number, argument?: number): Promise<number[]> {
    // A repeated start can follow only a lone command byte.
    if (this.setup.options.repeatedStart && argument === undefined) {
      this.asleep = false;
      return [...(await this.link.readAfter(command, length))];
    }
    await this.send(argument === undefined ? [command] : [command, argument], this.setup.delays.readMs);
    return [...(await this.link.read(length))];
  }

  /** A one-byte reply that is known to be below 128. */
  async askSmall(command: number): Promise<number> {
    const [reply = 0] = await this.ask(command, 1);
    return withoutTopBit(reply);
  }

  /** The board counts from 1. `problem` says what came back instead. */
  async test(): Promise<{ pattern: number[]; problem?: string }> {
    const pattern = await this.ask(TEST, 3);
    if (pattern.every((byte, index) => withoutTopBit(byte) === index + 1)) return { pattern };
    const device = `The device at ${hex(this.link.address)}`;
    return { pattern, problem: `${device} answered the test with ${pattern.map(hex).join(' ')}, not 1 2 3.` };
  }
}
