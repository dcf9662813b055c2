import type { PanelSettings } from '../../driver.js';
import { functionSet, HOME } from '../hd44780/instructions.js';
import { ExpanderDriver, type ExpanderSetup } from './driver.js';
import type { Pins } from './pins.js';
import type { ExpanderPort } from './port.js';

/** After five zeros it expects a lower nibble. The 2 then completes Return Home, or else selects 4-bit mode. */
const SYNCHRONISE = [0, 0, 0, 0, 0, 2];
/** Characters rather than graphics, and the supply for the pixels on. */
const CHARACTER_MODE = 0x17;
/** How many times as long as an HD44780 it is given. */
const SLOWER = { powerUp: 5, clear: 4 };

/** Winstar's OLED controller. It takes the HD44780's instructions, but garbles on its 3, 3, 3, 2. */
export class Ws0010 extends ExpanderDriver {
  protected override readonly home = HOME;
  protected override readonly oled = true;

  constructor(port: ExpanderPort, pins: Pins, clockHz: number, setup: ExpanderSetup) {
    const { powerUpMs, clearMs } = setup.delays;
    const delays = {
      ...setup.delays,
      powerUpMs: powerUpMs * SLOWER.powerUp,
      clearMs: clearMs * SLOWER.clear,
    };
    super(port, pins, clockHz, { ...setup, delays });
  }

  protected override async start(settings: PanelSettings): Promise<void> {
    this.light(settings);
    // E may fall here, and so complete any instruction.
    await this.port.open(this.encoder.rest, this.setup.delays.clearMs);
    await this.synchronise();
  }

  protected override async *recover(settings: () => PanelSettings): AsyncGenerator<number, void> {
    yield* this.reopen(settings());
    await this.synchronise();
  }

  private async synchronise(): Promise<void> {
    await this.write(this.encoder.nibbles(SYNCHRONISE), this.setup.delays.clearMs);
    await this.send([{ instructions: [functionSet(this.setup.geometry, 4), CHARACTER_MODE] }]);
  }
}
