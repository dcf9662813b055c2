import { LIMITS } from '../../api/limits.js';
import type { Box } from '../../screens/canvas.js';
import type { Surface } from '../../screens/render.js';
import type { Widget, WidgetOf } from '../../screens/widgets/schema.js';
import { DOT_COLS, DOT_ROWS } from '../../text/bitmap.js';
import { cleanText } from '../../text/clean.js';
import { shapeUpTo, widthOf } from '../../text/shape.js';

/** Leaves room for accents and emoji, which take several UTF-16 units a cell. */
const UNITS_PER_CELL = 8;

export type Marquee = Pick<WidgetOf<'text'>, 'stepMs' | 'bounce'>;
type Boxed = Widget & Box;

/** A widget that is made only if part of its box is uncovered. It may turn out narrower. */
interface Planned extends Box {
  make(): Boxed;
}

/** Cuts the longest texts to equal lengths, until together they are within a screen's limit. */
function limitText(widgets: Boxed[]): void {
  const texts = widgets
    .filter((widget) => widget.type === 'text')
    .sort((a, b) => a.text.length - b.text.length);
  let left: number = LIMITS.textPerScreen;
  for (const [index, widget] of texts.entries()) {
    widget.text = widget.text.slice(0, Math.floor(left / (texts.length - index)));
    left -= widget.text.length;
  }
}

/**
 * Makes widgets inside a part of the display; rows and columns count from 0. LCDproc's widgets leave
 * alone the cells that they do not fill, so each gets exactly the box that it needs.
 */
export class Viewport {
  constructor(
    readonly surface: Surface,
    readonly box: Box = { row: 0, col: 0, width: surface.cols, height: surface.rows },
    private readonly planned: Planned[] = [],
  ) {}

  /** The part of this viewport that lies in `box`. */
  within(box: Box): Viewport {
    const row = Math.max(box.row, this.box.row);
    const col = Math.max(box.col, this.box.col);
    const width = Math.min(box.col + box.width, this.box.col + this.box.width) - col;
    const height = Math.min(box.row + box.height, this.box.row + this.box.height) - row;
    return new Viewport(this.surface, { row, col, width, height }, this.planned);
  }

  /** In cells. It is exact up to the display's width. */
  measure(text: string): number {
    const { cols, charset } = this.surface;
    return widthOf(shapeUpTo(cols + 1, cleanText(this.start(text)), charset));
  }

  /** Text that is too long is cut, unless there is a `marquee`. */
  text(row: number, col: number, text: string, marquee?: Marquee): void {
    const room = this.room(row, col);
    const make = (): Boxed => {
      const width = this.measure(text);
      const box = { row, col, width: Math.min(width, room), height: 1 };
      return marquee && width > room
        ? { type: 'text', ...box, text, overflow: 'scroll', restart: false, ...marquee }
        : { type: 'text', ...box, text: this.start(text), overflow: 'clip' };
    };
    if (room > 0 && text !== '') this.planned.push({ row, col, width: room, height: 1, make });
  }

  icon(row: number, col: number, name: string): void {
    this.add({ type: 'icon', row, col, width: Math.min(1, this.room(row, col)), height: 1, name });
  }

  barRight(row: number, col: number, dots: number): void {
    const width = Math.min(Math.ceil(dots / DOT_COLS), this.room(row, col));
    this.add({ type: 'bar', row, col, width, height: 1, value: Math.min(1, dots / (width * DOT_COLS)) });
  }

  /** `base` is its lowest row. */
  barUp(base: number, col: number, dots: number): void {
    const tall = Math.ceil(dots / DOT_ROWS);
    const { box } = this.within({ row: base + 1 - tall, col, width: 1, height: tall });
    const shown = dots - (base + 1 - box.row - box.height) * DOT_ROWS;
    this.add({ type: 'bar', ...box, direction: 'up', value: Math.min(1, shown / (box.height * DOT_ROWS)) });
  }

  /** From the top row. Nothing is drawn unless it fits whole. */
  big(col: number, text: string, width: number): void {
    const { row, height } = this.box;
    if (height > 1 && this.room(row, col) >= width)
      this.add({ type: 'big', row, col, width, height: height < 4 ? 2 : 4, text });
  }

  /** Without those that later ones cover, so there is at most one a cell. */
  finish(): Widget[] {
    const covered = new Set<number>();
    const openCells = ({ row, col, width, height }: Box): number[] => {
      const open: number[] = [];
      for (let y = row; y < row + height; y++) {
        const first = y * this.surface.cols + col;
        for (let cell = first; cell < first + width; cell++) if (!covered.has(cell)) open.push(cell);
      }
      return open;
    };
    const showing: Boxed[] = [];
    for (const plan of this.planned.toReversed()) {
      if (openCells(plan).length === 0) continue;
      const widget = plan.make();
      const cells = openCells(widget);
      if (cells.length > 0) showing.push(widget);
      for (const cell of cells) covered.add(cell);
    }
    limitText(showing);
    return showing.reverse();
  }

  /** The cells from here to the right edge; 0 outside the viewport. */
  private room(row: number, col: number): number {
    const { box } = this;
    const isInside = row >= box.row && row < box.row + box.height && col >= box.col;
    return isInside ? Math.max(0, box.col + box.width - col) : 0;
  }

  private start(text: string): string {
    return text.slice(0, this.surface.cols * UNITS_PER_CELL);
  }

  private add(widget: Boxed): void {
    const { row, col, width, height } = widget;
    if (width > 0 && height > 0) this.planned.push({ row, col, width, height, make: () => widget });
  }
}
