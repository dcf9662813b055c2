import { Type } from '@sinclair/typebox';
import type { BoardOn } from '../../board.js';
import { flip, oledBoard } from '../../families/graphic-oled/board.js';
import type { OledVariant } from '../../families/graphic-oled/emulated-controller.js';
import { fields, oneOf } from '../../schema.js';

const options = fields({
  // Libraries disagree on how to set up a 128x32.
  pixels: oneOf(['128x64'], { default: '128x64', description: 'The size of the glass.' }),
  flip,
  readBack: Type.Boolean({
    default: true,
    description: 'Read from the controller about once a second, to mend a loss of power at once.',
  }),
});

export const sh1106: BoardOn<'i2c', typeof options> = {
  ...oledBoard,
  name: 'sh1106',
  title: 'SH1106 graphic OLED',
  options,
  async create(link, setup) {
    const { Sh1106 } = await import('./driver.js');
    return new Sh1106(link, setup);
  },
  async emulate(setup, address, variant?: OledVariant) {
    const { Sh1106Emulator } = await import('./emulator.js');
    return new Sh1106Emulator(address, setup, variant);
  },
};
