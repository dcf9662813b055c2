import type { Bytes } from '../../bytes.js';
import { sleep } from '../../clock.js';
import type { PanelSettings } from '../../driver.js';
import type { Hd44780Setup } from './board.js';
import { Hd44780Driver, type DdramRun } from './driver.js';
import { nextAddress } from './geometry.js';
import {
  CLEAR,
  displayControl,
  ENTRY_MODE,
  isSlow,
  setDisplayAddress,
  setGlyphAddress,
} from './instructions.js';

export type HostDelay = 'powerUpMs' | 'instructionMs' | 'clearMs';

/** Instructions, then the data that they address. */
export interface Message {
  instructions: Bytes;
  data?: Bytes;
}

/** A controller with no firmware in front of it, so that its timing is the host's job. */
export abstract class HostTimedDriver<Delay extends string = never> extends Hd44780Driver {
  /** Return Home ignores its last bit. Set, it keeps the nibble 2 off the wire: see `Pcf8574.moveTo`. */
  protected readonly home: number = 0x03;
  /** An OLED has no backlight, so `backlight: false` switches its pixels off. */
  protected readonly oled: boolean = false;
  /** Where the last paint left the address counter, and so the cursor. */
  private cursor = 0;
  /** The settings in the latest Display Control. */
  protected shown: Pick<PanelSettings, 'power' | 'cursor'> = { power: true, cursor: 'off' };

  constructor(protected readonly setup: Hd44780Setup<object, HostDelay | Delay>) {
    super(setup.geometry, { joinsRows: true });
  }

  async init(settings: PanelSettings): Promise<void> {
    await sleep(this.setup.clock, this.setup.delays.powerUpMs);
    await this.start(settings);
    await this.send([{ instructions: [this.control(settings), CLEAR] }], this.setup.delays.clearMs);
    await this.send([{ instructions: [ENTRY_MODE] }]);
    this.cursor = 0;
  }

  async *restore(settings: () => PanelSettings): AsyncGenerator<number, void> {
    yield* this.recover(settings);
    await this.send([{ instructions: [ENTRY_MODE, this.control(settings())] }, this.cursorBack()]);
    yield 0;
    // Nothing else undoes a display shift without a clear.
    await this.instruction(this.home);
    await this.send([this.cursorBack()]);
  }

  async apply(settings: PanelSettings, previous: PanelSettings): Promise<void> {
    await this.applyOwn(settings, previous);
    const control = this.control(settings);
    if (control !== this.controlFor(previous)) await this.send([{ instructions: [control] }]);
  }

  defineGlyph(slot: number, rows: readonly number[]): Promise<void> {
    return this.send([{ instructions: [setGlyphAddress(slot)], data: rows }]);
  }

  async writeDdram(runs: readonly DdramRun[]): Promise<void> {
    const last = runs.at(-1);
    if (!last) return;
    this.cursor = last.codes.reduce((address) => nextAddress(this.setup.geometry, address), last.address);
    await this.send(runs.map(({ address, codes }) => ({ instructions: this.moveTo(address), data: codes })));
  }

  instruction(byte: number): Promise<void> {
    return this.send([{ instructions: [byte] }], isSlow(byte) ? this.setup.delays.clearMs : 0);
  }

  protected moveTo(address: number): number[] {
    return [setDisplayAddress(address)];
  }

  protected cursorBack(): Message {
    return { instructions: this.moveTo(this.cursor) };
  }

  private control(settings: PanelSettings): number {
    this.shown = settings;
    return this.controlFor(settings);
  }

  private controlFor({ power, backlight, cursor }: PanelSettings): number {
    return displayControl({ power: power && (backlight || !this.oled), cursor });
  }

  /** Gives every byte `instructionMs`, and the last one `busyMs` if that is longer. */
  protected abstract send(messages: readonly Message[], busyMs?: number): Promise<void>;
  /** From power-up or any other state to the right Function Set, with the board's own settings. */
  protected abstract start(settings: PanelSettings): Promise<void>;
  /** The same as `start`, unseen on a healthy panel. It may move the cursor after its last `yield`. */
  protected abstract recover(settings: () => PanelSettings): AsyncGenerator<number, void>;
  /** Sends the backlight, colour or contrast, where they differ. */
  protected abstract applyOwn(settings: PanelSettings, previous: PanelSettings): Promise<void>;
}
