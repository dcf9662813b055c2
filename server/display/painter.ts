import { sameBytes } from '../../drivers/bytes.js';
import type { Driver, PanelSettings, Run } from '../../drivers/driver.js';
import { addressOf, type Geometry } from '../../drivers/hd44780/geometry.js';
import type { Cell } from '../text/cell.js';
import type { Bitmap } from '../text/charset.js';
import { assignSlots } from '../text/slots.js';
import { blankMemory, planRuns, SPACE, toMemory, tracksOf, type Memory } from './diff.js';

/** Everything that should be on the glass. */
export interface Picture {
  cells: Cell[][];
  settings: PanelSettings;
  /** Undefined while the cursor is off. */
  cursorAt: { row: number; col: number } | undefined;
}

const NO_CODES = new Uint8Array();

/** Holds the shadow of one panel, and sends what differs from it. */
export class Painter {
  private readonly tracks: number[][];
  private memory = blankMemory();
  private slots: (Bitmap | undefined)[];
  private cursorAddress: number | undefined;

  constructor(
    private readonly driver: Driver,
    private readonly geometry: Geometry,
    slotCount: number,
    private settings: PanelSettings,
  ) {
    this.tracks = tracksOf(geometry, driver.costs.joinsRows);
    this.slots = Array.from({ length: slotCount }, () => undefined);
  }

  /** Trusts nothing that was sent before. */
  async init(settings: PanelSettings): Promise<void> {
    this.memory = blankMemory();
    this.slots.fill(undefined);
    this.cursorAddress = undefined;
    this.settings = settings;
    await this.driver.init(settings);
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
    const drew = (await this.draw(wanted, pause)) || uploads.size > 0;

    const cursorAddress = cursorAt && addressOf(this.geometry, cursorAt.row, cursorAt.col);
    const moved = cursorAddress !== this.cursorAddress;
    this.cursorAddress = cursorAddress;
    if (drew || moved) await this.placeCursor();

    return (await this.apply(settings)) || drew || moved;
  }

  /**
   * Sends the whole shadow again, since noise changes a panel without any bus error. Yields between short
   * steps how long to stay away; painting may go on meanwhile.
   */
  async *repair(): AsyncGenerator<number, void> {
    for await (const waitMs of this.driver.restore(() => this.settings)) {
      await this.placeCursor();
      yield waitMs;
    }
    for (const slot of this.slots.keys()) {
      // A cached glyph may be damaged too, and forgetting it is cheaper than sending it.
      if (!this.slotsOnGlass().has(slot)) this.slots[slot] = undefined;
      const bitmap = this.slots[slot];
      if (!bitmap) continue;
      await this.driver.defineGlyph(slot, bitmap);
      await this.placeCursor();
      yield 0;
    }
    for (const { address, length } of this.geometry.segments) {
      await this.driver.paint([{ address, codes: this.memory.slice(address, address + length) }]);
      await this.placeCursor();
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
      await this.driver.defineGlyph(slot, bitmap);
      this.slots[slot] = bitmap;
      await pause?.();
    }
  }

  private async draw(wanted: Memory, pause?: () => Promise<void>): Promise<boolean> {
    const runs = planRuns(this.tracks, this.memory, wanted, this.driver.costs);
    if (runs.length === 0) return false;
    const batches: Run[][] = pause ? runs.map((run) => [run]) : [runs];
    for (const [index, batch] of batches.entries()) {
      if (index > 0) await pause?.();
      await this.driver.paint(batch);
    }
    this.memory = wanted;
    return true;
  }

  private async placeCursor(): Promise<void> {
    if (this.cursorAddress !== undefined)
      await this.driver.paint([{ address: this.cursorAddress, codes: NO_CODES }]);
  }

  private async apply(settings: PanelSettings): Promise<boolean> {
    const previous = this.settings;
    const names = Object.keys(settings) as (keyof PanelSettings)[];
    if (names.every((name) => settings[name] === previous[name])) return false;
    await this.driver.apply(settings, previous);
    this.settings = settings;
    return true;
  }

  private slotsOnGlass(): Set<number> {
    return new Set(this.memory.filter((code) => code < this.slots.length));
  }
}
