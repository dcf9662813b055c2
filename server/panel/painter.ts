import { isDeepStrictEqual } from 'node:util';
import { sameBytes } from '../../drivers/bytes.js';
import type { Clock } from '../../drivers/clock.js';
import type { BoardCell, Driver, Geometry, PanelSettings, Position, Run } from '../../drivers/driver.js';
import type { Rom } from '../../drivers/roms.js';
import { bitmapOf, type Bitmap } from '../text/bitmap.js';
import { BLANK } from '../text/cell.js';
import { cellAt, gridOf, inPieces, planRuns, rowsOf, type Grid, type WriteOrder } from './diff.js';
import { DotRenderer } from './dot-renderer.js';
import { assignSlots } from './glyph-slots.js';
import type { Picture } from './picture.js';

export type { Picture };

export interface PainterConfig {
  geometry: Geometry;
  rom: Rom;
  /** Infinity on a board that draws its own dots. */
  glyphSlots: number;
}

/** Breaks in a paint, in which the board can take a key poll. */
export interface Pauses {
  /** Longer runs are cut. */
  everyCells: number;
  pause(): Promise<void>;
}

/**
 * Holds the shadow of one panel, and sends what differs from it. The shadow changes before the transfer, so
 * after a failure it holds what was meant, and sending all of it again never brings back older text.
 */
export class Painter {
  private readonly order: WriteOrder;
  /** Only for a board that draws its own dots. */
  private readonly dots: DotRenderer | undefined;
  private shadow: Grid;
  private slots: (Bitmap | undefined)[];
  private cursorAt: Position | undefined;
  /** The cursor is switched off during a repair, which would move it all over the glass. */
  private cursorHidden = false;
  /** The panel may differ from the shadow anywhere, so the next paint sends everything. */
  private sendsEverything = false;

  constructor(
    private readonly driver: Driver,
    private readonly config: PainterConfig,
    private settings: PanelSettings,
    clock: Clock,
  ) {
    this.dots = config.glyphSlots === Infinity ? new DotRenderer(config.rom, clock) : undefined;
    this.order = driver.writeOrder ?? gridOf(config.geometry, (at) => at);
    this.shadow = this.blankGrid();
    this.slots = Array.from({ length: this.dots ? 0 : config.glyphSlots }, () => undefined);
  }

  /** The controller's own cursor, which follows each write. A drawn one stays where it is. */
  get hasCursor(): boolean {
    return this.settings.cursor !== 'off' && !this.dots;
  }

  get blinkAtMs(): number {
    return this.dots?.blinkAtMs ?? Infinity;
  }

  /** Trusts nothing that was sent before. */
  async init(settings: PanelSettings): Promise<void> {
    this.shadow = this.blankGrid();
    this.slots.fill(undefined);
    this.cursorAt = undefined;
    this.cursorHidden = this.sendsEverything = false;
    this.settings = settings;
    await this.driver.init(settings);
  }

  /** Brings the board into step without a clear. Yields how long to stay away; nothing may paint meanwhile. */
  async *resync(): AsyncGenerator<number, void> {
    this.sendsEverything = true;
    await this.hideCursor();
    yield* this.driver.restore(() => this.sentSettings);
    for (const slot of this.slots.keys()) this.forgetIfUnused(slot);
  }

  ping(): Promise<void> {
    return this.driver.ping(this.sentSettings);
  }

  /** Shows or hides a drawn cursor that blinks. */
  async blink(): Promise<void> {
    if (this.dots) await this.draw(this.dots.blink());
  }

  /** Gives whether anything was sent. */
  async paint(picture: Picture, pauses?: Pauses): Promise<boolean> {
    const { cells, settings, cursorAt } = picture;
    const { grid: wanted, slots } = this.dots
      ? { grid: this.dots.render(picture), slots: [] }
      : assignSlots(cells, this.slots, this.slotsOnGlass());
    const uploads = new Map<number, Bitmap>();
    slots.forEach((bitmap, slot) => {
      if (bitmap && !sameBytes(bitmap, this.slots[slot] ?? [])) uploads.set(slot, bitmap);
    });

    if (uploads.size > 0) await this.upload(uploads, wanted, pauses);
    const drew = (await this.draw(wanted, pauses, this.sendsEverything)) || uploads.size > 0;
    for (const [slot, bitmap] of this.sendsEverything ? this.slots.entries() : []) {
      if (!bitmap || uploads.has(slot)) continue;
      await pauses?.pause();
      await this.driver.defineGlyph?.(slot, bitmap);
    }
    if (this.sendsEverything) await this.driver.redrawn?.(this.sentSettings);
    this.sendsEverything = false;

    const moved = cursorAt?.row !== this.cursorAt?.row || cursorAt?.col !== this.cursorAt?.col;
    this.cursorAt = cursorAt;
    if (drew || moved || this.cursorHidden) await this.placeCursor();

    return (await this.apply(settings)) || drew || moved;
  }

  /**
   * Sends the whole shadow again, since noise changes a panel without any bus error. Yields between short
   * steps how long to stay away; painting may go on meanwhile.
   */
  async *repair(cells = Infinity): AsyncGenerator<number, void> {
    await this.hideCursor();
    for await (const waitMs of this.repairSteps(cells)) {
      yield waitMs;
      // A paint between two steps has shown it again.
      await this.hideCursor();
    }
    await this.driver.redrawn?.(this.sentSettings);
    await this.placeCursor();
    await this.apply(this.settings);
  }

  private async *repairSteps(cells: number): AsyncGenerator<number, void> {
    yield* this.driver.restore(() => this.sentSettings);
    for (const slot of this.slots.keys()) {
      this.forgetIfUnused(slot);
      const bitmap = this.slots[slot];
      if (!bitmap) continue;
      await this.driver.defineGlyph?.(slot, bitmap);
      yield 0;
    }
    for (const row of inPieces(rowsOf(this.order), cells, this.driver.costs)) {
      await this.driver.paint(planRuns([row], undefined, this.shadow, this.driver.costs));
      yield 0;
    }
  }

  private async upload(uploads: Map<number, Bitmap>, wanted: Grid, pauses?: Pauses): Promise<void> {
    // A cell that still pointed at a slot would show the newcomer's dots.
    const isRedefined = (cell: BoardCell): boolean => 'slot' in cell && uploads.has(cell.slot);
    const vacated = gridOf(this.config.geometry, (at) => {
      const candidates = [cellAt(this.shadow, at), cellAt(wanted, at)];
      return candidates.find((cell) => !isRedefined(cell)) ?? BLANK;
    });
    await this.draw(vacated, pauses);
    for (const [slot, bitmap] of uploads) {
      this.slots[slot] = bitmap;
      await this.driver.defineGlyph?.(slot, bitmap);
      await pauses?.pause();
    }
  }

  private async draw(wanted: Grid, pauses?: Pauses, everything = false): Promise<boolean> {
    const order = inPieces(this.order, pauses?.everyCells ?? Infinity, this.driver.costs);
    const runs = planRuns(order, everything ? undefined : this.shadow, wanted, this.driver.costs);
    if (runs.length === 0) return false;
    this.shadow = wanted;
    const batches: Run[][] = pauses ? runs.map((run) => [run]) : [runs];
    for (const [index, batch] of batches.entries()) {
      if (index > 0) await pauses?.pause();
      await this.driver.paint(batch);
    }
    return true;
  }

  private async placeCursor(): Promise<void> {
    if (this.cursorAt) await this.driver.placeCursor?.(this.cursorAt);
  }

  private async apply(settings: PanelSettings): Promise<boolean> {
    const previous = this.sentSettings;
    this.settings = settings;
    this.cursorHidden = false;
    const names = Object.keys(settings) as (keyof PanelSettings)[];
    if (names.every((name) => isDeepStrictEqual(settings[name], previous[name]))) return false;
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
    const slots = new Set<number>();
    for (const row of this.shadow) for (const cell of row) if ('slot' in cell) slots.add(cell.slot);
    return slots;
  }

  private blankGrid(): Grid {
    const blank = this.dots ? { dots: bitmapOf(() => 0) } : BLANK;
    return gridOf(this.config.geometry, () => blank);
  }
}
