import { chunks, type Bytes } from '../../bytes.js';
import { CLEAR, isSlow } from '../hd44780/instructions.js';

export const ESC = 0x1b;
export const DEVICE_ID = 4618;
export const KEY_BUFFER_SIZE = 16;
/** The longest text that is known to work in one I2C transfer. */
export const TEXT_CHUNK = 32;
/** Backspace, line feed, carriage return and escape. */
export const RESERVED_CODES: readonly number[] = [8, 10, 13, ESC];

export type Delay = 'commandMs' | 'byteMs' | 'homeMs' | 'clearMs' | 'sizeMs' | 'glyphMs' | 'eepromMs';

export interface SerialRequest {
  /** Latin-1. */
  serial: string;
  /** How long the firmware may take over it. */
  busyMs: number;
}

/** One request, spelled for both interfaces. */
export interface Request extends SerialRequest {
  /** Transfers, each followed by `busyMs`. */
  i2c: readonly Bytes[];
  /** For a request that has a short delay: the firmware takes about as long over all of one kind. */
  kind?: 'move' | 'text' | 'glyph' | 'home' | 'command' | undefined;
}

const KINDS: Partial<Record<Delay, Request['kind']>> = { commandMs: 'command', homeMs: 'home' };
const STEPS = { up: [0x20, 'A'], down: [0x21, 'B'], right: [0x22, 'C'], left: [0x23, 'D'] } as const;
const LINE_PARTS = { right: [0x51, '[K'], left: [0x52, '[1K'], all: [0x53, '[2K'] } as const;

/** The command table of datasheet section 9.1. Lines and columns count from 0 here, and from 1 on the wire. */
export class Protocol {
  constructor(
    private readonly delays: Readonly<Record<Delay, number>>,
    private readonly textBytes = TEXT_CHUNK,
  ) {}

  /** None of the codes may be reserved. */
  texts(codes: Bytes): Request[] {
    return [...chunks(codes, this.textBytes)].map((chunk) => ({
      i2c: [chunk],
      serial: String.fromCharCode(...chunk),
      busyMs: chunk.length * this.delays.byteMs,
      kind: 'text',
    }));
  }

  /** The LCD ignores the top three bits of a row, so setting one hides the row from the parser. */
  glyphRows(rows: readonly number[]): Request[] {
    return this.texts(rows.map((row) => (row & 0x1f) | 0x40)).map((request, index, { length }) =>
      index < length - 1
        ? request
        : { ...request, busyMs: request.busyMs + this.delays.glyphMs, kind: 'glyph' },
    );
  }

  instruction(byte: number): Request {
    const slow = byte === CLEAR ? 'clearMs' : 'homeMs';
    return this.command([0x01, byte], `[${byte}E`, isSlow(byte) ? slow : 'commandMs');
  }

  moveTo(line: number, col: number): Request {
    const request: Request = {
      ...this.command([0x24, line + 1, col + 1], `[${line + 1};${col + 1}H`),
      kind: 'move',
    };
    if (col + 1 !== ESC) return request;
    // A parser that is out of step would take this column for ESC, and a "D" after it for Reset EEPROM.
    return { ...request, i2c: [...this.moveTo(line, col - 1).i2c, ...this.step('right', 1).i2c] };
  }

  step(direction: keyof typeof STEPS, count: number): Request {
    const [opcode, letter] = STEPS[direction];
    const request = this.command([opcode], `[${count}${letter}`);
    return { ...request, i2c: Array.from({ length: count }, () => request.i2c).flat() };
  }

  home(): Request {
    return this.command([0x25], '[H');
  }

  lineFeed(): Request {
    return { ...this.command([0x0a], ''), serial: '\n' };
  }

  carriageReturn(): Request {
    return { ...this.command([0x0d], ''), serial: '\r' };
  }

  clear(): Request {
    return this.command([0x50], '[2J', 'clearMs');
  }

  clearLine(part: keyof typeof LINE_PARTS): Request {
    const [opcode, sequence] = LINE_PARTS[part];
    return this.command([opcode], sequence, 'clearMs');
  }

  size(lines: number, cols: number): Request[] {
    return [
      this.command([0x30, lines], `[${lines}L`, 'sizeMs'),
      this.command([0x31, cols], `[${cols}c`, 'sizeMs'),
    ];
  }

  /** `instruction` is the one that takes the LCD's cursor to the start of the line. */
  lineStart(line: number, instruction: number): Request {
    return this.command([0x32, line + 1, instruction], `[${line + 1},${instruction}P`);
  }

  scrolling(enabled: boolean): Request {
    const stop = enabled ? 0 : 1;
    return this.command([0x45, stop], `[${stop}x`);
  }

  /** The capital I is not a misprint of VT100's small l. */
  backlight(on: boolean): Request {
    return this.command([0x03, on ? 1 : 0], on ? '[?26h' : '[?26I');
  }

  debounce(value: number): Request {
    return this.command([0x15, value], `[${value}r`);
  }

  /** The datasheet's 0xB1 for the prefix of the seconds command is a misprint. */
  pause(count: number, unit: 'ms' | 's'): Request {
    const request = this.command([unit === 's' ? 0x48 : 0x47, count], `[${count}${unit === 's' ? 's' : 'm'}`);
    return { ...request, busyMs: request.busyMs + count * (unit === 's' ? 1000 : 1), kind: undefined };
  }

  /** The guard is 55 37; the 35 in the datasheet's example is a misprint. */
  storeAddress(address: number): Request {
    return this.command([0x42, 0x55, 0x37, address << 1], `[${address << 1}a`, 'eepromMs');
  }

  /** Reset is ESC c, without the bracket that the datasheet gives it. The port waits for the restart. */
  reset(factory: boolean): Request {
    return factory ? this.command([0x44], '[4J') : this.command([0x43], 'c');
  }

  /** For the commands that I2C lacks. */
  sequence(afterEscape: string, delay: Delay = 'commandMs'): SerialRequest {
    return { serial: `\x1b${afterEscape}`, busyMs: this.delays[delay] };
  }

  private command(i2c: number[], serial: string, delay: Delay = 'commandMs'): Request {
    return { ...this.sequence(serial, delay), i2c: [[ESC, ...i2c]], kind: KINDS[delay] };
  }
}
