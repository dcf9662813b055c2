import { i2cWireMs } from '../../bus/i2c/bus.js';
import type { I2cLink } from '../../bus/i2c/link.js';
import { chunks, type Bytes } from '../../bytes.js';
import type { PaintCosts, PanelSettings } from '../../driver.js';
import type { Warnings } from '../../warnings.js';
import { Hd44780Driver, type DdramRun } from '../hd44780/driver.js';
import {
  CLEAR,
  displayControl,
  ENTRY_MODE,
  functionSet,
  HOME,
  isSlow,
  REGAIN_STEP,
  setDisplayAddress,
  setGlyphAddress,
} from '../hd44780/instructions.js';
import { examine } from './examine.js';
import { Handshake } from './handshake.js';
import type { Pace } from './pace.js';
import {
  ByVacProtocol,
  instructionMs,
  LCD_COMMAND,
  MAX_DATA_BYTES,
  type ByVacDelay,
  type ByVacSetup,
} from './protocol.js';

const LCD_DATA = 0x02;
const BACKLIGHT = 0x03;
const DISPLAY_ON = 0x05;

/** The LCD half of a BV4208 or BV4218. The firmware passes bytes on to the controller over four lines. */
export class ByVacDriver extends Hd44780Driver {
  readonly port: ByVacProtocol;
  readonly warnings: Warnings;
  /** A client has put the cursor where it is. Painting and repair leave it anywhere, even off the display. */
  cursorPlaced = false;
  protected readonly handshake: Handshake<ByVacDelay>;
  private readonly pace: Pace<ByVacDelay>;

  constructor(
    link: I2cLink,
    private readonly setup: ByVacSetup,
  ) {
    super(setup.geometry, { joinsRows: true });
    this.port = new ByVacProtocol(link, setup);
    this.handshake = new Handshake<ByVacDelay>(setup, link.tally, {
      regain: () => this.setModes(),
      examine: () => examine(this.port),
      repliesRight: async () => !(await this.port.test(this.pace.delays.readMs)).problem,
    });
    ({ pace: this.pace, warnings: this.warnings } = this.handshake);
  }

  get costs(): PaintCosts {
    const { commandMs, characterMs } = this.pace.delays;
    const wireMs = (bytes: number): number => i2cWireMs(bytes, this.port.link.clockHz);
    return { move: wireMs(2) + commandMs + wireMs(1), cell: wireMs(1) - wireMs(0) + characterMs };
  }

  get usesShortDelays(): boolean {
    return this.pace.isShort;
  }

  async init(settings: PanelSettings): Promise<void> {
    this.cursorPlaced = false;
    await this.handshake.start(async () => {
      // The clear follows, so the short delays can be tried on text too.
      await this.instruction(HOME);
      await this.instruction(ENTRY_MODE);
      await this.data(Array<number>(MAX_DATA_BYTES).fill(0x20));
    });
    await this.port.instruction(CLEAR);
    await this.apply(settings);
  }

  async *restore(settings: () => PanelSettings): AsyncGenerator<number, void> {
    this.cursorPlaced = false;
    await this.handshake.review(() => this.instruction(ENTRY_MODE));
    yield 0;
    await this.setModes();
    yield 0;
    await this.apply(settings());
    yield 0;
    // Nothing else undoes a display shift without clearing.
    this.cursorPlaced = false;
    await this.instruction(HOME);
    yield this.pace.isShort ? 0 : this.setup.delays.clearMs;
  }

  check(): Promise<boolean> {
    return this.pace.check(() => this.port.send([LCD_COMMAND, ENTRY_MODE], this.pace.delays.commandMs));
  }

  async apply(settings: PanelSettings, previous?: PanelSettings): Promise<void> {
    const changed = (name: keyof PanelSettings): boolean => settings[name] !== previous?.[name];
    if (changed('power') || changed('cursor')) await this.instruction(displayControl(settings));
    if (changed('power')) await this.port.send([DISPLAY_ON, Number(settings.power)]);
    // The pin takes the inverse of the number sent (section 5.3).
    const pinLow = settings.backlight === this.setup.options.invertBacklight;
    if (changed('backlight')) await this.port.send([BACKLIGHT, Number(pinLow)]);
  }

  async defineGlyph(slot: number, rows: readonly number[]): Promise<void> {
    this.cursorPlaced = false;
    await this.instruction(setGlyphAddress(slot));
    await this.data(rows);
  }

  async writeDdram(runs: readonly DdramRun[]): Promise<void> {
    for (const { address, codes } of runs) {
      this.cursorPlaced = codes.length === 0;
      await this.instruction(setDisplayAddress(address));
      await this.data(codes);
    }
  }

  private async instruction(byte: number): Promise<void> {
    await this.port.send([LCD_COMMAND, byte], instructionMs(byte, this.pace.delays));
    await this.pace.sent(isSlow(byte) ? 'home' : 'instruction');
  }

  private async setModes(): Promise<void> {
    for (const byte of [...REGAIN_STEP, functionSet(this.setup.geometry, 4), ENTRY_MODE]) {
      await this.instruction(byte);
    }
  }

  private async data(bytes: Bytes): Promise<void> {
    for (const chunk of chunks(bytes, MAX_DATA_BYTES)) {
      const { characterMs, commandMs } = this.pace.delays;
      // A proof on a long text says nothing about the time that any command takes, however short.
      const leastMs = this.pace.isShort ? commandMs : 0;
      await this.port.send([LCD_DATA, ...chunk], leastMs + chunk.length * characterMs);
      await this.pace.sent('data');
    }
  }
}
