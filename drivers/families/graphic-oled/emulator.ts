import type { Setup } from '../../board.js';
import { hex } from '../../bytes.js';
import type { I2cEmulator, Random } from '../../emulator.js';
import type { OledOptions } from './board.js';
import type { EmulatedOledController } from './emulated-controller.js';
import { EmulatedOledGlass } from './emulated-glass.js';

const CO = 0x80;
const DC = 0x40;

function below(random: Random, limit: number): number {
  return Math.floor(random() * limit);
}

/** An OLED module on I2C. The board gets its power as it is created. */
export abstract class OledEmulator<Controller extends EmulatedOledController> implements I2cEmulator {
  readonly eepromWrites = 0;
  readonly lcd: EmulatedOledGlass;
  readonly faults: Record<string, (random: Random) => void> = {
    'scrambled pixels': (random) => {
      const { ram } = this.controller;
      for (let n = 1 + below(random, 200); n > 0; n--) ram[below(random, ram.length)] = below(random, 256);
    },
    'switched off or on': this.stray((random) => [0xae + below(random, 2)]),
    'inverted or all lit': this.stray((random) => [0xa5 + 2 * below(random, 2)]),
    mirrored: this.stray((random) => [0xa0 + below(random, 2), 0xc0 + 8 * below(random, 2)]),
    shifted: this.stray((random) => [0x40 + below(random, 64), 0xd3, below(random, 64)]),
    'rows altered': this.stray((random) => [0xa8, 15 + below(random, 49), 0xda, 2 + 16 * below(random, 4)]),
    'contrast altered': this.stray((random) => [0x81, below(random, 256)]),
    'half a command': this.stray((random) => [[0x81, 0xa8, 0xd3, 0xda][below(random, 4)] ?? 0]),
  };
  /** The D/C bit of the latest control byte. */
  protected isData = false;

  constructor(
    private readonly address: number,
    readonly controller: Controller,
    { geometry, options }: Setup<OledOptions>,
  ) {
    this.lcd = new EmulatedOledGlass(controller, geometry, options.flip);
    controller.powerOn();
  }

  get showing(): boolean {
    return this.controller.registers.on && this.controller.pumping;
  }

  /** The pixels are the light. */
  get backlight(): boolean {
    return this.showing;
  }

  get brightness(): number {
    return this.controller.registers.contrast;
  }

  answers(address: number): boolean {
    return address === this.address;
  }

  powerCycle(): void {
    this.controller.powerOn();
  }

  write(_address: number, bytes: Uint8Array): void {
    let control: number | undefined;
    for (const byte of bytes) {
      if (control === undefined) {
        control = byte;
        this.isData = (byte & DC) !== 0;
        if (byte & ~(CO | DC)) this.controller.report(`${hex(byte)} is not a control byte`);
        continue;
      }
      if (this.isData) {
        this.lcd.countData();
        this.controller.data(byte);
      } else this.controller.command(byte);
      if (control & CO) control = undefined;
    }
    this.controller.endTransfer();
  }

  abstract read(address: number, length: number): Uint8Array;

  /** A fault in which noise passes for these command bytes. */
  protected stray(bytes: (random: Random) => number[]): (random: Random) => void {
    return (random) => {
      for (const byte of bytes(random)) this.controller.command(byte);
    };
  }
}
