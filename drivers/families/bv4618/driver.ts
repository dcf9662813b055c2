import type { PaintCosts, PanelSettings } from '../../driver.js';
import type { Keypad } from '../../keypad.js';
import type { Warnings } from '../../warnings.js';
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
import { drawRun, drawUncounted, withoutLastCell } from './drawing.js';
import type { Bv4618Interface } from './interface.js';
import { Bv4618Keypad } from './keypad.js';
import type { Protocol, Request } from './protocol.js';

/** A BV4618 on either interface. Each segment of the geometry is one of the firmware's lines. */
export class Bv4618Driver<P extends Bv4618Interface = Bv4618Interface> extends Hd44780Driver {
  readonly warnings: Warnings;
  readonly keypad: Keypad | undefined;
  readonly checkMs: number | undefined;
  readonly protocol: Protocol;
  /** The board forgets it at every reset, so the set-up sends it again. */
  debounce: number;
  private repairing = false;
  /** A repair, a glyph or the last cell has left the cursor where no client can know it. */
  private cursorAstray = false;

  constructor(
    readonly port: P,
    geometry: DdramLayout,
    private readonly options: { invertBacklight: boolean; debounce: number },
  ) {
    super(geometry, { joinsRows: false });
    this.warnings = port.warnings;
    this.protocol = port.protocol;
    this.debounce = options.debounce;
    this.checkMs = port.checkMs;
    this.keypad = port.readable ? new Bv4618Keypad(port) : undefined;
  }

  get costs(): PaintCosts {
    return this.port.costs;
  }

  get usesShortDelays(): boolean {
    return this.port.usesShortDelays ?? false;
  }

  get disturbed(): boolean {
    return this.port.disturbed ?? false;
  }

  async init(settings: PanelSettings): Promise<void> {
    await this.port.connect();
    await this.port.send([...[...this.setUp(() => settings)].flat(), this.protocol.clear()]);
    this.repairing = this.cursorAstray = false;
  }

  async *restore(settings: () => PanelSettings): AsyncGenerator<number, void> {
    this.repairing = this.cursorAstray = true;
    yield* this.port.regain();
    for (const step of this.setUp(settings)) {
      await this.port.send(step);
      yield step.at(-1)?.busyMs ?? 0;
    }
  }

  redrawn(): Promise<void> {
    this.repairing = false;
    return Promise.resolve();
  }

  check(): Promise<boolean> {
    return this.port.check();
  }

  /** For device commands that work from the cursor. If it is astray, they start at the top left. */
  async findCursor(): Promise<void> {
    if (this.cursorAstray) await this.port.send([this.protocol.home()]);
    this.cursorAstray = false;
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
    this.cursorAstray = true;
    return this.port.send([
      protocol.home(),
      protocol.instruction(setGlyphAddress(slot)),
      ...protocol.glyphRows(rows),
    ]);
  }

  writeDdram(runs: readonly DdramRun[]): Promise<void> {
    this.cursorAstray = this.repairing;
    return this.port.send(runs.flatMap((run) => [...this.draw(run)]));
  }

  private *draw(run: DdramRun): Generator<Request> {
    const stopsScrolling = this.port.firmware.can('stop scrolling');
    const [cells, lastCell] = stopsScrolling ? [run] : withoutLastCell(run, this.geometry);
    if (cells) yield* drawRun(cells, this.geometry, this.protocol);
    if (!lastCell) return;
    this.cursorAstray = true;
    if (stopsScrolling === undefined) yield* drawUncounted(lastCell, this.protocol);
  }

  /** Everything that the LCD and the firmware keep in RAM, in steps that may be interrupted. */
  private *setUp(settings: () => PanelSettings): Generator<Request[]> {
    const { protocol, geometry } = this;
    const { segments } = geometry;
    // Otherwise filling the last cell scrolls the display. Firmware that lacks this ignores it on a serial
    // line, but may print its argument on I2C.
    if (this.port.firmware.can('stop scrolling') ?? !this.port.readable) yield [protocol.scrolling(false)];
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
