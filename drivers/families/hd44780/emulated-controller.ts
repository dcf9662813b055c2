import { hex } from '../../bytes.js';
import type { EmulatedGlass } from '../../emulator.js';

const BLANK = 0x20;
const MAX_VIOLATIONS = 100;

export interface ControllerVariant {
  /** Stretches every busy time: 2 is an oscillator at half speed. */
  slowness?: number;
}

/**
 * An emulated HD44780, from its datasheet alone. Pass `atMs` when the host is responsible for the
 * controller's timing; leave it out when a board's firmware is.
 */
export class EmulatedController implements EmulatedGlass {
  /** Overruns, bytes sent while busy and malformed commands, from the controller and its board. */
  violations: string[] = [];
  readonly ddram = new Uint8Array(0x80).fill(BLANK);
  readonly cgram = new Uint8Array(0x40);
  address = 0;
  inCgram = false;
  increment = true;
  autoShift = false;
  /** Cells that the display has moved to the left. */
  shift = 0;
  displayOn = false;
  cursorOn = false;
  blinkOn = false;
  eightBit = true;
  twoLine = false;
  /** The first half of a byte, in 4-bit mode. */
  pendingNibble: number | undefined;
  slowness: number;
  busyUntilMs = -Infinity;
  counts = { clears: 0, cells: 0, glyphRows: 0 };
  /** Execution times at 270 kHz (table 6). */
  protected times = { shortMs: 0.037, longMs: 1.52 };

  constructor({ slowness = 1 }: ControllerVariant = {}) {
    this.slowness = slowness;
  }

  /** Whether an OLED gives light. Undefined on an LCD. */
  get pixelsLit(): boolean | undefined {
    return undefined;
  }

  /** Bounded, because a virtual display runs for months. */
  report(violation: string): void {
    if (this.violations.length < MAX_VIOLATIONS) this.violations.push(violation);
  }

  /** The internal reset circuit. CGRAM is undefined at power-up, so it gets a pattern that shows. */
  powerOn(): void {
    this.ddram.fill(BLANK);
    this.cgram.forEach((_, index) => (this.cgram[index] = (index * 11 + 5) & 0x1f));
    this.address = this.shift = 0;
    this.increment = this.eightBit = true;
    this.inCgram = this.autoShift = this.twoLine = false;
    this.displayOn = this.cursorOn = this.blinkOn = false;
    this.pendingNibble = undefined;
    this.busyUntilMs = -Infinity;
  }

  /** A whole byte, as over an 8-bit bus. `rs` is true for data. */
  write(rs: boolean, byte: number, atMs?: number): void {
    if (this.dropsWhileBusy(byte, atMs)) return;
    const slow = !rs && byte >= 1 && byte <= 3;
    if (atMs !== undefined) {
      this.busyUntilMs = atMs + (slow ? this.times.longMs : this.times.shortMs) * this.slowness;
    }
    if (rs) this.store(byte);
    else this.execute(byte);
  }

  /** E falls with `nibble` on D4 to D7. The unwired D0 to D3 have pull-ups. */
  pulse(rs: boolean, nibble: number, atMs?: number): void {
    if (this.dropsWhileBusy(nibble, atMs)) return;
    const high = this.pendingNibble;
    this.pendingNibble = undefined;
    if (this.eightBit) this.write(rs, (nibble << 4) | 0x0f, atMs);
    else if (high === undefined) this.pendingNibble = nibble;
    else this.write(rs, (high << 4) | nibble, atMs);
  }

  /** A byte from firmware that drives four data lines and takes the controller to be in step. */
  writeNibbles(rs: boolean, byte: number): void {
    this.pulse(rs, byte >> 4);
    this.pulse(rs, byte & 0x0f);
  }

  /** Reads the byte at the address counter, which then moves on. */
  readData(): number {
    const byte = (this.inCgram ? this.cgram : this.ddram)[this.address] ?? 0;
    this.step(this.increment ? 1 : -1);
    return byte;
  }

  /** The character codes that a panel of this shape shows, whether or not the display is on. */
  visibleCodes({ cols, rows, split }: { cols: number; rows: number; split: boolean }): number[][] {
    return Array.from({ length: rows }, (_, row) =>
      Array.from({ length: cols }, (_, col) => {
        const secondLine = split ? col >= cols / 2 : row % 2 === 1;
        const position = split ? col % (cols / 2) : col + (row >= 2 ? cols : 0);
        if (secondLine && !this.twoLine) return BLANK;
        const offset = (position + this.shift) % (this.twoLine ? 40 : 80);
        return this.ddram[(secondLine ? 0x40 : 0) + offset] ?? BLANK;
      }),
    );
  }

  visibleCells(geometry: { cols: number; rows: number; split: boolean }): (number | number[])[][] {
    return this.visibleCodes(geometry).map((codes) =>
      codes.map((code) => (code < 16 ? this.glyph(code) : code)),
    );
  }

  /** The dots of a custom character. Codes 8 to 15 mirror 0 to 7. */
  glyph(code: number): number[] {
    const start = (code & 7) * 8;
    return Array.from(this.cgram.subarray(start, start + 8), (row) => row & 0x1f);
  }

  protected execute(byte: number): void {
    const bit = (mask: number): boolean => (byte & mask) !== 0;
    if (bit(0x80)) {
      this.inCgram = false;
      this.address = byte & 0x7f;
    } else if (bit(0x40)) {
      this.inCgram = true;
      this.address = byte & 0x3f;
    } else if (bit(0x20)) {
      this.eightBit = bit(0x10);
      this.twoLine = bit(0x08);
    } else if (bit(0x10)) {
      if (bit(0x08)) this.shiftDisplay(bit(0x04) ? -1 : 1);
      else this.step(bit(0x04) ? 1 : -1);
    } else if (bit(0x08)) {
      this.displayOn = bit(0x04);
      this.cursorOn = bit(0x02);
      this.blinkOn = bit(0x01);
    } else if (bit(0x04)) {
      this.increment = bit(0x02);
      this.autoShift = bit(0x01);
    } else if (byte !== 0) {
      this.address = this.shift = 0;
      this.inCgram = false;
      if (byte === 1) this.clear();
    }
  }

  protected store(byte: number): void {
    const direction = this.increment ? 1 : -1;
    if (this.inCgram) {
      this.cgram[this.address] = byte;
      this.counts.glyphRows++;
    } else {
      this.ddram[this.address] = byte;
      this.counts.cells++;
      if (this.autoShift) this.shiftDisplay(direction);
    }
    this.step(direction);
  }

  private clear(): void {
    this.ddram.fill(BLANK);
    this.increment = true;
    this.counts.clears++;
  }

  private dropsWhileBusy(value: number, atMs: number | undefined): boolean {
    if (atMs === undefined || atMs >= this.busyUntilMs) return false;
    this.report(`${hex(value)} arrived ${(this.busyUntilMs - atMs).toFixed(3)} ms before the LCD was ready`);
    return true;
  }

  private shiftDisplay(cells: number): void {
    this.shift = (this.shift + cells + 80) % 80;
  }

  private step(direction: 1 | -1): void {
    if (this.inCgram) {
      this.address = (this.address + direction) & 0x3f;
    } else if (this.twoLine) {
      const index = ((this.address >> 6) * 40 + (this.address & 0x3f) + direction + 80) % 80;
      this.address = index < 40 ? index : 0x40 + index - 40;
    } else {
      this.address = (this.address + direction + 80) % 80;
    }
  }
}
