import type { EmulatedController } from '../hd44780/emulated-controller.js';

const BLANK = 0x20;

/** The firmware's idea of the glass: its size, its cursor, wrapping and scrolling. Positions count from 0. */
export class EmulatedScreen {
  lines = 2;
  cols = 16;
  lineStarts: number[] = [];
  scrolls = true;
  line = 0;
  col = 0;
  /** The datasheet has 0xD4, and ByVac's user guide 0xD0. */
  fourthLineStart = 0xd4;
  /** It counts a column even when the byte lands in CGRAM. */
  countsGlyphRows = true;

  constructor(private readonly lcd: EmulatedController) {}

  useDefaults(): void {
    this.lines = 2;
    this.cols = 16;
    this.lineStarts = [0x80, 0xc0, 0x94, this.fourthLineStart];
    this.scrolls = true;
  }

  /** The firmware's position is not updated. */
  instruction(byte: number): void {
    this.lcd.writeNibbles(false, byte);
  }

  /** It wraps as soon as the line is full. */
  print(code: number): void {
    this.lcd.writeNibbles(true, code);
    if (this.lcd.inCgram && !this.countsGlyphRows) return;
    if (++this.col < this.cols) return;
    if (this.line + 1 < this.lines) this.place(this.line + 1, 0);
    else if (this.scrolls) this.scroll();
    else this.place(0, 0);
  }

  /** Values out of range are ignored. */
  moveTo(line: number, col: number): void {
    if (line >= 0 && line < this.lines && col >= 0 && col < this.cols) this.place(line, col);
  }

  step(down: number, right: number): void {
    const within = (value: number, size: number): number => Math.max(0, Math.min(value, size - 1));
    this.place(within(this.line + down, this.lines), within(this.col + right, this.cols));
  }

  backspace(): void {
    if (this.col === 0) return;
    this.overwrite(this.line, this.col - 1, [BLANK]);
    this.place(this.line, this.col - 1);
  }

  clear(): void {
    this.instruction(0x01);
    this.place(0, 0);
  }

  clearLine(part: 'right' | 'left' | 'all'): void {
    const from = part === 'right' ? this.col : 0;
    const to = part === 'left' ? this.col + 1 : this.cols;
    this.overwrite(this.line, from, new Uint8Array(Math.max(to - from, 0)).fill(BLANK));
    this.place(this.line, part === 'all' ? 0 : this.col);
  }

  read(line: number, length: number): Uint8Array {
    const start = this.start(line) & 0x7f;
    return this.lcd.ddram.slice(start, start + length);
  }

  /** Leaves the LCD's cursor after the codes, and the firmware's where it was. */
  overwrite(line: number, col: number, codes: Uint8Array | number[]): void {
    this.instruction((this.start(line) + col) & 0xff);
    for (const code of codes) this.lcd.writeNibbles(true, code);
  }

  private scroll(): void {
    for (let line = 1; line < this.lines; line++) this.overwrite(line - 1, 0, this.read(line, this.cols));
    this.line = this.lines - 1;
    this.clearLine('all');
  }

  private place(line: number, col: number): void {
    this.line = line;
    this.col = col;
    this.overwrite(line, col, []);
  }

  private start(line: number): number {
    return this.lineStarts[line] ?? 0x80;
  }
}
