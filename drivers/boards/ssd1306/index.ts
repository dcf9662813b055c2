import type { BoardOn } from '../../board.js';
import { flip, oledBoard } from '../../families/graphic-oled/board.js';
import type { OledVariant } from '../../families/graphic-oled/emulated-controller.js';
import { fields, oneOf } from '../../schema.js';

const options = fields({
  pixels: oneOf(['128x64', '128x32'], { default: '128x64', description: 'The size of the glass.' }),
  flip,
});

export const ssd1306: BoardOn<'i2c', typeof options> = {
  ...oledBoard,
  name: 'ssd1306',
  title: 'SSD1306 graphic OLED',
  options,
  async create(link, setup) {
    const { Ssd1306 } = await import('./driver.js');
    return new Ssd1306(link, setup);
  },
  async emulate(setup, address, variant?: OledVariant) {
    const { Ssd1306Emulator } = await import('./emulator.js');
    return new Ssd1306Emulator(address, setup, variant);
  },
};
