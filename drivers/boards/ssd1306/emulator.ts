import type { Setup } from '../../board.js';
import type { OledOptions } from '../../families/graphic-oled/board.js';
import {
  EmulatedOledController,
  type Instruction,
  type OledVariant,
} from '../../families/graphic-oled/emulated-controller.js';
import { OledEmulator } from '../../families/graphic-oled/emulator.js';

const LAST_COLUMN = 127;
const [HORIZONTAL, VERTICAL, PAGE] = [0, 1, 2];

type Range = [first: number, last: number];

class Ssd1306Controller extends EmulatedOledController {
  pumping = false;
  private mode = PAGE;
  private columnRange: Range = [0, LAST_COLUMN];
  private pageRange: Range = [0, 7];

  get nextX(): number {
    const { remapped, column } = this.registers;
    return remapped ? column : LAST_COLUMN - column;
  }

  override powerOn(): void {
    super.powerOn();
    this.pumping = false;
    this.mode = PAGE;
    this.columnRange = [0, LAST_COLUMN];
    this.pageRange = [0, 7];
  }

  protected override instruction(opcode: number): Instruction | undefined {
    const set = this.registers;
    if (opcode === 0x8d) return [1, (value) => (this.pumping = (value & 0x04) !== 0)];
    if (opcode === 0x20) return [1, (value) => (this.mode = value & 3)];
    if (opcode === 0x21) return [2, (a, b) => (this.columnRange = [(set.column = a & 0x7f), b & 0x7f])];
    if (opcode === 0x22) return [2, (a, b) => (this.pageRange = [(set.page = a & 7), b & 7])];
    // Scrolling is not emulated, so there is none to stop, and starting it counts as a violation.
    return opcode === 0x2e ? [0, () => undefined] : super.instruction(opcode);
  }

  /** The remap acts as data is stored, and leaves what is there in its place. */
  protected columnAt(x: number): number {
    return x;
  }

  protected store(byte: number): void {
    const { page, column } = this.registers;
    if (column > LAST_COLUMN) this.report(`there is no column ${column}`);
    else this.ram[page * this.columns + this.nextX] = byte;

    if (this.mode === HORIZONTAL) {
      if (this.step('column', this.columnRange)) this.step('page', this.pageRange);
    } else if (this.mode === VERTICAL) {
      if (this.step('page', this.pageRange)) this.step('column', this.columnRange);
    } else this.step('column', this.variant.windowBindsPages ? this.columnRange : [0, LAST_COLUMN]);
  }

  /** Gives whether it went back to the start. */
  private step(register: 'page' | 'column', [first, last]: Range): boolean {
    const wraps = this.registers[register] >= last;
    this.registers[register] = wraps ? first : this.registers[register] + 1;
    return wraps;
  }
}

export class Ssd1306Emulator extends OledEmulator<Ssd1306Controller> {
  constructor(address: number, setup: Setup<OledOptions>, variant: OledVariant = {}) {
    super(
      address,
      new Ssd1306Controller('SSD1306', 128, setup.options.pixels === '128x32' ? 32 : 64, variant),
      setup,
    );
    this.faults['charge pump off'] = this.stray(() => [0x8d, 0x10]);
    this.faults['addressing altered'] = this.stray((random) => [0x20, random() < 0.5 ? 0 : 1, 0x21, 8, 40]);
  }

  read(_address: number, length: number): Uint8Array {
    this.controller.report('the SSD1306 cannot be read over I2C');
    return new Uint8Array(length).fill(0xff);
  }
}
