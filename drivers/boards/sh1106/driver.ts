import type { Setup } from '../../board.js';
import type { I2cLink } from '../../bus/i2c/link.js';
import type { PanelSettings } from '../../driver.js';
import type { OledOptions } from '../../families/graphic-oled/board.js';
import { COMMANDS, NO_OP, OledDriver, type Chip } from '../../families/graphic-oled/driver.js';

const CHIP: Chip = {
  // The glass shows the middle 128 of its 132 columns.
  firstColumn: 2,
  modes: [
    [0xd9, 0x22], // Precharge
    [0xdb, 0x35], // VCOMH
  ],
  // Charge pump on, as it is after a reset.
  modesWhileOff: [[0xad, 0x8b]],
};

const STATUS_OFF = 0x40;

export class Sh1106 extends OledDriver {
  disturbed = false;
  private readonly readBack: boolean;
  /** A module whose status never says "on" is not asked to restore every second. */
  private wasOn = true;
  private onAtRestore = false;

  constructor(link: I2cLink, setup: Setup<OledOptions & { readBack: boolean }>) {
    super(link, CHIP, setup);
    this.readBack = setup.options.readBack;
  }

  override init(settings: PanelSettings): Promise<void> {
    this.disturbed = this.onAtRestore = false;
    return super.init(settings);
  }

  override async *restore(settings: () => PanelSettings): AsyncGenerator<number, void> {
    this.disturbed = false;
    this.onAtRestore = this.readBack && (await this.isOn());
    yield* super.restore(settings);
  }

  /** If it lost its power since `restore` began, switching it on would show garbage and hide the loss. */
  override async redrawn(settings: PanelSettings): Promise<void> {
    this.disturbed = this.onAtRestore && this.lit && !(await this.isOn());
    if (!this.disturbed) await super.redrawn(settings);
  }

  /** A panel that has gone off by itself has lost its power. */
  async check(): Promise<boolean> {
    if (!this.readBack || !this.lit) return true;
    const { wasOn } = this;
    this.wasOn = await this.isOn();
    return this.wasOn || !wasOn;
  }

  private async isOn(): Promise<boolean> {
    // A read gives the status after a command, and the memory after data.
    const [status = 0] = await this.link.writeThenRead([COMMANDS, NO_OP], 1);
    return (status & STATUS_OFF) === 0;
  }
}
