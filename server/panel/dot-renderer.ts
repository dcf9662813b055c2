import type { Clock } from '../../drivers/clock.js';
import type { DrawnCell } from '../../drivers/driver.js';
import type { Rom } from '../../drivers/roms.js';
import { bitmapOf, DOT_ROWS, FULL_ROW } from '../text/bitmap.js';
import { cellDots } from '../text/cell-dots.js';
import { joinsNext } from '../text/joins.js';
import type { Picture } from './picture.js';

/** The HD44780 shows and hides its block for about this long each. */
const BLINK_MS = 400;

/** Turns pictures into dots, the cursor's included, for a board that has neither a ROM nor a cursor. */
export class DotRenderer {
  /** When to call `blink`. */
  blinkAtMs = Infinity;
  private picture: Picture | undefined;
  private blockShows = true;

  constructor(
    private readonly rom: Rom,
    private readonly clock: Clock,
  ) {}

  render(picture: Picture): DrawnCell[][] {
    const { cursorAt: at, settings } = picture;
    const before = this.picture?.cursorAt;
    this.picture = picture;
    const blinks = at && settings.cursor === 'blink' && settings.power && settings.backlight;
    const moved = at?.row !== before?.row || at?.col !== before?.col;
    // A cursor that has just come shows at once. Other changes leave its rhythm alone.
    if (!blinks || moved || this.blinkAtMs === Infinity) {
      this.blockShows = true;
      this.blinkAtMs = blinks ? this.clock.now() + BLINK_MS : Infinity;
    }
    return this.grid();
  }

  /** The last picture, with its cursor in the other phase. */
  blink(): DrawnCell[][] {
    this.blockShows = !this.blockShows;
    this.blinkAtMs = this.clock.now() + BLINK_MS;
    return this.grid();
  }

  private grid(): DrawnCell[][] {
    if (!this.picture) return [];
    const { cells, cursorAt, settings } = this.picture;
    const grid = cells.map((row) =>
      row.map((cell): DrawnCell => ({
        dots: cellDots(cell, this.rom),
        ...(joinsNext(cell) && { joins: true }),
      })),
    );
    const under = cursorAt && grid[cursorAt.row]?.[cursorAt.col];
    if (under && this.blockShows) {
      const { dots } = under;
      const fromRow = settings.cursor === 'blink' ? 0 : DOT_ROWS - 1;
      under.dots = bitmapOf((row) => (row >= fromRow ? FULL_ROW : (dots[row] ?? 0)));
    }
    return grid;
  }
}
