import type { SerialLink } from '../../bus/serial/link.js';
import { hex, sameBytes } from '../../bytes.js';
import { sleep } from '../../clock.js';
import { CommandError, type CommandResult } from '../../commands.js';
import type { Dots, PaintCosts, PanelSettings, Position } from '../../driver.js';
import { ModuleDriver, type TextRun } from '../../families/serial-module/driver.js';
import type { Keypad } from '../../keypad.js';
import type { Warnings } from '../../warnings.js';
import { Line, type MatrixOrbitalSetup } from './line.js';
import { featuresOf, type Features } from './options.js';
import { Outputs } from './outputs.js';
import { backlightCommand, command, cursorCommands, LCD2041, levelCommands, TYPES } from './protocol.js';

const REPORT_RELEASES = 1;
const BLANK = 0x20;

export class MatrixOrbitalDriver extends ModuleDriver {
  /** In bytes. */
  readonly costs: PaintCosts = { move: 4, cell: 1 };
  readonly checkMs: number;
  readonly keypad: Keypad;
  readonly warnings: Warnings;
  private readonly line: Line;
  private readonly outputs: Outputs;
  private readonly features: Features;
  /**
   * The commands for the contrast, brightness and colour that the module is taken to have. An Adafruit backpack
   * writes each to its EEPROM, so it gets one only when the setting has changed since the daemon started.
   */
  private levels: number[][] | undefined;
  /** Nothing but a space has gone into the last cell since the display was cleared. */
  private lastCellBlank = false;

  constructor(
    link: SerialLink,
    private readonly setup: MatrixOrbitalSetup,
  ) {
    super(setup.geometry);
    this.features = featuresOf(setup.options);
    // Four tries take half of the two seconds in which a pulled cable must be reported.
    this.checkMs = this.features.answers ? 400 : 1000;
    this.line = new Line(link, setup);
    this.keypad = this.line.keys.keypad;
    this.warnings = this.line.warnings;
    this.outputs = new Outputs(setup.options);
  }

  get disturbed(): boolean {
    return this.line.disturbed;
  }

  async check(): Promise<boolean> {
    this.line.keys.endLongPresses();
    if (this.features.answers) await this.line.confirm();
    return !this.disturbed;
  }

  ping({ backlight }: PanelSettings): Promise<void> {
    return this.line.write(backlightCommand(backlight));
  }

  defineGlyph(slot: number, dots: Dots): Promise<void> {
    return this.line.write(command('glyph', slot, ...dots));
  }

  async identify(): Promise<CommandResult> {
    const { line, features } = this;
    if (features.adafruit) throw new CommandError('not-supported', "Adafruit's backpack answers no queries.");
    if (!features.answers || line.silent) {
      const message = "This command needs the module's reply. Connect its TX pin and set txWired: true.";
      throw new CommandError('not-supported', message);
    }
    const [type, version] = [await line.read('type'), await line.read('version')];
    await line.write(this.modes());
    return { type: hex(type), model: TYPES[type] ?? 'unknown', firmware: hex(version) };
  }

  async storeSettings(): Promise<void> {
    if (!this.features.adafruit)
      throw new CommandError(
        'not-supported',
        'A Matrix Orbital needs nothing stored: it is set up at each start.',
      );
    const { cols, rows } = this.geometry;
    const levels = this.levels?.flat() ?? [];
    await this.line.write([...command('adafruitSize', cols, rows), ...command('scrollOff'), ...levels]);
  }

  protected async start(settings: PanelSettings): Promise<void> {
    const { line, setup } = this;
    this.levels = this.features.adafruit ? (this.levels ?? levelCommands(settings, setup.options)) : [];
    await line.connect();
    await sleep(setup.clock, line.splashLeftMs);
    await line.synchronize();
    await line.write([...this.modes(), ...command('clear')]);
    this.lastCellBlank = true;
  }

  protected async *regain(): AsyncGenerator<number, void> {
    while (this.line.splashLeftMs > 0) yield this.line.splashLeftMs;
    // What ends a failed write is printed, anywhere.
    if (this.line.failed) this.lastCellBlank = false;
    await this.line.synchronize();
    if (!this.mayBeBackpack) await this.line.write(this.modes());
  }

  protected async sendSettings(settings: PanelSettings, previous?: PanelSettings): Promise<void> {
    const levels = levelCommands(settings, this.setup.options);
    const known = previous || this.mayBeBackpack ? this.levels : undefined;
    const isKept = levels.map((bytes, index) => sameBytes(bytes, known?.[index] ?? []));
    const changed = levels.filter((_, index) => !isKept[index]).flat();
    // Until the write has ended, the module may have the old value, the new one or a wrong one.
    this.levels = levels.map((bytes, index) => (isKept[index] ? bytes : []));
    await this.line.write([
      ...(settings.cursor === previous?.cursor ? [] : cursorCommands(settings.cursor)),
      ...changed,
      // A new brightness or colour may light the backlight.
      ...(changed.length > 0 || settings.backlight !== previous?.backlight
        ? backlightCommand(settings.backlight)
        : []),
      ...this.outputs.commands(this.line.type, settings, previous),
    ]);
    this.levels = levels;
  }

  protected sendText(runs: readonly TextRun[]): Promise<void> {
    return this.line.write(
      runs.flatMap((run) => [...command('goTo', run.col + 1, run.row + 1), ...this.sparingLastCell(run)]),
    );
  }

  protected sendCursor(at: Position): Promise<void> {
    return this.sendText([{ ...at, codes: [] }]);
  }

  /** Repair must not wear out the EEPROM of a backpack that was given the wrong dialect. */
  private get mayBeBackpack(): boolean {
    return this.features.adafruit || this.line.silent;
  }

  /** Repair cannot switch a backpack's scrolling off, and a new one scrolls when its last cell is written. */
  private sparingLastCell({ row, col, codes }: TextRun): number[] {
    const { cols, rows } = this.geometry;
    if (row < rows - 1 || col + codes.length < cols) return codes;
    const wasBlank = this.lastCellBlank;
    this.lastCellBlank = codes.at(-1) === BLANK;
    return wasBlank && this.lastCellBlank && this.mayBeBackpack ? codes.slice(0, -1) : codes;
  }

  /** The backpack would print the arguments of these, and write its EEPROM for `scrollOff`. */
  private modes(): number[] {
    if (this.features.adafruit) return [];
    // With Remember on, a Matrix Orbital would store every setting that follows.
    const screen = [...command('remember', 0), ...command('scrollOff'), ...command('wrapOff')];
    if (this.setup.options.keyLayout === 'none' || this.line.type === LCD2041) return screen;
    return [...screen, ...command('keyMode', REPORT_RELEASES), ...command('sendKeys')];
  }
}
