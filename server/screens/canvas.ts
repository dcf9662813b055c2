import { BLANK, type Cell, type Piece, type Warning } from '../text/cell.js';

export interface Box {
  row: number;
  col: number;
  width: number;
  height: number;
}

/** Where a loop's window starts at a time, or undefined while it is blank, and how long it stays so. */
export type Motion = (nowMs: number) => { start: number | undefined; changesInMs: number };

/** All the cells that pass through a box, such as a marquee's or those of each page in turn. */
export interface Loop {
  cells: readonly Cell[];
  /** The cells from one place of the window to the next: 1 for a marquee, and the window's size for pages. */
  stride: number;
  motion: Motion;
  /** The time that it takes to read it to its end. */
  readMs: number;
}

export interface PlacedLoop extends Loop {
  box: Box;
  /** The places in its window that nothing covers, counted row by row. */
  open: number[];
}

/** Where a row of text without a width of its own starts. */
export interface Anchor {
  row: number;
  col: number;
  align: string;
}

const URGENT = 1e6;
/** As wide as the widest display. Slicing it is much cheaper than filling a new array. */
const OPEN_ROW: readonly (Cell | undefined)[] = Array.from({ length: 40 }, () => undefined);

/**
 * A frame in the making. Widgets are drawn from the top one down and each cell is written once, so whatever
 * is covered costs no slot, no warning and no timer.
 */
export class Canvas {
  /** The glyphs of everything that stands still. */
  readonly glyphs: Extract<Cell, { glyph: unknown }>[] = [];
  /** Glyphs that are of use only together. */
  readonly sets: (readonly Cell[])[] = [];
  /** The rows of text, for the words and accents in them. */
  readonly texts: (readonly Piece[])[] = [];
  readonly loops: PlacedLoop[] = [];
  /** The shortest period of its clocks. Within one, only loops move. */
  periodMs = Infinity;
  readonly #grid: (Cell | undefined)[][] = [];
  readonly #anchors: Anchor[] = [];
  /** A loop is noted whole. The rank is the depth of the widget, and more if it is urgent. */
  readonly #notes: { about: readonly Warning[]; rank: number }[] = [];
  #depth = 0;
  #blanksBox = true;

  constructor(cols: number, rows: number) {
    for (let row = 0; row < rows; row++) this.#grid.push(OPEN_ROW.slice(0, cols));
  }

  /** A widget with no width of its own leaves the cells around its content to its neighbours. */
  beginWidget(hasWidth: boolean): void {
    this.#depth++;
    this.#blanksBox = hasWidth;
  }

  /** Whether any cell of the box is still uncovered. */
  isOpen({ row, col, width, height }: Box): boolean {
    for (let y = row; y < row + height; y++) {
      const open = this.#grid[y]?.indexOf(undefined, col) ?? -1;
      if (open >= 0 && open < col + width) return true;
    }
    return false;
  }

  /** Whether one row of a box has an uncovered cell that is in no later text's box either. */
  hasRow({ row, col, width }: Box, y: number): boolean {
    let end = col + width;
    for (const anchor of this.#anchors) if (anchor.row === row + y) end = Math.min(end, anchor.col);
    return this.isOpen({ row: row + y, col, width: end - col, height: 1 });
  }

  /** Texts without a width that start alike replace each other, so that OFF on ACTIVE is not OFFIVE. */
  isReplaced(row: number, col: number, align = 'left'): boolean {
    return (
      !this.#blanksBox &&
      this.#anchors.some((one) => one.row === row && one.col === col && one.align === align)
    );
  }

  /** Starts a row of text. False if a later text has replaced it. */
  takeAnchor(row: number, col: number, align = 'left'): boolean {
    if (this.isReplaced(row, col, align)) return false;
    if (!this.#blanksBox) this.#anchors.push({ row, col, align });
    return true;
  }

  /** Fills one row of a box: the cells from `offset` on, and blanks around them if the widget has a width. */
  putRow(box: Box, y: number, cells: readonly Cell[], offset = 0): void {
    const line = this.#grid[box.row + y] ?? [];
    const end = this.#blanksBox ? box.width : Math.min(box.width, offset + cells.length);
    for (let x = this.#blanksBox ? 0 : offset; x < end; x++) {
      if (line[box.col + x]) continue;
      const cell = x >= offset && x - offset < cells.length ? (cells[x - offset] ?? BLANK) : BLANK;
      line[box.col + x] = cell;
      if ('glyph' in cell) this.glyphs.push(cell);
      if ('warning' in cell && cell.warning !== undefined) this.warn(cell.warning, false);
    }
  }

  /** Makes a box a window on an endless loop of cells. `about` has the pieces that they come from. */
  putLoop(box: Box, loop: Loop, about: readonly Warning[]): void {
    const open: number[] = [];
    for (let y = 0; y < box.height; y++) {
      const line = this.#grid[box.row + y] ?? [];
      for (let x = 0; x < box.width; x++) {
        if (!line[box.col + x]) open.push(y * box.width + x);
        line[box.col + x] ??= BLANK;
      }
    }
    if (open.length === 0) return;
    this.#notes.push({ about, rank: this.#depth });
    this.loops.push({ ...loop, box, open });
  }

  /** `isUrgent` keeps a message ahead of what may be a long list of replaced characters. */
  warn(message: Warning, isUrgent = true): void {
    this.#notes.push({ about: [message], rank: isUrgent ? this.#depth + URGENT : this.#depth });
  }

  /** In the order of the widgets, the urgent ones first. */
  warnings(): Warning[] {
    if (this.#notes.length === 0) return [];
    const found = new Map<string, Warning>();
    for (const { about } of this.#notes.toSorted((a, b) => b.rank - a.rank)) {
      for (const warning of about) {
        if (typeof warning === 'string') found.set(warning, warning);
        else if (warning.reason) found.set(warning.source, warning);
      }
    }
    return [...found.values()];
  }

  /** The picture with each loop where it is now. The work does not depend on their length. */
  at(nowMs: number): { cells: Cell[][]; changesInMs: number } {
    const rows = this.#grid.map((line) => {
      const row = line.slice();
      for (let col = 0; col < row.length; col++) row[col] ??= BLANK;
      return row as Cell[];
    });
    let soonestMs = Infinity;
    for (const { cells, box, open, motion } of this.loops) {
      const { start, changesInMs } = motion(nowMs);
      soonestMs = Math.min(soonestMs, changesInMs);
      if (start === undefined) continue;
      for (const place of open) {
        const line = rows[box.row + Math.floor(place / box.width)] ?? [];
        line[box.col + (place % box.width)] = cells[(start + place) % cells.length] ?? BLANK;
      }
    }
    return { cells: rows, changesInMs: soonestMs };
  }
}
