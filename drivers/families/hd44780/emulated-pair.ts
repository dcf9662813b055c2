import type { Geometry, Position } from '../../driver.js';
import type { EmulatedGlass, Emulator, Random } from '../../emulator.js';
import type { EmulatedController } from './emulated-controller.js';

const halfOf = ({ cols }: Geometry): Geometry & { split: boolean } => ({ cols, rows: 2, split: false });

/** The glass of a 40x4. Its two controllers keep one list of violations and one set of counts. */
class PairedGlass implements EmulatedGlass {
  readonly violations: string[];
  readonly counts: EmulatedController['counts'];

  constructor(readonly controllers: readonly [EmulatedController, EmulatedController]) {
    const [upper, lower] = controllers;
    this.violations = lower.violations = upper.violations;
    this.counts = lower.counts = upper.counts;
  }

  get cursorOn(): boolean {
    return this.controllers.some(({ cursorOn }) => cursorOn);
  }

  get blinkOn(): boolean {
    return this.controllers.some(({ blinkOn }) => blinkOn);
  }

  /** Undefined too if both controllers show one. */
  cursorAt(): Position | undefined {
    const [shown, other] = this.controllers.filter(({ cursorOn, blinkOn }) => cursorOn || blinkOn);
    if (!shown || other || shown.inCgram) return undefined;
    return { row: 2 * this.controllers.indexOf(shown) + (shown.address >> 6), col: shown.address & 0x3f };
  }

  powerOn(): void {
    for (const controller of this.controllers) controller.powerOn();
  }

  visibleCodes(geometry: Geometry): number[][] {
    return this.controllers.flatMap((controller) => controller.visibleCodes(halfOf(geometry)));
  }

  visibleCells(geometry: Geometry): (number | number[])[][] {
    return this.controllers.flatMap((controller) => controller.visibleCells(halfOf(geometry)));
  }
}

/** A 40x4, as two emulated boards with a 40x2 each: first the upper, then the lower. */
export class EmulatedPair<Half extends Emulator & { lcd: EmulatedController }> implements Emulator {
  readonly eepromWrites = 0;
  readonly halves: readonly [Half, Half];
  readonly lcd: PairedGlass;
  /** Each strikes one half, or both. */
  readonly faults: Record<string, (random: Random) => void> = {};

  constructor(upper: Half, lower: Half) {
    this.halves = [upper, lower];
    this.lcd = new PairedGlass([upper.lcd, lower.lcd]);
    const add = (name: string, fault: (half: Half, random: Random) => void): void => {
      this.faults[name] = (random): void => {
        const spared = this.halves[Math.floor(random() * 3)];
        for (const half of this.halves) if (half !== spared) fault(half, random);
      };
    };
    for (const name of Object.keys(upper.faults)) add(name, (half, random) => half.faults[name]?.(random));
    add('panel power dip', ({ lcd }) => {
      lcd.powerOn();
    });
    add('random instructions and data', ({ lcd }, random) => {
      for (let left = 20; left > 0; left--) lcd.write(random() < 0.7, Math.floor(random() * 256));
    });
  }

  get backlight(): boolean {
    return this.halves.every(({ backlight }) => backlight);
  }

  get showing(): boolean {
    return this.halves.every(({ showing }) => showing);
  }

  powerCycle(): void {
    for (const half of this.halves) half.powerCycle();
  }
}
