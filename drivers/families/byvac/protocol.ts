import { Type, type Static } from '@sinclair/typebox';
import type { I2cLink } from '../../bus/i2c/link.js';
import { unlessGlitch } from '../../bus/retry.js';
import { hex, type Bytes } from '../../bytes.js';
import { fields } from '../../schema.js';
import { hd44780Options, type Hd44780Setup } from '../hd44780/board.js';
import { isSlow } from '../hd44780/instructions.js';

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

/** The datasheets give no times, so these are estimates. */
export const timing = {
  safe: { commandMs: 2, characterMs: 1, clearMs: 50, readMs: 5, eepromMs: 10, resetMs: 1000 },
  // No reply shows that the LCD itself has finished a Return Home, so `clearMs` covers the slowest one.
  short: { commandMs: 1, characterMs: 0.4, clearMs: 5, readMs: 2, eepromMs: 10, resetMs: 1000 },
  fast: { commandMs: 0, characterMs: 0, clearMs: 2, readMs: 0, eepromMs: 5, resetMs: 1000 },
};

export type ByVacDelay = keyof typeof timing.safe;
export type ByVacSetup = Hd44780Setup<Static<typeof options>, ByVacDelay>;

/** The datasheets' 0x42 is the 8-bit form. */
export const DEFAULT_ADDRESS = 0x21;
/** What the board's buffer takes or gives, besides the command. */
export const MAX_DATA_BYTES = 30;
export const READ_CURE =
  'Use a bus that honours clock stretching (dtoverlay=i2c-gpio), and if that is not enough, try `repeatedStart: true`.';

export const LCD_COMMAND = 0x01;
const TEST = 0x55;

export function instructionMs(instruction: number, { clearMs, commandMs }: ByVacSetup['delays']): number {
  return isSlow(instruction) ? clearMs : commandMs;
}

/** A Pi's own I2C controller mishandles clock stretching, which sets the top bit of a reply. */
export function withoutTopBit(byte: number): number {
  return byte & 0x7f;
}

/** The protocol that the BV4208 and BV4218 share: one command a transfer, and a second one for a reply. */
export class ByVacProtocol {
  /** The last command was Sleep. Any other one wakes the board. */
  asleep = false;

  /** Unless a delay is given, it is one of `setup`, so that nothing near the EEPROM gets a short one. */
  constructor(
    readonly link: I2cLink,
    readonly setup: ByVacSetup,
  ) {}

  send(bytes: Bytes, busyMs = this.setup.delays.commandMs): Promise<void> {
    this.asleep = false;
    return this.link.write(bytes, busyMs);
  }

  instruction(byte: number): Promise<void> {
    return this.send([LCD_COMMAND, byte], instructionMs(byte, this.setup.delays));
  }

  async ask(request: readonly number[], length: number, readMs?: number): Promise<number[]> {
    const read = await this.request(request, length, readMs);
    return [...(await read())];
  }

  /** A one-byte reply that is known to be below 128. */
  async askSmall(command: number): Promise<number> {
    const [reply = 0] = await this.ask([command], 1);
    return withoutTopBit(reply);
  }

  /**
   * The count starts at 1 on most boards, but the BV4218's datasheet promises only that it rises. `problem` says
   * what came back instead. The pattern is empty if the read failed.
   */
  async test(readMs?: number): Promise<{ pattern: number[]; problem?: string }> {
    const read = await this.request([TEST], 3, readMs);
    const pattern = [...((await unlessGlitch(read())) ?? [])];
    const [first = 0] = pattern;
    const rises = pattern.every((byte, index) => withoutTopBit(byte) === withoutTopBit(first + index));
    if (rises && pattern.length > 0) return { pattern };
    const reply = pattern.map(hex).join(' ') || 'nothing';
    return {
      pattern,
      problem: `The device at ${hex(this.link.address)} gives ${reply} for the test pattern 1, 2, 3.`,
    };
  }

  /** Gives the function that reads the reply. A repeated start can follow only a lone command byte. */
  private async request(
    request: readonly number[],
    length: number,
    readMs = this.setup.delays.readMs,
  ): Promise<() => Promise<Uint8Array>> {
    const [command = 0, ...args] = request;
    this.asleep = false;
    if (this.setup.options.repeatedStart && args.length === 0)
      return () => this.link.readAfter(command, length);
    await this.send(request, readMs);
    return () => this.link.read(length);
  }
}
