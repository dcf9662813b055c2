import type { Setup } from '../../board.js';
import type { I2cLink } from '../../bus/i2c/link.js';
import { chunks } from '../../bytes.js';
import type { OledOptions } from '../../families/graphic-oled/board.js';
import { DATA, OledDriver, type Chip, type Command } from '../../families/graphic-oled/driver.js';
import type { Strip } from '../../families/graphic-oled/layout.js';

const [ADDRESSING, COLUMNS, PAGES] = [0x20, 0x21, 0x22];
const PAGE_MODE: Command[] = [
  [ADDRESSING, 0x02],
  [COLUMNS, 0, 127],
  [PAGES, 0, 7],
  // An SH1106 that was sold as an SSD1306 has taken the 127 for a start line.
  [0x40],
];
/** From so many pages on, opening and closing a window costs less than a move to each. */
const WINDOW_PAGES = 4;

const CHIP: Chip = {
  firstColumn: 0,
  modes: [
    [0x8d, 0x14], // Charge pump on
    ...PAGE_MODE,
    [0x2e], // No scrolling
    [0xd9, 0xf1], // Precharge
    [0xdb, 0x40], // VCOMH
  ],
  modesWhileOff: [],
};

/** It cannot be read over I2C, so only repair mends a loss of power. */
export class Ssd1306 extends OledDriver {
  constructor(link: I2cLink, setup: Setup<OledOptions>) {
    super(link, CHIP, setup);
  }

  /** Strips that make a rectangle go as one stream. */
  protected override async drawAll(strips: readonly Strip[]): Promise<void> {
    const [top] = strips;
    if (!top || strips.length < WINDOW_PAGES) return super.drawAll(strips);
    const { page, x, columns } = top;
    const isBelow = (strip: Strip, n: number): boolean =>
      strip.page === page + n && strip.x === x && strip.columns.length === columns.length;
    if (!strips.every(isBelow)) return super.drawAll(strips);
    await this.send([
      [ADDRESSING, 0x00],
      [COLUMNS, x, x + columns.length - 1],
      [PAGES, page, page + strips.length - 1],
    ]);
    const bytes = columns.concat(...strips.slice(1).map((strip) => strip.columns));
    for (const part of chunks(bytes, this.link.burstBytes - 1)) await this.link.write([DATA, ...part]);
    await this.send(PAGE_MODE);
  }
}
