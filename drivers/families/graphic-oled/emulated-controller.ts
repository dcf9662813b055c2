import { hex } from '../../bytes.js';

export const GLASS_WIDTH = 128;
const LINES = 64;
const MAX_VIOLATIONS = 100;

/** How many arguments follow an opcode, and what it does with them. */
export type Instruction = readonly [argumentCount: number, run: (...values: number[]) => unknown];

export interface OledVariant {
  /** A command that still lacks arguments is dropped at the end of its transfer. */
  forgetsAtStop?: boolean;
  /** SSD1306: the window of columns also holds in page mode. */
  windowBindsPages?: boolean;
  /** SH1106: the charge pump is off after a reset. */
  pumpStartsOff?: boolean;
  /** SH1106: every read gives this byte, or is not acknowledged. */
  status?: number | 'refused';
}

/** The registers that both controllers have, as a reset leaves them. */
function resetRegisters(): Record<'on' | 'inverted' | 'allLit' | 'remapped' | 'scansUp', boolean> &
  Record<'page' | 'column' | 'startLine' | 'offset' | 'lines' | 'comPins' | 'contrast', number> {
  return {
    ...{ on: false, inverted: false, allLit: false, remapped: false, scansUp: false },
    ...{ page: 0, column: 0, startLine: 0, offset: 0, lines: LINES, comPins: 0x12, contrast: 0x7f },
  };
}

/** What the SSD1306 and the SH1106 have in common, with the glass that is bonded to them. */
export abstract class EmulatedOledController {
  readonly violations: string[] = [];
  /** Eight pages, of one byte for each column. */
  readonly ram: Uint8Array;
  registers = resetRegisters();
  /** How often it was switched off while it was on. */
  blankings = 0;
  /** A command that still lacks arguments. It outlasts the end of a transfer. */
  private pending: number[] = [];
  /** The voltage for the pixels is being made. */
  abstract pumping: boolean;

  constructor(
    private readonly name: string,
    protected readonly columns: number,
    /** Of the glass, in pixels. */
    readonly height: number,
    readonly variant: OledVariant,
  ) {
    this.ram = new Uint8Array(8 * columns);
  }

  /** Bounded, because a virtual display runs for months. */
  report(violation: string): void {
    if (this.violations.length < MAX_VIOLATIONS) this.violations.push(violation);
  }

  /** The memory is undefined at power-up, so it gets a pattern that shows. */
  powerOn(): void {
    this.registers = resetRegisters();
    this.pending = [];
    this.ram.forEach((_, index) => (this.ram[index] = index * 37 + (index >> 3)));
  }

  command(byte: number): void {
    this.pending.push(byte);
    const [opcode = byte, ...values] = this.pending;
    const [count, run] = this.instruction(opcode) ?? [0, undefined];
    if (values.length < count) return;
    this.pending = [];
    if (run) run(...values);
    else this.report(`${hex(opcode)} is not a command of the ${this.name}`);
  }

  endTransfer(): void {
    if (this.variant.forgetsAtStop) this.pending = [];
  }

  data(byte: number): void {
    const [opcode] = this.pending;
    if (opcode !== undefined) this.report(`data came while ${hex(opcode)} lacked an argument`);
    this.store(byte);
  }

  /** The glass row by row, 1 for a lit pixel, whether or not it is on. A1 and C8 make it upright. */
  pixels(): Uint8Array {
    const { height, ram, columns } = this;
    const { lines, scansUp, startLine, offset, comPins, inverted, allLit } = this.registers;
    const pixels = new Uint8Array(GLASS_WIDTH * height);
    const shown = Array.from({ length: GLASS_WIDTH }, (_, x) => this.columnAt(x));
    const asWired = (comPins & 0x30) === (height === LINES ? 0x10 : 0x00);
    for (let y = 0; y < height; y++) {
      const pad = height - 1 - y;
      // The wrong setting for this glass interleaves its rows.
      const com = asWired ? pad : (pad >> 1) + (pad % 2) * 32;
      if (com >= lines) continue;
      const line = ((scansUp ? lines - 1 - com : com) + startLine + offset) % LINES;
      for (let x = 0; x < GLASS_WIDTH; x++) {
        const bit = ((ram[(line >> 3) * columns + (shown[x] ?? 0)] ?? 0) >> (line & 7)) & 1;
        pixels[y * GLASS_WIDTH + x] = allLit ? 1 : bit ^ Number(inverted);
      }
    }
    return pixels;
  }

  protected instruction(opcode: number): Instruction | undefined {
    const set = this.registers;
    const odd = opcode % 2 === 1;
    if (opcode <= 0x0f) return [0, () => (set.column = (set.column & 0xf0) | opcode)];
    if (opcode <= 0x1f) return [0, () => (set.column = (set.column & 0x0f) | ((opcode & 0x0f) << 4))];
    if (opcode >= 0x40 && opcode <= 0x7f) return [0, () => (set.startLine = opcode & 0x3f)];
    if (opcode >= 0xb0 && opcode <= 0xb7) return [0, () => (set.page = opcode & 7)];
    if (opcode === 0xa0 || opcode === 0xa1) return [0, () => (set.remapped = odd)];
    if (opcode === 0xa4 || opcode === 0xa5) return [0, () => (set.allLit = odd)];
    if (opcode === 0xa6 || opcode === 0xa7) return [0, () => (set.inverted = odd)];
    if (opcode === 0xae || opcode === 0xaf) return [0, this.switchTo.bind(this, odd)];
    if (opcode === 0xc0 || opcode === 0xc8) return [0, () => (set.scansUp = opcode === 0xc8)];
    if (opcode === 0x81) return [1, (value) => (set.contrast = value)];
    if (opcode === 0xa8) return [1, (value) => (set.lines = (value & 0x3f) + 1)];
    if (opcode === 0xd3) return [1, (value) => (set.offset = value & 0x3f)];
    if (opcode === 0xda) return [1, (value) => (set.comPins = value)];
    // The clock, the precharge and VCOMH change no pixel.
    if ([0xd5, 0xd9, 0xdb].includes(opcode)) return [1, () => undefined];
    return opcode === 0xe3 ? [0, () => undefined] : undefined;
  }

  private switchTo(on: boolean): void {
    if (this.registers.on && !on) this.blankings++;
    this.registers.on = on;
  }

  /** Where on the upright glass the next data byte lands. */
  abstract get nextX(): number;
  /** The column of the memory that this column of the glass shows. */
  protected abstract columnAt(x: number): number;
  protected abstract store(byte: number): void;
}
