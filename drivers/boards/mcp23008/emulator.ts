import type { ControllerOption } from '../../families/expander/board.js';
import type { NibbleVariant } from '../../families/expander/emulated-controllers.js';
import { wiringFor } from '../../families/expander/emulator.js';
import { McpEmulator, Register } from '../../families/expander/mcp-emulator.js';
import type { BackpackOptions } from '../../families/expander/pins.js';
import type { Hd44780Setup } from '../../families/hd44780/board.js';
import type { Mcp23008Preset } from './presets.js';

/** GP0 to GP7. */
const BOARDS = {
  adafruit: '- rs e d4 d5 d6 d7 led',
  'wide-hk': 'd4 d5 d6 d7 rs rw led e',
  jeelabs: 'd4 d5 d6 d7 rs - e led',
};

export class Mcp23008Emulator extends McpEmulator {
  readonly faults = {
    ...this.portFaults,
    'auto-increment on': (): void => {
      this.iocon = 0;
    },
  };

  constructor(
    address: number,
    { options, clock }: Hd44780Setup<BackpackOptions<Mcp23008Preset> & ControllerOption>,
    variant: NibbleVariant = {},
  ) {
    super(address, wiringFor(BOARDS, options), clock, 1, options, variant);
  }

  get backlight(): boolean {
    return this.isLit(~this.get(0, Register.IODIR));
  }
}
