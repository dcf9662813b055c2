import type { I2cLink } from '../../bus/i2c/link.js';
import { CommandError } from '../../commands.js';
import type { PanelSettings } from '../../driver.js';
import { ControlByteDriver } from '../../families/control-byte/driver.js';
import type { Hd44780Setup } from '../../families/hd44780/board.js';
import { isFunctionSet } from '../../families/hd44780/commands.js';
import type { HostDelay, Message } from '../../families/hd44780/host-timed-driver.js';
import { functionSet } from '../../families/hd44780/instructions.js';
import {
  BOOSTER_MAX_VOLTS,
  defaultRegisters,
  extendedInstructions,
  ICON_ADDRESSES,
  startsBooster,
  type Registers,
} from './registers.js';

/** The IS bit of Function Set. */
const EXTENDED = 0x01;
/** Function Set for one line of double height. With two lines it is forbidden. */
const DOUBLE_HEIGHT = 0x34;
const TWO_LINES = 0x08;
const FIRST_ICON = 0x40;

export class St7032 extends ControlByteDriver<'followerMs'> {
  private readonly supplyVolts: number;
  private registers: Registers;
  private readonly iconRam = new Uint8Array(ICON_ADDRESSES);
  /** The latest Function Set, which a device command can change until the next `init` or `restore`. */
  private mode: number;

  constructor(link: I2cLink, setup: Hd44780Setup<{ supplyVolts: number }, HostDelay | 'followerMs'>) {
    super(link, { instruction: 0x00, chains: true }, setup);
    this.supplyVolts = setup.options.supplyVolts;
    this.registers = defaultRegisters(this.supplyVolts);
    this.mode = this.usualMode;
  }

  override async instruction(byte: number): Promise<void> {
    if (this.mode & EXTENDED && startsBooster(byte)) this.permitBooster();
    if (isFunctionSet(byte)) {
      if ((byte & ~0x03) === (DOUBLE_HEIGHT | TWO_LINES)) {
        throw new CommandError(
          'invalid-argument',
          'The ST7032 forbids double height with two lines. Use the double-height command.',
        );
      }
      this.mode = byte;
    }
    await super.instruction(byte);
  }

  /** Changes registers of the extended table. `init` and `restore` send the new values too. */
  async tune(changes: Partial<Registers>): Promise<void> {
    if (changes.booster) this.permitBooster();
    const before = extendedInstructions(this.registers);
    this.registers = { ...this.registers, ...changes };
    const instructions = extendedInstructions(this.registers).filter((byte) => !before.includes(byte));
    const settleMs = changes.booster || changes.follower ? this.setup.delays.followerMs : 0;
    await this.sendExtended({ instructions }, settleMs);
    if (changes.icons) await this.sendIcons();
  }

  writeIcons(offset: number, data: readonly number[]): Promise<void> {
    this.iconRam.set(data, offset);
    return this.sendIcons();
  }

  setDoubleHeight(on: boolean): Promise<void> {
    return this.instruction(on ? DOUBLE_HEIGHT : this.usualMode);
  }

  /** Sends instructions of the normal table, even if a raw `instruction` has left it. */
  sendNormal(instructions: readonly number[]): Promise<void> {
    this.mode &= ~EXTENDED;
    return this.send([{ instructions: [this.mode, ...instructions] }]);
  }

  protected async start(settings: PanelSettings): Promise<void> {
    await this.sendRegisters(settings, this.setup.delays.followerMs);
    if (this.registers.icons) await this.sendIcons();
  }

  protected async *recover(settings: () => PanelSettings): AsyncGenerator<number, void> {
    await this.sendRegisters(settings(), 0);
    // After a power dip the follower has only now started, and the display must not come on before it.
    yield this.setup.delays.followerMs;
    if (this.registers.icons) await this.sendIcons();
  }

  protected async applyOwn({ contrast }: PanelSettings): Promise<void> {
    if (contrast !== undefined && contrast !== this.registers.contrast) await this.tune({ contrast });
  }

  private get usualMode(): number {
    return functionSet(this.setup.geometry, 8);
  }

  private async sendRegisters({ contrast }: PanelSettings, settleMs: number): Promise<void> {
    this.registers.contrast = contrast ?? this.registers.contrast;
    await this.instruction(this.usualMode);
    await this.sendExtended({ instructions: extendedInstructions(this.registers) }, settleMs);
  }

  private async sendIcons(): Promise<void> {
    await this.sendExtended({ instructions: [FIRST_ICON], data: this.iconRam }, 0);
    await this.send([this.cursorBack()]);
  }

  /** Ends in the normal table, where the same bytes address glyphs. */
  private async sendExtended(message: Message, busyMs: number): Promise<void> {
    await this.send([{ instructions: [this.mode | EXTENDED] }, message], busyMs);
    await this.sendNormal([]);
  }

  private permitBooster(): void {
    if (this.supplyVolts <= BOOSTER_MAX_VOLTS) return;
    throw new CommandError(
      'invalid-argument',
      `The booster must stay off above ${BOOSTER_MAX_VOLTS} V, and supplyVolts is ${this.supplyVolts}. ` +
        'If the module has a lower supply, correct that setting.',
    );
  }
}
