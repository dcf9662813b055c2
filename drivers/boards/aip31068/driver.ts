import type { I2cLink } from '../../bus/i2c/link.js';
import type { PanelSettings } from '../../driver.js';
import { ControlByteDriver } from '../../families/control-byte/driver.js';
import type { Hd44780Setup } from '../../families/hd44780/board.js';
import type { HostDelay } from '../../families/hd44780/host-timed-driver.js';
import { functionSet } from '../../families/hd44780/instructions.js';
import type { Warnings } from '../../warnings.js';
import { chips, RgbBacklight, type BacklightOptions } from './backlight.js';

export class Aip31068 extends ControlByteDriver<'backlightResetMs'> {
  readonly warnings?: Warnings;
  private readonly backlight: RgbBacklight | undefined;

  constructor(link: I2cLink, setup: Hd44780Setup<BacklightOptions, HostDelay | 'backlightResetMs'>) {
    super(link, { instruction: 0x80, chains: false }, setup);
    const { backlightChip, invertBacklight } = setup.options;
    if (backlightChip === 'none') return;
    const ping = (): Promise<void> => this.instruction(functionSet(setup.geometry, 8));
    this.backlight = new RgbBacklight(link, chips[backlightChip], invertBacklight, ping);
    this.warnings = this.backlight.warnings;
  }

  protected async start(settings: PanelSettings): Promise<void> {
    const { delays, geometry } = this.setup;
    await this.send([{ instructions: [functionSet(geometry, 8)] }], delays.clearMs);
    await this.backlight?.reset(delays.backlightResetMs);
    await this.backlight?.configure(settings);
  }

  protected async *recover(settings: () => PanelSettings): AsyncGenerator<number, void> {
    await this.instruction(functionSet(this.setup.geometry, 8));
    await this.backlight?.configure(settings());
    yield 0;
  }

  protected async applyOwn(settings: PanelSettings, previous: PanelSettings): Promise<void> {
    await this.backlight?.show(settings, previous);
  }
}
