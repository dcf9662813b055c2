import type { Random } from '../../emulator.js';
import { ControlByteEmulator } from '../../families/control-byte/emulator.js';
import type { Hd44780Setup } from '../../families/hd44780/board.js';
import { EmulatedController, type ControllerVariant } from '../../families/hd44780/emulated-controller.js';

const FOLLOWER_SETTLES_MS = 200;
const HIGHEST_BOOSTED_SUPPLY = 3.5;

/** Under the datasheet's names for the bits. */
const AFTER_RESET = { IS: 0, DH: 0, BS: 0, F: 4, C: 32, Ion: 0, Bon: 0, Fon: 0, Rab: 2 };

export interface St7032Variant extends ControllerVariant {
  /** The module's maker has given it so many glyphs. The other codes below 16 are then in its ROM. */
  glyphs?: number;
}

/** An HD44780 with a second instruction table, icon RAM and its own supply for the glass. */
class St7032Controller extends EmulatedController {
  bits = { ...AFTER_RESET };
  readonly iconRam = new Uint8Array(16);
  /** At 380 kHz. */
  protected override times = { shortMs: 0.0263, longMs: 1.08 };
  private iconAddress: number | undefined;
  private settledAtMs = -Infinity;

  constructor(
    private readonly supplyVolts: number,
    private readonly variant: St7032Variant,
  ) {
    super(variant);
  }

  /** The glass needs the follower, and on a low supply the booster too. */
  get driven(): boolean {
    return this.bits.Fon === 1 && (this.bits.Bon === 1 || this.supplyVolts > HIGHEST_BOOSTED_SUPPLY);
  }

  override powerOn(): void {
    super.powerOn();
    this.bits = { ...AFTER_RESET };
    // Undefined at power-up.
    this.iconRam.fill(0x15);
    this.iconAddress = undefined;
  }

  override visibleCells(geometry: { cols: number; rows: number; split: boolean }): (number | number[])[][] {
    const { glyphs = 16 } = this.variant;
    return this.visibleCodes(geometry).map((codes) =>
      codes.map((code) => (code < glyphs ? this.glyph(code) : code)),
    );
  }

  override write(rs: boolean, byte: number, atMs?: number): void {
    const before = { follower: this.bits.Fon, displayOn: this.displayOn };
    super.write(rs, byte, atMs);
    if (atMs === undefined) return;
    if (this.bits.Fon > before.follower) this.settledAtMs = atMs + FOLLOWER_SETTLES_MS;
    if (this.displayOn && !before.displayOn && atMs < this.settledAtMs) {
      this.report('the display was turned on before the follower had settled');
    }
  }

  protected override execute(byte: number): void {
    const group = byte >> 4;
    if (group === 2 || group === 3) {
      Object.assign(this.bits, { DH: (byte >> 2) & 1, IS: byte & 1 });
      if ((byte & 0x0c) === 0x0c) this.report('double height with two lines is forbidden');
    } else if (this.bits.IS && group >= 1 && group <= 7) {
      this.executeExtended(group, byte & 0x0f);
      return;
    }
    if (group >= 4 || byte < 4) this.iconAddress = undefined;
    super.execute(byte);
  }

  protected override store(byte: number): void {
    if (this.iconAddress === undefined) {
      super.store(byte);
      return;
    }
    this.iconRam[this.iconAddress] = byte & 0x1f;
    this.iconAddress = (this.iconAddress + (this.increment ? 1 : -1)) & 0x0f;
  }

  private executeExtended(group: number, low: number): void {
    const { bits } = this;
    if (group === 1) Object.assign(bits, { BS: low >> 3, F: low & 7 });
    if (group === 4) this.iconAddress = low;
    if (group === 6) Object.assign(bits, { Fon: low >> 3, Rab: low & 7 });
    if (group === 7) bits.C = (bits.C & 0x30) | low;
    if (group !== 5) return;
    Object.assign(bits, { Ion: low >> 3, Bon: (low >> 2) & 1, C: ((low & 3) << 4) | (bits.C & 0x0f) });
    if (bits.Bon && this.supplyVolts > HIGHEST_BOOSTED_SUPPLY) {
      this.report(`the booster was turned on at ${this.supplyVolts} V`);
    }
  }
}

export class St7032Emulator extends ControlByteEmulator<St7032Controller> {
  readonly backlight = true;
  readonly faults = {
    'extended table selected': (): void => {
      this.lcd.bits.IS = 1;
    },
    'double height': (): void => {
      this.lcd.write(false, 0x34);
    },
    'drive voltage altered': (random: Random): void => {
      const below = (limit: number): number => Math.floor(random() * limit);
      Object.assign(this.lcd.bits, { C: below(64), Bon: 0, Fon: below(2), Rab: below(8), BS: below(2) });
    },
    'scrambled icons': (random: Random): void => {
      this.lcd.bits.Ion = 1;
      this.lcd.iconRam.set(this.lcd.iconRam.map(() => random() * 32));
    },
  };

  constructor(
    address: number,
    { options, clock }: Hd44780Setup<{ supplyVolts: number }>,
    variant: St7032Variant = {},
  ) {
    super(address, new St7032Controller(options.supplyVolts, variant), clock);
  }

  override get showing(): boolean {
    return this.lcd.displayOn && this.lcd.driven;
  }

  get contrast(): number {
    return this.lcd.bits.C;
  }
}
