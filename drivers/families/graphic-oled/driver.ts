import type { Setup } from '../../board.js';
import type { I2cLink } from '../../bus/i2c/link.js';
import { chunks } from '../../bytes.js';
import type { Driver, PaintCosts, PanelSettings, Run } from '../../driver.js';
import { CELL_WIDTH, pagesOf, type OledOptions } from './board.js';
import { Layout, type Strip } from './layout.js';

/** Control bytes. After `ONE_COMMAND` and its byte comes another; the others hold to the transfer's end. */
export const COMMANDS = 0x00;
const ONE_COMMAND = 0x80;
export const DATA = 0x40;

export const NO_OP = 0xe3;
const OFF = 0xae;
const ON = 0xaf;
const CONTRAST = 0x81;
/** The address, three commands with a control byte each, and the control byte of the data. */
const MOVE_BYTES = 8;

/** An opcode and its arguments. */
export type Command = readonly number[];

/** What differs between the controllers. */
export interface Chip {
  /** The column of its memory that is at the left edge of the glass. */
  firstColumn: number;
  /** Its own settings. Sending them again changes nothing that can be seen. */
  modes: readonly Command[];
  /** Those that it only takes while it is off. */
  modesWhileOff: readonly Command[];
}

function isLit({ power, backlight }: PanelSettings): boolean {
  return power && backlight;
}

function contrastOf({ brightness = 100 }: PanelSettings): Command {
  return [CONTRAST, Math.round((brightness * 255) / 100)];
}

/** A graphic OLED in page mode, which both controllers have. It is sent the dots of each cell. */
export class OledDriver implements Driver {
  readonly costs: PaintCosts;
  /** The pixels were last switched on. */
  protected lit = false;
  /** The controller has said that it is off, so repair can give it the modes that it takes only then. */
  protected knownOff = false;
  private readonly layout: Layout;
  private readonly modes: readonly Command[];

  constructor(
    protected readonly link: I2cLink,
    private readonly chip: Chip,
    { geometry, options }: Setup<OledOptions>,
  ) {
    this.layout = new Layout(geometry, options.pixels);
    this.costs = { move: MOVE_BYTES, cell: CELL_WIDTH * this.layout.scale };
    const lines = 8 * pagesOf(options.pixels);
    this.modes = [
      [0xd5, 0x80], // Clock
      [0xa8, lines - 1],
      [0xd3, 0x00], // No offset
      [0x40], // Start at line 0
      ...(options.flip ? [[0xa0], [0xc0]] : [[0xa1], [0xc8]]),
      [0xda, lines === 32 ? 0x02 : 0x12], // How the rows are wired
      ...chip.modes,
      [0xa4], // Show the memory
      [0xa6], // Not inverted
    ];
  }

  async init(settings: PanelSettings): Promise<void> {
    await this.setModes(settings, false);
    // The memory holds garbage at power-up.
    for (const strip of this.layout.blank()) await this.draw(strip);
    await this.redrawn(settings);
  }

  async *restore(settings: () => PanelSettings): AsyncGenerator<number, void> {
    await this.setModes(settings(), isLit(settings()) && !this.knownOff);
    for (const strip of this.layout.margins()) {
      yield 0;
      await this.draw(strip);
    }
  }

  /** A panel that lost its power unnoticed has stayed dark until now, and shows none of its garbage. */
  async redrawn(settings: PanelSettings): Promise<void> {
    this.lit = isLit(settings);
    if (this.lit) await this.send([[ON]]);
  }

  ping(): Promise<void> {
    return this.send([[NO_OP]]);
  }

  async apply(settings: PanelSettings, previous: PanelSettings): Promise<void> {
    this.lit = isLit(settings);
    await this.send([
      ...(settings.brightness === previous.brightness ? [] : [contrastOf(settings)]),
      ...(this.lit === isLit(previous) ? [] : this.switching()),
    ]);
  }

  paint(runs: readonly Run[]): Promise<void> {
    return this.drawAll(runs.flatMap((run) => this.layout.stripsOf(run)));
  }

  protected async drawAll(strips: readonly Strip[]): Promise<void> {
    for (const strip of strips) await this.draw(strip);
  }

  /** A panel may have lost its power while it was dark. */
  private switching(): Command[] {
    const { modesWhileOff } = this.chip;
    if (!this.lit) return [[OFF]];
    return modesWhileOff.length > 0 ? [[OFF], ...modesWhileOff, [ON]] : [[ON]];
  }

  private setModes(settings: PanelSettings, mayStayOn: boolean): Promise<void> {
    return this.send([
      // They stand in for the arguments of a command that was cut short.
      [NO_OP, NO_OP],
      ...(mayStayOn ? [] : [[OFF], ...this.chip.modesWhileOff]),
      ...this.modes,
      contrastOf(settings),
    ]);
  }

  /** A command stays in one transfer, so that a lost transfer leaves none half done. */
  protected async send(commands: readonly Command[]): Promise<void> {
    const transfers: number[][] = [];
    for (const command of commands) {
      const last = transfers.at(-1);
      if (last && last.length + command.length <= this.link.burstBytes) last.push(...command);
      else transfers.push([COMMANDS, ...command]);
    }
    for (const bytes of transfers) await this.link.write(bytes);
  }

  private async draw({ page, x, columns }: Strip): Promise<void> {
    const column = x + this.chip.firstColumn;
    const move = [0xb0 | page, column & 0x0f, 0x10 | (column >> 4)].flatMap((byte) => [ONE_COMMAND, byte]);
    const room = this.link.burstBytes - 1;
    const withMove = room - move.length;
    await this.link.write([...move, DATA, ...columns.slice(0, withMove)]);
    for (const part of chunks(columns.slice(withMove), room)) await this.link.write([DATA, ...part]);
  }
}
