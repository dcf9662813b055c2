import type { Message } from '../hd44780/host-timed-driver.js';
import { dataBits, type PinMap } from './pins.js';

/** Turns the controller's bytes into successive values of an 8-bit port. RW stays low. */
export class Encoder {
  /** The port at rest: only the backlight's bit can be set. */
  rest = 0;
  /** Idle values before each byte. The byte's own first two values are waiting time as well. */
  readonly padding: number;
  private readonly levels: Uint8Array;

  /** `busyValues` is how many port values pass while the controller executes a byte. */
  constructor(
    private readonly pins: PinMap,
    busyValues: number,
  ) {
    this.padding = Math.max(0, Math.ceil(busyValues) - 2);
    this.levels = Uint8Array.from({ length: 16 }, (_, nibble) =>
      dataBits(pins).reduce((port, bit, index) => port | (((nibble >> index) & 1) << bit), 0),
    );
  }

  bytes(messages: readonly Message[]): number[] {
    const values: number[] = [];
    let previous: number | undefined;
    const add = (base: number, byte: number): void => {
      this.wait(values, base, base !== previous);
      this.pulse(values, base, byte >> 4);
      this.pulse(values, base, byte & 0x0f);
      previous = base;
    };
    for (const { instructions, data = [] } of messages) {
      for (const byte of instructions) add(this.rest, byte);
      for (const byte of data) add(this.rest | (1 << this.pins.rs), byte);
    }
    return values;
  }

  /** For a controller that may take each nibble for a whole instruction. */
  nibbles(nibbles: readonly number[]): number[] {
    const values: number[] = [];
    for (const nibble of nibbles) {
      this.wait(values, this.rest, values.length === 0);
      this.pulse(values, this.rest, nibble);
    }
    return values;
  }

  /** RS must be steady before E rises, which takes one value unless padding gives it that anyway. */
  private wait(values: number[], base: number, settle: boolean): void {
    for (let left = Math.max(this.padding, settle ? 1 : 0); left > 0; left--) values.push(base);
  }

  /** The controller takes the data as E falls, so they may change as it rises. */
  private pulse(values: number[], base: number, nibble: number): void {
    const port = base | (this.levels[nibble] ?? 0);
    values.push(port | (1 << this.pins.e), port);
  }
}
