import type { Random } from '../../emulator.js';
import { ControlByteEmulator } from '../../families/control-byte/emulator.js';
import type { Hd44780Setup } from '../../families/hd44780/board.js';
import { EmulatedUs2066, type Us2066Variant } from './emulated-controller.js';
import type { Us2066Options } from './options.js';

/** A module that is wired and mounted as its settings say. */
export class Us2066Emulator extends ControlByteEmulator<EmulatedUs2066> {
  readonly faults = {
    'extended instructions selected': (random: Random): void => {
      this.lcd.re = true;
      this.lcd.sd = random() < 0.5;
    },
    'waiting for a value': (random: Random): void => {
      this.lcd.re = true;
      this.lcd.sd = random() < 0.5;
      this.lcd.awaiting = this.lcd.sd ? 0xda : 0x72;
    },
    'registers scrambled': (random: Random): void => {
      const below = (limit: number): number => Math.floor(random() * limit);
      const { lcd } = this;
      for (const opcode of Object.keys(lcd.registers)) lcd.registers[Number(opcode)] = below(256);
      lcd.layout = below(8);
      lcd.direction = below(4);
    },
  };
  protected override readonly hasBusWidth = false;
  private readonly options: Us2066Options;

  constructor(address: number, { options, clock }: Hd44780Setup<Us2066Options>, variant: Us2066Variant = {}) {
    super(address, new EmulatedUs2066(options.supplyVolts, variant), clock);
    this.options = options;
  }

  get backlight(): boolean {
    return this.lcd.pixelsLit;
  }

  get brightness(): number {
    return this.lcd.registers[0x81] ?? 0;
  }

  /** Text that is upside down, jumbled, too wide or from another ROM does not count. */
  override get showing(): boolean {
    const { pixelsLit, registers, direction, layout } = this.lcd;
    const { flip, segments, romBank } = this.options;
    return (
      pixelsLit &&
      direction === (flip ? 1 : 2) &&
      layout >> 1 === 0 &&
      registers[0xda] === (segments === '0216aw' ? 0x00 : 0x10) &&
      registers[0x72] === 4 * 'abc'.indexOf(romBank)
    );
  }
}
