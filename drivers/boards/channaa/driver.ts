import { i2cWireMs } from '../../bus/i2c/bus.js';
import type { I2cLink } from '../../bus/i2c/link.js';
import { chunks, hex, type Bytes } from '../../bytes.js';
import { CommandError } from '../../commands.js';
import type { PaintCosts, PanelSettings } from '../../driver.js';
import { Hd44780Driver, type DdramRun } from '../../families/hd44780/driver.js';
import { displayControl, ENTRY_MODE, functionSet } from '../../families/hd44780/instructions.js';
import { Command, type ChannaaSetup, type Delay } from './protocol.js';

const MAX_STRING_BYTES = 40;
/** Three get a controller out of 4-bit mode from either nibble; the last then sets the lines. */
const FUNCTION_SET_REPEATS = 4;
const READ_CURE =
  'Check the level shifter, and use a bus that honours clock stretching (dtoverlay=i2c-gpio).';

/** The adapter drives all eight data lines. Only device commands read from it. */
export class ChannaaDriver extends Hd44780Driver {
  readonly costs: PaintCosts;
  /** What the latest `copy` should have taken, if it could be read. */
  clipboard: number[] | undefined;

  constructor(
    readonly link: I2cLink,
    readonly setup: ChannaaSetup,
  ) {
    // Nothing says what WriteString does at the end of a row.
    super(setup.geometry, { joinsRows: false });
    const wireMs = (bytes: number): number => i2cWireMs(bytes, link.clockHz);
    const { commandMs, stringMs } = setup.delays;
    this.costs = {
      // Bridging two lone cells also trades a character's delay for a string's.
      move: wireMs(2) + wireMs(1) + 2 * commandMs - (stringMs - commandMs),
      cell: wireMs(1) - wireMs(0),
    };
  }

  async init(settings: PanelSettings): Promise<void> {
    await this.setModes();
    await this.send([Command.clrDisplay], 'clearMs');
    await this.apply(settings);
  }

  async *restore(settings: () => PanelSettings): AsyncGenerator<number, void> {
    await this.setModes();
    yield 0;
    await this.apply(settings());
    // Undoes a display shift.
    await this.send([Command.returnHome], 'clearMs');
    yield this.setup.delays.clearMs;
  }

  async apply(settings: PanelSettings, previous?: PanelSettings): Promise<void> {
    const control = displayControl(settings);
    if (!previous || control !== displayControl(previous)) await this.send([Command.displayOnOff, control]);
  }

  defineGlyph(slot: number, rows: readonly number[]): Promise<void> {
    return this.send([Command.writeUserDefChr, slot, ...rows]);
  }

  async writeDdram(runs: readonly DdramRun[]): Promise<void> {
    for (const { address, codes } of runs) {
      await this.send([Command.setCursor, address]);
      for (const chunk of chunks(codes, MAX_STRING_BYTES)) {
        if (chunk.length === 1) await this.send([Command.charToLcd, ...chunk]);
        else await this.send([Command.writeString, ...chunk], 'stringMs');
      }
    }
  }

  async send(bytes: Bytes, delay: Delay = 'commandMs'): Promise<undefined> {
    await this.link.write(bytes, this.setup.delays[delay]);
  }

  /** A reply is the adapter's address, then the value. */
  async ask(command: number): Promise<number> {
    await this.send([command]);
    const [sender = 0, value = 0] = await this.link.read(2);
    // The manual does not say in which form the address comes, and a Pi may spoil the first bit that it reads.
    const { address } = this.link;
    if (![address, address << 1, (address << 1) | 1].some((form) => ((form ^ sender) & 0x7f) === 0)) {
      throw new CommandError(
        'verify-failed',
        `The reply from ${hex(address)} starts with ${hex(sender)}, not with its address. ${READ_CURE}`,
      );
    }
    // At 0x7F, a line that nobody drives passes for the address. No cursor is at 0xFF, but a character may be.
    if (sender !== 0xff || value !== 0xff) return value;
    if (command === Command.getCursorAdr) {
      throw new CommandError(
        'verify-failed',
        `The adapter at ${hex(address)} reads FF FF, which is no reply. ${READ_CURE}`,
      );
    }
    await this.ask(Command.getCursorAdr);
    return value;
  }

  /** SetFunction may write the EEPROM, so Function Set goes to the LCD as a plain instruction. */
  private async setModes(): Promise<void> {
    for (let sent = 0; sent < FUNCTION_SET_REPEATS; sent++) {
      // With half a byte pending, the first one may complete a Return Home.
      await this.send(
        [Command.cmdToLcd, functionSet(this.setup.geometry, 8)],
        sent ? 'commandMs' : 'clearMs',
      );
    }
    await this.send([Command.setEntryMode, ENTRY_MODE]);
  }
}
