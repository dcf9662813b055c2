import type { Emulator } from '../../emulator.js';
import { EmulatedController, type ControllerVariant } from '../hd44780/emulated-controller.js';
import type { ControllerOption } from './board.js';

export interface NibbleVariant extends ControllerVariant {
  /** A WS0010 that stays in step through a Function Set for 8 bits. */
  keepsStep?: boolean;
}

/**
 * A WS0010 on four data lines. Its users report that the HD44780's start leaves it a nibble out of step, but not
 * why. Here that is what happens when it goes back to 4-bit mode after a Function Set for 8 bits.
 */
class EmulatedWs0010 extends EmulatedController {
  graphic = false;
  supplyOn = false;
  protected override times = { shortMs: 0.037, longMs: 6.2 };
  private zeros = 0;
  private losesStep = false;

  constructor(private readonly variant: NibbleVariant) {
    super(variant);
  }

  override get pixelsLit(): boolean {
    return this.displayOn && this.supplyOn && !this.graphic;
  }

  override powerOn(): void {
    super.powerOn();
    this.graphic = this.supplyOn = this.losesStep = false;
    this.zeros = 0;
  }

  /** After five nibbles of 0, the next is taken for the lower half of a byte. */
  override pulse(rs: boolean, nibble: number, atMs?: number): void {
    super.pulse(rs, nibble, atMs);
    this.zeros = !rs && nibble === 0 ? this.zeros + 1 : 0;
    if (this.zeros < 5) return;
    this.losesStep = false;
    if (!this.eightBit) this.pendingNibble = 0;
  }

  protected override execute(byte: number): void {
    if ((byte & 0xf3) === 0x13) {
      this.graphic = (byte & 0x08) !== 0;
      this.supplyOn = (byte & 0x04) !== 0;
      return;
    }
    super.execute(byte);
    if (byte >> 5 !== 1) return;
    if (this.losesStep && !this.eightBit) this.pendingNibble = byte >> 4;
    this.losesStep = this.eightBit && !this.variant.keepsStep;
  }
}

export function controllerFor({ controller }: ControllerOption, variant: NibbleVariant): EmulatedController {
  return controller === 'ws0010' ? new EmulatedWs0010(variant) : new EmulatedController(variant);
}

/** What can befall a controller that has four data lines. */
export function nibbleFaults(lcd: EmulatedController): Emulator['faults'] {
  return {
    'lost nibble': (random): void => {
      lcd.pulse(random() < 0.5, Math.floor(random() * 16));
    },
    '8-bit mode': (): void => {
      lcd.eightBit = true;
      lcd.pendingNibble = undefined;
    },
    ...(lcd instanceof EmulatedWs0010 && {
      'graphic mode, or the supply off': (random): void => {
        lcd.write(false, random() < 0.5 ? 0x1f : 0x13);
      },
    }),
  };
}
