import type { SerialLink } from '../../bus/serial/link.js';
import { hex } from '../../bytes.js';
import { sleep } from '../../clock.js';
import { CommandError } from '../../commands.js';
import type { Dots, PaintCosts, PanelSettings, Position } from '../../driver.js';
import { ModuleDriver, scale, type TextRun } from '../../families/serial-module/driver.js';
import type { PushedKeypad } from '../../families/serial-module/keypad.js';
import type { Warnings } from '../../warnings.js';
import { Line, PING, type CrystalfontzSetup } from './line.js';
import { MODEL_NUMBERS, MODELS, type ModelFacts } from './models.js';

const CODE = {
  version: 0x01,
  restart: 0x05,
  clear: 0x06,
  firstRow: 0x07,
  glyph: 0x09,
  cursorAt: 0x0b,
  cursorStyle: 0x0c,
  contrast: 0x0d,
  backlight: 0x0e,
  keyReports: 0x17,
  readKeys: 0x18,
  text: 0x1f,
  output: 0x22,
};
/** Other data with this code resets the host, or switches it off. */
const RESTART_MODULE = [0x08, 0x12, 0x63];
const CURSOR_STYLES = { off: 0, blink: 1, underline: 2 };

const levelOf = ({ backlight, brightness = 100 }: PanelSettings): number => (backlight ? brightness : 0);

export class CrystalfontzDriver extends ModuleDriver {
  /** In bytes: a packet has six beside its text, and its reply four. */
  readonly costs: PaintCosts = { move: 10, cell: 1 };
  /** Four tries take most of the two seconds in which a pulled cable must be reported. */
  readonly checkMs = 400;
  readonly keypad: PushedKeypad;
  readonly warnings: Warnings;
  private readonly line: Line;
  private readonly model: ModelFacts;
  /** An old 633 takes only whole rows. */
  private wholeRows = false;
  /** It has been asked for its model since it was started. */
  private identified = false;

  constructor(
    private readonly link: SerialLink,
    private readonly setup: CrystalfontzSetup,
  ) {
    super(setup.geometry);
    this.model = MODELS[setup.options.model];
    this.line = new Line(link, setup);
    this.keypad = this.line.keypad;
    this.warnings = this.line.warnings;
  }

  get disturbed(): boolean {
    return this.line.disturbed;
  }

  /** While a key is down it asks for the keys, so that one whose release was lost does not go on repeating. */
  async check(): Promise<boolean> {
    const held = [...this.keypad.down];
    const [mask = 0] = (await this.line.request(held.length > 0 ? CODE.readKeys : PING)) ?? [];
    const isUp = (code: number): boolean => ((mask >> this.model.keyCodes.indexOf(code)) & 1) === 0;
    for (const code of held.filter(isUp)) this.keypad.endPress(code);
    return !this.disturbed;
  }

  async ping(): Promise<void> {
    await this.command(PING);
  }

  async defineGlyph(slot: number, dots: Dots): Promise<void> {
    await this.command(CODE.glyph, [slot, ...dots]);
  }

  /** Such as `CFA835:h1.0,f0.6`. Only the first six characters have the same form on every model. */
  async identify(): Promise<{ model: string; version: string }> {
    const version = String.fromCharCode(...(await this.proved(CODE.version)));
    return { model: version.slice(0, 6), version };
  }

  async reset(): Promise<void> {
    await this.proved(CODE.restart, RESTART_MODULE);
    this.line.expectRestart();
    await sleep(this.setup.clock, this.setup.delays.resetMs);
  }

  protected async start(): Promise<void> {
    await this.line.connect();
    await this.line.synchronize();
    this.warnings.withdraw('refusal');
    await this.checkModel();
    this.line.disturbed = this.wholeRows = false;
    await this.askForKeyReports();
    await this.command(CODE.clear);
  }

  protected async *regain(): AsyncGenerator<number, void> {
    await this.line.synchronize();
    if (!this.identified) await this.checkModel();
    await this.askForKeyReports();
    this.line.disturbed = false;
    yield 0;
  }

  protected async sendSettings(settings: PanelSettings, previous?: PanelSettings): Promise<void> {
    const { cursor, contrast, outputs = [] } = settings;
    if (cursor !== previous?.cursor) await this.command(CODE.cursorStyle, [CURSOR_STYLES[cursor]]);
    if (contrast !== undefined && contrast !== previous?.contrast)
      await this.command(CODE.contrast, [scale(contrast, 63, this.model.contrast.top)]);
    if (!previous || levelOf(settings) !== levelOf(previous))
      await this.command(CODE.backlight, [levelOf(settings)]);
    for (const [number, index] of this.model.leds.entries()) {
      const on = outputs[number] ?? false;
      // A module that refuses its LEDs can still show text.
      if (on !== previous?.outputs?.[number]) await this.line.request(CODE.output, [index, on ? 100 : 0]);
    }
  }

  protected async sendText(runs: readonly TextRun[]): Promise<void> {
    for (const { row, col, codes } of runs) {
      if (this.model.cols !== 16) {
        await this.command(CODE.text, [col, row, ...codes]);
        continue;
      }
      const wholeRows = this.wholeRows || (this.line.silent && this.setup.options.model === 633);
      if (!wholeRows && (await this.line.request(CODE.text, [col, row, ...codes]))) continue;
      this.wholeRows = true;
      await this.command(CODE.firstRow + row, this.shownRow(row));
    }
  }

  protected async sendCursor({ row, col }: Position): Promise<void> {
    await this.command(CODE.cursorAt, [col, row]);
  }

  /** They are on unless someone has stored otherwise, so a refusal is no reason to stop. */
  private async askForKeyReports(): Promise<void> {
    const all = 2 ** this.model.keyCodes.length - 1;
    await this.line.request(CODE.keyReports, [all, all]);
  }

  private async checkModel(): Promise<void> {
    const { model } = this.setup.options;
    const name = String.fromCharCode(...((await this.line.request(CODE.version)) ?? [])).slice(0, 6);
    this.identified = !this.line.silent;
    const found = MODEL_NUMBERS.find((number) => name === `CFA${number}`) ?? model;
    const { cols, rows } = MODELS[found];
    if (cols === this.model.cols && rows === this.model.rows) {
      this.warnings.withdraw('model');
      return;
    }
    const cure = `Set model to ${found} and size to ${cols}x${rows}.`;
    this.warnings.raise(
      'model',
      `The module on ${this.link.device} is a ${name}, not a CFA${model}. ${cure}`,
    );
  }

  /** A module that refuses one command can still obey the others. */
  private async command(code: number, data?: number[]): Promise<void> {
    if (!(await this.line.request(code, data))) this.warnings.raise('refusal', this.refusal(code));
  }

  /** For a device command, which has succeeded only if the module says so. */
  private async proved(code: number, data?: number[]): Promise<number[]> {
    if (this.line.silent) {
      throw new CommandError(
        'not-supported',
        "This command needs the module's reply. Connect its TX pin, and check model.",
      );
    }
    const reply = await this.line.request(code, data);
    if (!reply) throw new CommandError('not-supported', this.refusal(code));
    return reply;
  }

  private refusal(code: number): string {
    return `The module on ${this.link.device} refuses command ${hex(code)}. Check that model is the number on the module.`;
  }
}
