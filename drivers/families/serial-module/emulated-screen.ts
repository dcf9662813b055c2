import type { Dots, Geometry, Position } from '../../driver.js';
import type { EmulatedGlass, Random } from '../../emulator.js';

const BLANK = 0x20;
const MAX_VIOLATIONS = 100;

export const below = (random: Random, limit: number): number => Math.floor(random() * limit);

/** The glass of an emulated module. Its controller is the firmware's business, and the host cannot reach it. */
export class EmulatedScreen implements EmulatedGlass {
  readonly violations: string[] = [];
  readonly counts = { clears: 0, cells: 0, glyphRows: 0 };
  cursorOn = false;
  blinkOn = false;
  cursor: Position = { row: 0, col: 0 };
  private readonly cells: Uint8Array;
  private readonly glyphs = new Uint8Array(64);

  readonly faults = {
    'scrambled cells': (random: Random): void => {
      for (let left = 1 + below(random, 20); left > 0; left--)
        this.cells[below(random, this.cells.length)] = below(random, 256);
    },
    'scrambled glyphs': (random: Random): void => {
      this.glyphs.forEach((_, index) => (this.glyphs[index] = below(random, 32)));
    },
    'cursor shown': (): void => {
      this.cursorOn = this.blinkOn = true;
    },
  };

  constructor(readonly size: Geometry) {
    this.cells = new Uint8Array(size.cols * size.rows);
    this.powerOn();
  }

  get isBlank(): boolean {
    return !this.cursorOn && !this.blinkOn && this.cells.every((code) => code === BLANK);
  }

  /** Bounded, because a virtual display runs for months. */
  report(violation: string): void {
    if (this.violations.length < MAX_VIOLATIONS) this.violations.push(violation);
  }

  /** Glyphs are undefined at power-up, so they get a pattern that shows. */
  powerOn(): void {
    this.cells.fill(BLANK);
    this.glyphs.forEach((_, index) => (this.glyphs[index] = (index * 11 + 5) & 0x1f));
    this.cursor = { row: 0, col: 0 };
    this.cursorOn = this.blinkOn = false;
  }

  has({ row, col }: Position): boolean {
    return row >= 0 && row < this.size.rows && col >= 0 && col < this.size.cols;
  }

  cursorAt(): Position | undefined {
    return this.has(this.cursor) ? this.cursor : undefined;
  }

  put(at: Position, code: number): void {
    if (!this.has(at)) return;
    this.cells[at.row * this.size.cols + at.col] = code;
    this.counts.cells++;
  }

  clear(): void {
    this.cells.fill(BLANK);
    this.cursor = { row: 0, col: 0 };
    this.counts.clears++;
  }

  scrollUp(): void {
    this.cells.copyWithin(0, this.size.cols).fill(BLANK, -this.size.cols);
  }

  defineGlyph(slot: number, rows: readonly number[]): void {
    rows.forEach((row, index) => (this.glyphs[slot * 8 + index] = row & 0x1f));
    this.counts.glyphRows += rows.length;
  }

  visibleCodes(): number[][] {
    const { cols, rows } = this.size;
    return Array.from({ length: rows }, (_, row) => [...this.cells.subarray(row * cols, (row + 1) * cols)]);
  }

  /** Codes 8 to 15 mirror 0 to 7. */
  visibleCells(): (number | Dots)[][] {
    const glyph = (slot: number): Dots => [...this.glyphs.subarray(slot * 8, slot * 8 + 8)];
    return this.visibleCodes().map((codes) => codes.map((code) => (code < 16 ? glyph(code & 7) : code)));
  }
}
