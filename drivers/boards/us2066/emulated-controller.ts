import { hex } from '../../bytes.js';
import type { Geometry } from '../../driver.js';
import { EmulatedController, type ControllerVariant } from '../../families/hd44780/emulated-controller.js';

const BLANK = 0x20;
const LINE_CELLS = 20;

/** The values of the instructions that take one, by opcode. */
const AFTER_RESET: Readonly<Record<number, number>> = {
  0x71: 0x5c,
  0x72: 0x00,
  0x81: 0x7f,
  0xd5: 0x70,
  0xd9: 0x78,
  0xda: 0x10,
  0xdb: 0x20,
  0xdc: 0x00,
};

export interface Us2066Variant extends ControllerVariant {
  /** A value that comes as data also goes into the display's memory. */
  storesValues?: boolean;
  /** With four lines, the counter goes from the end of one to the start of the next. */
  wrapsLines?: boolean;
}

/** An HD44780's instructions, with an extended set behind the flag RE, and the OLED's own behind SD. */
export class EmulatedUs2066 extends EmulatedController {
  re = false;
  sd = false;
  /** The opcode whose value comes next: as data below 0x80, and otherwise as an instruction. */
  awaiting: number | undefined;
  registers = { ...AFTER_RESET };
  /** The low bits of Extended Function Set: wide font, inverting cursor, four lines. */
  layout = 0;
  /** The low bits of the extended Entry Mode: 2 is upright, 1 upside down, and the others are mirrored. */
  direction = 2;

  constructor(
    private readonly supplyVolts: number,
    private readonly variant: Us2066Variant,
  ) {
    super(variant);
  }

  override get pixelsLit(): boolean {
    return this.displayOn;
  }

  override powerOn(): void {
    super.powerOn();
    this.re = this.sd = false;
    this.awaiting = undefined;
    this.registers = { ...AFTER_RESET };
    this.layout = 0;
    this.direction = 2;
  }

  /** A value of 1 to 3 is no Clear or Return Home, and takes no longer than any other. */
  override write(rs: boolean, byte: number, atMs?: number): void {
    const quick = this.sd && (atMs ?? -Infinity) >= this.busyUntilMs;
    super.write(rs, byte, atMs);
    if (quick && atMs !== undefined) this.busyUntilMs = atMs + this.times.shortMs * this.slowness;
  }

  override visibleCodes({ cols, rows }: Geometry): number[][] {
    const fourLines = (this.layout & 1) === 1;
    const lines = (fourLines ? 3 : 1) + Number(this.twoLine);
    const [step, length] = fourLines ? [0x20, LINE_CELLS] : [0x40, 2 * LINE_CELLS];
    return Array.from({ length: rows }, (_, row) =>
      Array.from({ length: cols }, (_, col) =>
        row < lines ? (this.ddram[row * step + ((col + this.shift) % length)] ?? BLANK) : BLANK,
      ),
    );
  }

  protected override execute(byte: number): void {
    const { awaiting } = this;
    this.awaiting = undefined;
    if (awaiting !== undefined && awaiting >= 0x80) this.registers[awaiting] = byte;
    else if (this.re && byte >> 1 === 0x78 >> 1) this.sd = byte === 0x79;
    else if (this.sd) this.expectValue(byte, byte >= 0x80);
    else if (byte >> 5 === 1) {
      this.re = (byte & 0x02) !== 0;
      this.twoLine = (byte & 0x08) !== 0;
    } else if (!this.re || byte === 0x01) super.execute(byte);
    else if (byte >> 3 === 1) this.layout = byte & 7;
    else if (byte >> 2 === 1) this.direction = byte & 3;
    else this.expectValue(byte, byte < 0x80);
  }

  protected override store(byte: number): void {
    const { awaiting, address, inCgram } = this;
    if (awaiting === undefined || awaiting >= 0x80) {
      super.store(byte);
      // With four lines, the counter does not make an HD44780's jump from 0x27 to 0x40.
      if (!inCgram && this.layout & 1) this.address = (address + (this.increment ? 1 : -1)) & 0x7f;
      if (!inCgram && this.variant.wrapsLines && address % 0x20 === LINE_CELLS - 1)
        this.address = (address + 0x20) & 0x60;
      return;
    }
    if (this.variant.storesValues) super.store(byte);
    this.awaiting = undefined;
    this.registers[awaiting] = byte;
    if (awaiting === 0x71 && byte === 0 && this.supplyVolts > 3.6) {
      this.report(`the regulator was turned off at ${this.supplyVolts} V`);
    }
  }

  private expectValue(opcode: number, inThisSet: boolean): void {
    if (inThisSet && opcode in AFTER_RESET) this.awaiting = opcode;
    else this.report(`${hex(opcode)} is not a known instruction while ${this.sd ? 'SD' : 'RE'} is set`);
  }
}
