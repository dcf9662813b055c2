import type { DrawnCell, Geometry, Run } from '../../driver.js';
import { CELL_WIDTH, pagesOf, WIDTH } from './board.js';

/** Columns of one page from `x` on. Each is a byte of eight pixels, with bit 0 on top. */
export interface Strip {
  page: number;
  x: number;
  columns: number[];
}

/** The bit of a row of dots that each column of a cell shows. */
const COLUMN_MASKS = [0x10, 0x08, 0x04, 0x02, 0x01];

/** Where the cells are on the glass: in its middle, and doubled if they fit twice. */
export class Layout {
  readonly scale: 1 | 2;
  private readonly pages: number;
  private readonly left: number;
  private readonly topPage: number;

  constructor(
    private readonly geometry: Geometry,
    pixels: string,
  ) {
    const { cols, rows } = geometry;
    this.pages = pagesOf(pixels);
    this.scale = 2 * cols * CELL_WIDTH <= WIDTH && 2 * rows <= this.pages ? 2 : 1;
    this.left = (WIDTH - cols * CELL_WIDTH * this.scale) >> 1;
    this.topPage = (this.pages - rows * this.scale) >> 1;
  }

  /** One strip, or two for doubled cells. */
  stripsOf({ row, col, cells }: Run): Strip[] {
    const { scale } = this;
    const x = this.left + col * CELL_WIDTH * scale;
    const page = this.topPage + row * scale;
    const columns = columnsOf(cells as readonly DrawnCell[]);
    if (scale === 1) return [{ page, x, columns }];
    return [0, 1].map((half) => ({
      page: page + half,
      x,
      columns: columns.flatMap((column) => Array<number>(2).fill(doubled(column >> (4 * half)))),
    }));
  }

  /** The whole glass, dark. */
  blank(): Strip[] {
    return Array.from({ length: this.pages }, (_, page) => dark(page, 0, WIDTH));
  }

  /** All that lies outside the cells, dark. */
  margins(): Strip[] {
    const { left, topPage, scale, geometry } = this;
    const right = left + geometry.cols * CELL_WIDTH * scale;
    return this.blank().flatMap((whole) => {
      const { page } = whole;
      const hasCells = page >= topPage && page < topPage + geometry.rows * scale;
      return hasCells ? [dark(page, 0, left), dark(page, right, WIDTH)] : [whole];
    });
  }
}

function dark(page: number, from: number, to: number): Strip {
  return { page, x: from, columns: Array<number>(to - from).fill(0) };
}

/** Plain loops, because a whole picture waits for this before its first byte leaves. */
function columnsOf(cells: readonly DrawnCell[]): number[] {
  const columns: number[] = [];
  for (const { dots, joins } of cells) {
    let column = 0;
    for (const mask of COLUMN_MASKS) {
      column = 0;
      for (let y = 0; y < dots.length; y++) if ((dots[y] ?? 0) & mask) column |= 1 << y;
      columns.push(column);
    }
    columns.push(joins ? column : 0);
  }
  return columns;
}

/** Each of the four lowest bits twice. */
function doubled(bits: number): number {
  return [0, 1, 2, 3].reduce((byte, bit) => (bits & (1 << bit) ? byte | (3 << (2 * bit)) : byte), 0);
}
