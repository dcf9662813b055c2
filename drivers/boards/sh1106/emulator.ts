import type { Setup } from '../../board.js';
import { BusError } from '../../bus/error.js';
import type { OledOptions } from '../../families/graphic-oled/board.js';
import {
  EmulatedOledController,
  type Instruction,
  type OledVariant,
} from '../../families/graphic-oled/emulated-controller.js';
import { OledEmulator } from '../../families/graphic-oled/emulator.js';

const COLUMNS = 132;
/** On each side of the glass. */
const UNUSED_COLUMNS = 2;

class Sh1106Controller extends EmulatedOledController {
  pumping = true;

  get nextX(): number {
    return this.remap(this.registers.column) - UNUSED_COLUMNS;
  }

  /** The byte that a read of the memory would give. */
  get addressedByte(): number {
    return this.ram[this.registers.page * COLUMNS + this.registers.column] ?? 0;
  }

  override powerOn(): void {
    super.powerOn();
    this.registers.contrast = 0x80;
    this.pumping = !this.variant.pumpStartsOff;
  }

  protected override instruction(opcode: number): Instruction | undefined {
    return opcode === 0xad ? [1, this.setPump.bind(this)] : super.instruction(opcode);
  }

  protected columnAt(x: number): number {
    return this.remap(x + UNUSED_COLUMNS);
  }

  protected store(byte: number): void {
    const { page, column } = this.registers;
    if (column >= COLUMNS) this.report(`there is no column ${column}`);
    else this.ram[page * COLUMNS + this.registers.column++] = byte;
  }

  private remap(column: number): number {
    return this.registers.remapped ? column : COLUMNS - 1 - column;
  }

  private setPump(value: number): void {
    if (this.registers.on) this.report('0xAD is only allowed while the display is off');
    else this.pumping = value % 2 === 1;
  }
}

export class Sh1106Emulator extends OledEmulator<Sh1106Controller> {
  constructor(address: number, setup: Setup<OledOptions>, variant: OledVariant = {}) {
    super(address, new Sh1106Controller('SH1106', COLUMNS, 64, variant), setup);
  }

  read(_address: number, length: number): Uint8Array {
    const { status = this.controller.registers.on ? 0x00 : 0x40 } = this.controller.variant;
    if (status === 'refused') throw new BusError('no-answer', 'The read was refused.', 'Do not read.');
    return new Uint8Array(length).fill(this.isData ? this.controller.addressedByte : status);
  }
}
