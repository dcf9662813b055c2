import { BusError } from '../../bus/error.js';
import { i2cWireMs } from '../../bus/i2c/bus.js';
import type { I2cLink } from '../../bus/i2c/link.js';
import { chunks, type Bytes } from '../../bytes.js';
import type { PaintCosts, PanelSettings } from '../../driver.js';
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
import { ByVacProtocol, MAX_DATA_BYTES, READ_CURE, type ByVacSetup } from './protocol.js';

const LCD_COMMAND = 0x01;
const LCD_DATA = 0x02;
const BACKLIGHT = 0x03;
const DISPLAY_ON = 0x05;

/** The LCD half of a BV4208 or BV4218. The firmware passes bytes on to the controller over four lines. */
export class ByVacDriver extends Hd44780Driver {
  readonly port: ByVacProtocol;
  readonly costs: PaintCosts;

  constructor(
    link: I2cLink,
    private readonly setup: ByVacSetup,
  ) {
    super(setup.geometry, { joinsRows: true });
    this.port = new ByVacProtocol(link, setup);
    const wireMs = (bytes: number): number => i2cWireMs(bytes, link.clockHz);
    this.costs = {
      move: wireMs(2) + setup.delays.commandMs + wireMs(1),
      cell: wireMs(1) - wireMs(0) + setup.delays.characterMs,
    };
  }

  async init(settings: PanelSettings): Promise<void> {
    const { problem } = await this.port.test();
    if (problem) {
      throw new BusError('bad-answer', problem, `Check that it is a BV4208 or a BV4218. ${READ_CURE}`);
    }
    await this.setModes();
    await this.instruction(CLEAR);
    await this.apply(settings);
  }

  async *restore(settings: () => PanelSettings): AsyncGenerator<number, void> {
    await this.setModes();
    yield 0;
    await this.apply(settings());
    yield 0;
    // Nothing else undoes a display shift without clearing.
    await this.instruction(HOME);
    yield this.setup.delays.clearMs;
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
    await this.instruction(setGlyphAddress(slot));
    await this.data(rows);
  }

  async writeDdram(runs: readonly DdramRun[]): Promise<void> {
    for (const { address, codes } of runs) {
      await this.instruction(setDisplayAddress(address));
      await this.data(codes);
    }
  }

  instruction(byte: number): Promise<void> {
    return this.port.send([LCD_COMMAND, byte], this.instructionMs(byte));
  }

  instructionMs(byte: number): number {
    return isSlow(byte) ? this.setup.delays.clearMs : this.setup.delays.commandMs;
  }

  private async setModes(): Promise<void> {
    for (const byte of [...REGAIN_STEP, functionSet(this.setup.geometry, 4), ENTRY_MODE]) {
      await this.instruction(byte);
    }
  }

  private async data(bytes: Bytes): Promise<void> {
    for (const chunk of chunks(bytes, MAX_DATA_BYTES)) {
      await this.port.send([LCD_DATA, ...chunk], chunk.length * this.setup.delays.characterMs);
    }
  }
}
