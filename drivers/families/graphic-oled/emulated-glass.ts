import type { Dots, Geometry } from '../../driver.js';
import type { EmulatedGlass } from '../../emulator.js';
import { GLASS_WIDTH, type EmulatedOledController } from './emulated-controller.js';

const CELL = { width: 6, height: 8 };
const DOT_COLS = 5;

/** Reads the pixels as cells of 6x8, in the middle of the glass and doubled if they fit twice. */
export class EmulatedOledGlass implements EmulatedGlass {
  private readonly scale: number;
  private readonly left: number;
  private readonly top: number;
  private cellsWritten = 0;

  constructor(
    private readonly controller: EmulatedOledController,
    private readonly geometry: Geometry,
    private readonly upsideDown: boolean,
  ) {
    const [width, height] = [geometry.cols * CELL.width, geometry.rows * CELL.height];
    this.scale = 2 * width <= GLASS_WIDTH && 2 * height <= controller.height ? 2 : 1;
    this.left = (GLASS_WIDTH - width * this.scale) / 2;
    this.top = Math.floor((controller.height - height * this.scale) / 16) * 8;
  }

  get violations(): string[] {
    return this.controller.violations;
  }

  /** There is no clear command. Switching off blanks the panel as one would. */
  get counts(): EmulatedGlass['counts'] {
    return { clears: this.controller.blankings, cells: this.cellsWritten, glyphRows: 0 };
  }

  /** Pixels that differ from a redrawing of `visibleCells`, whose gaps are dark or repeat the last dots. */
  get strayPixels(): number {
    const pixels = this.pixels();
    const redrawn = new Uint8Array(pixels.length);
    this.grid((row, col) => {
      const gap = Array.from({ length: CELL.height }, (_, y) => pixels[this.indexOf(row, col, DOT_COLS, y)]);
      const lastX = gap.includes(1) ? DOT_COLS : DOT_COLS - 1;
      for (let y = 0; y < CELL.height; y++) {
        for (let x = 0; x <= lastX; x++) {
          if (!pixels[this.indexOf(row, col, Math.min(x, DOT_COLS - 1), y)]) continue;
          const index = this.indexOf(row, col, x, y);
          redrawn.fill(1, index, index + this.scale);
          if (this.scale === 2) redrawn.fill(1, index + GLASS_WIDTH, index + GLASS_WIDTH + 2);
        }
      }
    });
    let count = 0;
    for (let index = 0; index < pixels.length; index++) if (pixels[index] !== redrawn[index]) count++;
    return count;
  }

  /** As someone in front of the mounted panel sees them. */
  pixels(): Uint8Array {
    const pixels = this.controller.pixels();
    return this.upsideDown ? pixels.reverse() : pixels;
  }

  visibleCells(): Dots[][] {
    const pixels = this.pixels();
    return this.grid((row, col) =>
      Array.from({ length: CELL.height }, (_, y) => {
        let dots = 0;
        for (let x = 0; x < DOT_COLS; x++) dots = 2 * dots + (pixels[this.indexOf(row, col, x, y)] ?? 0);
        return dots;
      }),
    );
  }

  /** Call before each data byte. A cell counts as written with its last byte. */
  countData(): void {
    const { nextX, registers } = this.controller;
    const x = this.upsideDown ? GLASS_WIDTH - 1 - nextX : nextX;
    const cols = (x + 1 - this.left) / (CELL.width * this.scale);
    const rows = (8 * (registers.page + 1) - this.top) / (CELL.height * this.scale);
    const ends = (count: number, most: number): boolean => count % 1 === 0 && count >= 1 && count <= most;
    if (ends(cols, this.geometry.cols) && ends(rows, this.geometry.rows)) this.cellsWritten++;
  }

  private grid<Item>(item: (row: number, col: number) => Item): Item[][] {
    const { cols, rows } = this.geometry;
    return Array.from({ length: rows }, (_, row) => Array.from({ length: cols }, (_, col) => item(row, col)));
  }

  /** The top left pixel of a cell's dot. */
  private indexOf(row: number, col: number, x: number, y: number): number {
    const { left, top, scale } = this;
    return (top + (row * CELL.height + y) * scale) * GLASS_WIDTH + left + (col * CELL.width + x) * scale;
  }
}
