import type { Clock } from '../../clock.js';
import type { Emulator } from '../../emulator.js';
import { HostTimedEmulator } from '../hd44780/host-timed-emulator.js';
import type { ControllerOption } from './board.js';
import { controllerFor, nibbleFaults, type NibbleVariant } from './emulated-controllers.js';
import type { BackpackOptions } from './pins.js';

/** The signal on each port bit, from bit 0 up. `/led` lights the backlight when low. */
export type Wiring = readonly string[];

const DATA_LINES = ['d4', 'd5', 'd6', 'd7'];

/** The board that these settings describe. */
export function wiringFor<Preset extends string>(
  presets: Record<Preset, string>,
  { pins, invertBacklight }: BackpackOptions<Preset>,
): Wiring {
  const signals = Array.from({ length: 8 }, (_, bit) =>
    typeof pins === 'string'
      ? presets[pins].split(' ')[bit]
      : Object.entries(pins).find(([, wired]) => wired === bit)?.[0],
  );
  return signals.map((signal = '-') => {
    if (signal !== '/led' && signal !== 'led' && signal !== 'backlight') return signal;
    return (signal === '/led') === invertBacklight ? 'led' : '/led';
  });
}

/** An HD44780 whose RS, RW, E and D4 to D7 hang on an 8-bit port. */
export abstract class ExpanderEmulator extends HostTimedEmulator {
  /** Some backpacks ground the LCD's RW, so that an attempt to read writes. */
  rwTiedLow = false;
  /** The levels on the port's pins. */
  protected levels = 0;
  protected readonly portFaults: Emulator['faults'] = {
    ...nibbleFaults(this.lcd),
    'expander reset': () => {
      this.resetExpander();
    },
  };

  constructor(
    address: number,
    private readonly wiring: Wiring,
    clock: Clock,
    options: ControllerOption,
    variant: NibbleVariant,
  ) {
    super(address, controllerFor(options, variant), clock);
  }

  override powerCycle(): void {
    this.resetExpander();
    super.powerCycle();
  }

  protected abstract resetExpander(): void;

  protected mask(signal: string): number {
    const bit = this.wiring.indexOf(signal);
    return bit < 0 ? 0 : 1 << bit;
  }

  /** `driven` has a bit for each pin that is an output. A backlight with no pin is always lit. */
  protected isLit(driven: number): boolean {
    if (this.lcd.pixelsLit !== undefined) return this.lcd.pixelsLit;
    const pin = this.mask('led') | this.mask('/led');
    return pin === 0 || ((this.levels ^ this.mask('/led')) & pin & driven) !== 0;
  }

  /** The pins change together at `atMs`. */
  protected drive(levels: number, atMs: number): void {
    const before = this.levels;
    this.levels = levels;
    if (!((before ^ levels) & this.mask('e'))) return;
    if (before & this.mask('e')) {
      this.strobe(before, atMs);
    } else if ((before ^ levels) & this.mask('rs') || this.reading(before) !== this.reading(levels)) {
      this.lcd.report('RS or RW changed as E rose');
    } else if (this.reading(levels) && this.nibbleOn(levels) !== 0x0f) {
      this.lcd.report('the port held a data line low while the LCD drove it');
    }
  }

  /** The pins, with the data lines that the LCD pulls low while it is being read. */
  protected sense(atMs: number): number {
    if (!(this.levels & this.mask('e')) || !this.reading(this.levels)) return this.levels;
    const { lcd } = this;
    const status = (atMs < lcd.busyUntilMs ? 0x80 : 0) | lcd.address;
    const stored = (lcd.inCgram ? lcd.cgram : lcd.ddram)[lcd.address] ?? 0;
    const byte = this.levels & this.mask('rs') ? stored : status;
    const nibble = lcd.pendingNibble === undefined ? byte >> 4 : byte;
    return DATA_LINES.reduce(
      (pins, line, n) => ((nibble >> n) & 1 ? pins : pins & ~this.mask(line)),
      this.levels,
    );
  }

  /** E falls. Reads and writes share the flip-flop that tells a byte's two halves apart. */
  private strobe(levels: number, atMs: number): void {
    const { lcd } = this;
    const rs = (levels & this.mask('rs')) !== 0;
    if (!this.reading(levels)) {
      lcd.pulse(rs, this.nibbleOn(levels), atMs);
    } else if (!lcd.eightBit && lcd.pendingNibble === undefined) {
      lcd.pendingNibble = this.nibbleOn(levels);
    } else {
      lcd.pendingNibble = undefined;
      if (rs) lcd.readData();
    }
  }

  private reading(levels: number): boolean {
    return !this.rwTiedLow && (levels & this.mask('rw')) !== 0;
  }

  private nibbleOn(levels: number): number {
    return DATA_LINES.reduce((nibble, line, n) => (levels & this.mask(line) ? nibble | (1 << n) : nibble), 0);
  }
}
