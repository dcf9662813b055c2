import { sameBytes } from '../../drivers/bytes.js';
import type { Driver, PanelSettings, Run } from '../../drivers/driver.js';
import { addressOf, type Geometry } from '../../drivers/families/hd44780/geometry.js';
import type { Cell } from '../text/cell.js';
import type { Bitmap } from '../text/charset.js';
import { assignSlots } from './glyph-slots.js';
import { blankMemory, planRuns, SPACE, toMemory, tracksOf, type Memory } from './diff.js';

/** Everything that should be on the glass. */
export interface Picture {
  cells: Cell[][];
  settings: PanelSettings;
  /** Undefined while the cursor is off. */
  cursorAt: { row: number; col: number } | undefined;
}

const NO_CODES = new Uint8Array();

/**
 * Holds the shadow of one panel, and sends what differs from it. The shadow changes before the transfer, so
 * after a failure it holds what was meant, and sending all of it again never brings back older text.
 */
export class Painter {
  private readonly tracks: number[][];
  private memory = blankMemory();
  private slots: (Bitmap | undefined)[];
  private cursorAddress: number | undefined;
  /** The address counter is on its way round the glass, so the cursor is switched off. */
  private cursorHidden = false;
  /** The panel may differ from the shadow anywhere, so the next paint sends everything. */
  private doubted = false;

  constructor(
    private readonly driver: Driver,
    private readonly geometry: Geometry,
    slotCount: number,
    private settings: PanelSettings,
  ) {
    this.tracks = tracksOf(geometry, driver.costs.joinsRows);
    this.slots = Array.from({ length: slotCount }, () => undefined);
  }

  get hasCursor(): boolean {
    return this.settings.cursor !== 'off';
  }

  /** Trusts nothing that was sent before. */
  async init(settings: PanelSettings): Promise<void> {
    this.memory = blankMemory();
    this.slots.fill(undefined);
    this.cursorAddress = undefined;
    this.cursorHidden = this.doubted = false;
    this.settings = settings;
    await this.driver.init(settings);
  }

  /** Brings the board into step without a clear. Yields how long to stay away; nothing may paint meanwhile. */
  async *regain(): AsyncGenerator<number, void> {
    this.doubted = true;
    await this.hideCursor();
    yield* this.driver.restore(() => this.sentSettings);
    for (const slot of this.slots.keys()) this.forgetIfUnused(slot);
  }

  /** Sends Display Control again, which changes nothing but shows that the board is there. */
  ping(): Promise<void> {
    const sent = this.sentSettings;
    return this.driver.apply(sent, { ...sent, cursor: sent.cursor === 'off' ? 'blink' : 'off' });
  }

  /** `pause` is called wherever the board could take a key poll. Gives whether anything was sent. */
  async paint({ cells, settings, cursorAt }: Picture, pause?: () => Promise<void>): Promise<boolean> {
    const { codes, slots } = assignSlots(cells, this.slots, this.slotsOnGlass());
    const wanted = toMemory(this.geometry, codes);
    const uploads = new Map<number, Bitmap>();
    slots.forEach((bitmap, slot) => {
      if (bitmap && !sameBytes(bitmap, this.slots[slot] ?? [])) uploads.set(slot, bitmap);
    });

    if (uploads.size > 0) await this.upload(uploads, wanted, pause);
    const drew = (await this.draw(wanted, pause, this.doubted)) || uploads.size > 0;
    for (const [slot, bitmap] of this.doubted ? this.slots.entries() : []) {
      if (!bitmap || uploads.has(slot)) continue;
      await pause?.();
      await this.driver.defineGlyph(slot, bitmap);
    }
    this.doubted = false;

    const cursorAddress = cursorAt && addressOf(this.geometry, cursorAt.row, cursorAt.col);
    const moved = cursorAddress !== this.cursorAddress;
    this.cursorAddress = cursorAddress;
    if (drew || moved || this.cursorHidden) await this.placeCursor();

    return (await this.apply(settings)) || drew || moved;
  }

  /**
   * Sends the whole shadow again, since noise changes a panel without any bus error. Yields between short
   * steps how long to stay away; painting may go on meanwhile.
   */
  async *repair(): AsyncGenerator<number, void> {
    await this.hideCursor();
    for await (const waitMs of this.repairSteps()) {
      yield waitMs;
      // A paint between two steps has shown it again.
      await this.hideCursor();
    }
    await this.placeCursor();
    await this.apply(this.settings);
  }

  private async *repairSteps(): AsyncGenerator<number, void> {
    yield* this.driver.restore(() => this.sentSettings);
    for (const slot of this.slots.keys()) {
      this.forgetIfUnused(slot);
      const bitmap = this.slots[slot];
      if (!bitmap) continue;
      await this.driver.defineGlyph(slot, bitmap);
      yield 0;
    }
    for (const { address, length } of this.geometry.segments) {
      await this.driver.paint([{ address, codes: this.memory.slice(address, address + length) }]);
      yield 0;
    }
  }

  private async upload(
    uploads: Map<number, Bitmap>,
    wanted: Memory,
    pause?: () => Promise<void>,
  ): Promise<void> {
    // A cell that still pointed at a slot would show the newcomer's dots.
    const vacated = this.memory.map((code, address) => {
      if (!uploads.has(code)) return code;
      const next = wanted[address] ?? SPACE;
      return uploads.has(next) ? SPACE : next;
    });
    await this.draw(vacated, pause);
    for (const [slot, bitmap] of uploads) {
      this.slots[slot] = bitmap;
      await this.driver.defineGlyph(slot, bitmap);
      await pause?.();
    }
  }

  private async draw(wanted: Memory, pause?: () => Promise<void>, everything = false): Promise<boolean> {
    const shown = everything ? wanted.map((code) => ~code) : this.memory;
    const runs = planRuns(this.tracks, shown, wanted, this.driver.costs);
    if (runs.length === 0) return false;
    this.memory = wanted;
    const batches: Run[][] = pause ? runs.map((run) => [run]) : [runs];
    for (const [index, batch] of batches.entries()) {
      if (index > 0) await pause?.();
      await this.driver.paint(batch);
    }
    return true;
  }

  private async placeCursor(): Promise<void> {
    if (this.cursorAddress !== undefined)
      await this.driver.paint([{ address: this.cursorAddress, codes: NO_CODES }]);
  }

  private async apply(settings: PanelSettings): Promise<boolean> {
    const previous = this.sentSettings;
    this.settings = settings;
    this.cursorHidden = false;
    const names = Object.keys(settings) as (keyof PanelSettings)[];
    if (names.every((name) => settings[name] === previous[name])) return false;
    await this.driver.apply(settings, previous);
    return true;
  }

  private async hideCursor(): Promise<void> {
    if (this.cursorHidden || !this.hasCursor) return;
    this.cursorHidden = true;
    await this.driver.apply(this.sentSettings, this.settings);
  }

  private get sentSettings(): PanelSettings {
    return this.cursorHidden ? { ...this.settings, cursor: 'off' } : this.settings;
  }

  /** A cached glyph may be damaged too, and forgetting it is cheaper than sending it. */
  private forgetIfUnused(slot: number): void {
    if (!this.slotsOnGlass().has(slot)) this.slots[slot] = undefined;
  }

  private slotsOnGlass(): Set<number> {
    return new Set(this.memory.filter((code) => code < this.slots.length));
  }
}
