import { BLANK, type Cell, type Piece, type Warning } from '../text/cell.js';

export interface Box {
  row: number;
  col: number;
  width: number;
  height: number;
}

/** All the cells that pass through a marquee's window. */
export interface Loop {
  cells: readonly Cell[];
  width: number;
}

/** Where a loop's window starts at a time, and how long it stays there. */
export type Motion = (nowMs: number) => { start: number; changesInMs: number };

interface Marquee extends Loop {
  row: number;
  col: number;
  /** The places in its window that nothing covers. */
  open: number[];
  motion: Motion;
}

const URGENT = 1e6;
/** As wide as the widest display. Slicing it is much cheaper than filling a new array. */
const OPEN_ROW: readonly (Cell | undefined)[] = Array.from({ length: 40 }, () => undefined);

function isFull(line: (Cell | undefined)[]): line is Cell[] {
  return !line.includes(undefined);
}

/**
 * A frame in the making. Widgets are drawn from the top one down and each cell is written once, so whatever
 * is covered costs no slot, no warning and no timer.
 */
export class Canvas {
  /** The glyphs of everything that stands still. */
  readonly glyphs: Extract<Cell, { glyph: unknown }>[] = [];
  /** Glyphs that are of use only together. */
  readonly sets: (readonly Cell[])[] = [];
  readonly loops: Marquee[] = [];
  /** The shortest period of its clocks. Within one, only marquees move. */
  periodMs = Infinity;
  readonly #grid: (Cell | undefined)[][] = [];
  /** A loop is noted whole. The rank is the depth of the widget, and more if it is urgent. */
  readonly #notes: { about: readonly Warning[]; rank: number }[] = [];
  #depth = 0;

  constructor(cols: number, rows: number) {
    for (let row = 0; row < rows; row++) this.#grid.push(OPEN_ROW.slice(0, cols));
  }

  /** Whether any cell of the box is still uncovered. */
  isOpen({ row, col, width, height }: Box): boolean {
    for (let y = row; y < row + height; y++) {
      const open = this.#grid[y]?.indexOf(undefined, col) ?? -1;
      if (open >= 0 && open < col + width) return true;
    }
    return false;
  }

  /** Fills one row of a box: the cells from `offset` on, and blanks around them. */
  putRow(box: Box, y: number, cells: readonly Cell[], offset = 0): void {
    const line = this.#grid[box.row + y] ?? [];
    for (let x = 0; x < box.width; x++) {
      if (line[box.col + x]) continue;
      const cell = x >= offset && x - offset < cells.length ? (cells[x - offset] ?? BLANK) : BLANK;
      line[box.col + x] = cell;
      if ('glyph' in cell) this.glyphs.push(cell);
      else if ('warning' in cell && cell.warning !== undefined) this.warn(cell.warning, false);
    }
  }

  /** Makes one row of a box a window on an endless loop of cells. */
  putLoop({ row, col, width }: Box, y: number, pieces: readonly Piece[], motion: Motion): void {
    const line = this.#grid[row + y] ?? [];
    const open: number[] = [];
    for (let x = 0; x < width; x++) {
      if (!line[col + x]) open.push(x);
      line[col + x] ??= BLANK;
    }
    const cells: Cell[] = [];
    for (const piece of pieces) for (const cell of piece.cells) cells.push(cell);
    this.#notes.push({ about: pieces, rank: this.#depth });
    this.loops.push({ cells, width, row: row + y, col, open, motion });
  }

  beginWidget(): void {
    this.#depth++;
  }

  /** `isUrgent` keeps a message ahead of what may be a long list of replaced characters. */
  warn(message: Warning, isUrgent = true): void {
    this.#notes.push({ about: [message], rank: isUrgent ? this.#depth + URGENT : this.#depth });
  }

  /** In the order of the widgets, the urgent ones first. */
  warnings(): Warning[] {
    if (this.#notes.length === 0) return [];
    const found = new Map<string, { warning: Warning; rank: number }>();
    for (const { about, rank } of this.#notes) {
      for (const warning of about) {
        if (typeof warning === 'string') found.set(warning, { warning, rank });
        else if (warning.reason) found.set(warning.source, { warning, rank });
      }
    }
    return [...found.values()].sort((a, b) => b.rank - a.rank).map(({ warning }) => warning);
  }

  /** The picture with each marquee where it is now. The work does not depend on their length. */
  at(nowMs: number): { cells: Cell[][]; changesInMs: number } {
    const moves = this.loops.length > 0;
    const rows = this.#grid.map((line) =>
      !moves && isFull(line) ? line : line.map((cell) => cell ?? BLANK),
    );
    let soonestMs = Infinity;
    for (const { cells, row, col, open, motion } of this.loops) {
      const { start, changesInMs } = motion(nowMs);
      const line = rows[row] ?? [];
      for (const x of open) line[col + x] = cells[(start + x) % cells.length] ?? BLANK;
      soonestMs = Math.min(soonestMs, changesInMs);
    }
    return { cells: rows, changesInMs: soonestMs };
  }
}
