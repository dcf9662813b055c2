import type { Setup } from '../../board.js';
import type { I2cLink } from '../../bus/i2c/link.js';
import type { OledOptions } from '../../families/graphic-oled/board.js';
import { OledDriver, type Chip } from '../../families/graphic-oled/driver.js';

const CHIP: Chip = {
  firstColumn: 0,
  modes: [
    [0x8d, 0x14], // Charge pump on
    [0x20, 0x02], // Page mode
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
}
