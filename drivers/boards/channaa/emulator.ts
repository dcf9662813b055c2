import { hex } from '../../bytes.js';
import type { I2cEmulator, Random, Wire } from '../../emulator.js';
import { EmulatedController } from '../../families/hd44780/emulated-controller.js';

/** The manual gives no times. The firmware can read the LCD's busy flag, so it is nearly as fast as the LCD. */
const BUSY_MS = { command: 0.1, lcdByte: 0.042, clear: 1.6, eeprom: 40 };

type Range = readonly [least: number, most: number];
const ANY: Range = [0x00, 0xff];
const DDRAM: Range = [0x00, 0x7f];
const SPAN: Range[] = [
  [1, 4],
  [1, 20],
  [1, 20],
];

export interface ChannaaVariant {
  /** Multiplies the times above. */
  slowness?: number;
  /** The first byte of a reply, or `silent` for an adapter that leaves SDA high. Default: its 8-bit address. */
  sender?: number | 'silent';
  /** Delete and Copy count the place in a line from 0. */
  indexFromZero?: boolean;
  /** WriteString drops whatever goes past the end of a row of so many cells. */
  rowLength?: number;
  /** A new address holds only from the next power-up. */
  movesAtPowerUp?: boolean;
}

/**
 * A Channaa adapter. Where the manual leaves doubt it takes the harsher reading: SetFunction and LCDType
 * write the EEPROM at once, and reading the LCD's memory moves the cursor.
 */
export class ChannaaEmulator implements I2cEmulator {
  readonly lcd = new EmulatedController();
  readonly backlight = true;
  eepromWrites = 0;
  stretchUntilMs = -Infinity;
  readonly saved = {
    address: 0,
    modes: { function: 0x38, entry: 0x06, display: 0x0c },
    type: 1,
    glyphs: new Uint8Array(64),
  };
  private modes = { ...this.saved.modes };
  private address = 0;
  private clipboard: number[] = [];
  private reply: number | undefined;

  readonly faults = {
    '4-bit mode': (random: Random): void => {
      this.lcd.eightBit = false;
      this.lcd.pendingNibble = random() < 0.5 ? Math.floor(random() * 16) : undefined;
    },
  };

  /** Each command with the range of each argument. WriteString may stop after any of its 40. */
  private readonly commands: Record<number, [readonly Range[], (...args: number[]) => unknown]> = {
    0x61: [[], this.toLcd.bind(this, false, 0x01)],
    0x62: [[], this.toLcd.bind(this, false, 0x02)],
    0x63: [[DDRAM], this.select.bind(this, 0x80)],
    0x64: [[ANY], this.toLcd.bind(this, true)],
    0x65: [[ANY], this.toLcd.bind(this, false)],
    0x66: [SPAN, this.delete.bind(this)],
    0x67: [SPAN, this.copy.bind(this)],
    0x68: [[], this.paste.bind(this)],
    0x69: [[], () => (this.reply = this.lcd.address)],
    0x6a: [[], () => (this.reply = this.fromLcd(1)[0])],
    0x6b: [[], () => (this.reply = this.fromLcd(1)[0])],
    0x6c: [[[0x08, 0x0f]], this.setMode.bind(this, 'display')],
    0x6d: [[[0x10, 0x1f]], this.toLcd.bind(this, false)],
    0x6e: [[[0x04, 0x07]], this.setMode.bind(this, 'entry')],
    0x6f: [[[0x30, 0x3f]], this.setFunction.bind(this)],
    0x70: [[[0x00, 0x3f]], this.select.bind(this, 0x40)],
    0x71: [[DDRAM], this.select.bind(this, 0x80)],
    0x72: [[ANY], this.setAddress.bind(this)],
    0x73: [[], () => (this.store().modes = { ...this.modes })],
    0x74: [Array<Range>(9).fill(ANY), this.loadGlyph.bind(this)],
    0x75: [[ANY], this.saveGlyph.bind(this)],
    0x76: [Array<Range>(40).fill(ANY), this.writeString.bind(this)],
    0x77: [[ANY], (byte) => (this.store().type = byte & 1)],
  };

  constructor(
    address: number,
    private readonly variant: ChannaaVariant = {},
  ) {
    this.saved.address = address;
    this.powerCycle();
  }

  get showing(): boolean {
    return this.lcd.displayOn;
  }

  powerCycle(): void {
    this.lcd.powerOn();
    this.address = this.saved.address;
    this.modes = { ...this.saved.modes };
    this.clipboard = [];
    this.reply = undefined;
    this.toLcd(false, this.modes.function, 0x40);
    this.toLcd(true, ...this.saved.glyphs);
    this.toLcd(false, 0x01, this.modes.entry, this.modes.display);
    this.stretchUntilMs = -Infinity;
  }

  answers(address: number): boolean {
    return address === this.address;
  }

  write(_address: number, bytes: Uint8Array, wire: Wire): void {
    const [code, ...args] = bytes;
    if (code === undefined || this.dropsWhileBusy(wire)) return;
    this.stretchUntilMs = wire.startMs + bytes.length * wire.byteMs + this.slowed(BUSY_MS.command);
    this.reply = undefined;
    const [ranges = [], run] = this.commands[code] ?? [];
    const complete = args.length >= (code === 0x76 ? 1 : ranges.length);
    const inRange = args.every(
      (arg, index) => ranges[index] && arg >= ranges[index][0] && arg <= ranges[index][1],
    );
    if (run && complete && inRange) run(...args);
    else this.lcd.report(`${Array.from(bytes, hex).join(' ')} is malformed`);
  }

  read(address: number, length: number, wire: Wire): Uint8Array {
    const bytes = new Uint8Array(length).fill(0xff);
    const { sender = address << 1 } = this.variant;
    if (this.dropsWhileBusy(wire) || sender === 'silent') return bytes;
    if (this.reply !== undefined && length === 2) bytes.set([sender, this.reply]);
    else this.lcd.report(`a read of ${length} bytes matches no request`);
    return bytes;
  }

  private slowed(ms: number): number {
    return ms * (this.variant.slowness ?? 1);
  }

  private dropsWhileBusy({ startMs }: Wire): boolean {
    if (startMs >= this.stretchUntilMs) return false;
    this.lcd.report(`the adapter was busy for another ${(this.stretchUntilMs - startMs).toFixed(3)} ms`);
    return true;
  }

  /** One pulse of E a byte: a controller that has fallen into 4-bit mode sees only the high half. */
  private toLcd(rs: boolean, ...bytes: number[]): void {
    for (const byte of bytes) {
      if (this.lcd.eightBit) this.lcd.write(rs, byte);
      else this.lcd.pulse(rs, byte >> 4);
      this.stretchUntilMs += this.slowed(rs || byte > 0x03 ? BUSY_MS.lcdByte : BUSY_MS.clear);
    }
  }

  private fromLcd(length: number): number[] {
    this.stretchUntilMs += this.slowed(length * BUSY_MS.lcdByte);
    return Array.from({ length }, () => this.lcd.readData());
  }

  private select(instruction: number, address: number): void {
    this.toLcd(false, instruction | address);
  }

  private selectCell(line: number, index: number): void {
    const starts = this.saved.type === 1 ? [0x00, 0x40, 0x14, 0x54] : [0x00, 0x40, 0x10, 0x50];
    this.select(0x80, (starts[line - 1] ?? 0) + index - (this.variant.indexFromZero ? 0 : 1));
  }

  private delete(line: number, index: number, length: number): void {
    this.selectCell(line, index);
    this.toLcd(true, ...Buffer.alloc(length, ' '));
  }

  private copy(line: number, index: number, length: number): void {
    this.selectCell(line, index);
    this.clipboard = this.fromLcd(length);
  }

  private paste(): void {
    this.toLcd(true, ...this.clipboard);
  }

  private writeString(...codes: number[]): void {
    const { rowLength } = this.variant;
    this.toLcd(true, ...codes.slice(0, rowLength && rowLength - ((this.lcd.address & 0x3f) % rowLength)));
  }

  private setAddress(byte: number): void {
    this.store().address = (byte >> 1) | 1;
    if (!this.variant.movesAtPowerUp) this.address = this.saved.address;
  }

  private setMode(name: keyof typeof this.modes, byte: number): void {
    this.modes[name] = byte;
    this.toLcd(false, byte);
  }

  private setFunction(byte: number): void {
    this.setMode('function', byte);
    this.store().modes.function = byte;
  }

  private loadGlyph(slot: number, ...rows: number[]): void {
    this.select(0x40, (slot & 7) * 8);
    this.toLcd(true, ...rows);
  }

  private saveGlyph(slot: number): void {
    this.store().glyphs.set(this.lcd.glyph(slot), (slot & 7) * 8);
  }

  /** The EEPROM, for one write. */
  private store(): typeof this.saved {
    this.eepromWrites++;
    this.stretchUntilMs += this.slowed(BUSY_MS.eeprom);
    return this.saved;
  }
}
