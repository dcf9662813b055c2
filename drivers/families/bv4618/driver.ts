import { chunks } from '../../bytes.js';
import type { PaintCosts, PanelSettings } from '../../driver.js';
import type { Keypad } from '../../keypad.js';
import { Hd44780Driver, type DdramRun } from '../hd44780/driver.js';
import type { DdramLayout } from '../hd44780/geometry.js';
import {
  displayControl,
  ENTRY_MODE,
  functionSet,
  HOME,
  REGAIN_STEP,
  setDisplayAddress,
  setGlyphAddress,
} from '../hd44780/instructions.js';
import type { Bv4618Interface } from './interface.js';
import { Bv4618Keypad } from './keypad.js';
import { ESC, RESERVED_CODES, type Protocol, type Request } from './protocol.js';

/** The longest text that is known to work in one I2C transfer. */
export const TEXT_CHUNK = 32;

/** Codes 8 to 15 show the same glyphs as 0 to 7; ESC has no stand-in but a question mark. */
function printable(code: number): number {
  if (!RESERVED_CODES.includes(code)) return code;
  return code === ESC ? 0x3f : code & 7;
}

/** A BV4618 on either interface. Each segment of the geometry is one of the firmware's lines. */
export class Bv4618Driver<P extends Bv4618Interface = Bv4618Interface> extends Hd44780Driver {
  readonly costs: PaintCosts;
  readonly keypad: Keypad | undefined;
  readonly check: (() => Promise<boolean>) | undefined;
  readonly checkMs: number | undefined;
  readonly protocol: Protocol;
  /** The board forgets it at every reset, so the set-up sends it again. */
  debounce: number;

  constructor(
    readonly port: P,
    geometry: DdramLayout,
    private readonly options: { invertBacklight: boolean; debounce: number },
  ) {
    super(geometry, { joinsRows: false });
    this.costs = port.costs;
    this.protocol = port.protocol;
    this.debounce = options.debounce;
    this.check = port.check?.bind(port);
    this.checkMs = port.checkMs;
    this.keypad = port.readable ? new Bv4618Keypad(port) : undefined;
  }

  get disturbed(): boolean {
    return this.port.disturbed ?? false;
  }

  async init(settings: PanelSettings): Promise<void> {
    await this.port.connect();
    await this.port.send([...[...this.setUp(() => settings)].flat(), this.protocol.clear()]);
  }

  async *restore(settings: () => PanelSettings): AsyncGenerator<number, void> {
    yield* this.port.regain();
    for (const step of this.setUp(settings)) {
      await this.port.send(step);
      yield step.at(-1)?.busyMs ?? 0;
    }
  }

  apply(settings: PanelSettings, previous: PanelSettings): Promise<void> {
    const control = displayControl(settings);
    return this.port.send([
      ...(control === displayControl(previous) ? [] : [this.protocol.instruction(control)]),
      ...(settings.backlight === previous.backlight ? [] : [this.backlight(settings)]),
    ]);
  }

  /** Home comes first, because the firmware may count the rows as columns and wrap in mid-glyph. */
  defineGlyph(slot: number, rows: readonly number[]): Promise<void> {
    const { protocol } = this;
    return this.port.send([
      protocol.home(),
      protocol.instruction(setGlyphAddress(slot)),
      protocol.glyphRows(rows),
    ]);
  }

  writeDdram(runs: readonly DdramRun[]): Promise<void> {
    return this.port.send(runs.flatMap((run) => [...this.draw(run)]));
  }

  /** Positions the cursor on every line that the run touches, so that nothing depends on wrapping. */
  private *draw({ address, codes }: DdramRun): Generator<Request> {
    for (const [line, segment] of this.geometry.segments.entries()) {
      const from = Math.max(address, segment.address);
      const to = Math.min(address + Math.max(codes.length, 1), segment.address + segment.length);
      if (from >= to) continue;
      yield this.protocol.moveTo(line, from - segment.address);
      const text = Array.from(codes.subarray(from - address, to - address), printable);
      for (const chunk of chunks(text, TEXT_CHUNK)) yield this.protocol.text(chunk);
    }
  }

  /** Everything that the LCD and the firmware keep in RAM, in steps that may be interrupted. */
  private *setUp(settings: () => PanelSettings): Generator<Request[]> {
    const { protocol, geometry } = this;
    const { segments } = geometry;
    // Otherwise filling the last cell scrolls the glass.
    yield [protocol.scrolling(false)];
    // Back to back, since a paint in between would put a controller that is out of step somewhere else.
    yield REGAIN_STEP.map((byte) => protocol.instruction(byte));
    yield [protocol.instruction(functionSet(geometry, 4))];
    yield [protocol.instruction(ENTRY_MODE)];
    // Nothing else undoes a display shift without a clear.
    yield [protocol.instruction(HOME)];
    const lineLength = geometry.split ? geometry.cols / 2 : geometry.cols;
    for (const request of protocol.size(segments.length, lineLength)) yield [request];
    for (const [line, { address }] of segments.entries()) {
      yield [protocol.lineStart(line, setDisplayAddress(address))];
    }
    yield [protocol.instruction(displayControl(settings()))];
    yield [this.backlight(settings())];
    yield [protocol.debounce(this.debounce)];
  }

  private backlight({ backlight }: PanelSettings): Request {
    return this.protocol.backlight(backlight !== this.options.invertBacklight);
  }
}
