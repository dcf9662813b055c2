import { BLANK, type Cell } from '../text/cell.js';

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
  readonly loops: Loop[] = [];
  nextChangeMs: number | undefined;
  readonly #grid: (Cell | undefined)[][] = [];
  /** Each message with its rank: the depth of its widget, and more if it is urgent. */
  readonly #warnings = new Map<string, number>();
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
      else this.#note(cell);
    }
  }

  /** Fills one row of a box from `start` in an endless loop of cells. */
  putLoop(box: Box, y: number, cells: readonly Cell[], start: number): void {
    const line = this.#grid[box.row + y] ?? [];
    for (let x = 0; x < box.width; x++) line[box.col + x] ??= cells[(start + x) % cells.length];
    for (const cell of cells) this.#note(cell);
    this.loops.push({ cells, width: box.width });
  }

  beginWidget(): void {
    this.#depth++;
  }

  /** `isUrgent` keeps a message ahead of what may be a long list of replaced characters. */
  warn(message: string, isUrgent = true): void {
    this.#warnings.set(message, isUrgent ? this.#depth + URGENT : this.#depth);
  }

  /** In the order of the widgets, the urgent ones first. */
  warnings(): string[] {
    if (this.#warnings.size === 0) return [];
    return [...this.#warnings].sort(([, a], [, b]) => b - a).map(([message]) => message);
  }

  changesIn(delayMs: number): void {
    this.nextChangeMs = Math.min(delayMs, this.nextChangeMs ?? Infinity);
  }

  cells(): Cell[][] {
    return this.#grid.map((line) => (isFull(line) ? line : line.map((cell) => cell ?? BLANK)));
  }

  #note(cell: Cell): void {
    if ('warning' in cell && cell.warning !== undefined) this.warn(cell.warning, false);
  }
}
