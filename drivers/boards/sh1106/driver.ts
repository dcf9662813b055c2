import type { Setup } from '../../board.js';
import type { I2cLink } from '../../bus/i2c/link.js';
import { retry, unlessGlitch } from '../../bus/retry.js';
import type { PanelSettings } from '../../driver.js';
import type { OledOptions } from '../../families/graphic-oled/board.js';
import { COMMANDS, NO_OP, OledDriver, type Chip } from '../../families/graphic-oled/driver.js';
import { Warnings } from '../../warnings.js';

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
  readonly warnings = new Warnings();
  disturbed = false;
  private readBack: boolean;
  /** Its status has said "on", so it can be believed when it says "off". */
  private proven = false;
  /** A module whose status never says "on" is not asked to restore every second. */
  private wasOn = true;
  private onAtRestore = false;

  constructor(link: I2cLink, setup: Setup<OledOptions & { readBack: boolean }>) {
    super(link, CHIP, setup);
    this.readBack = setup.options.readBack;
  }

  override async init(settings: PanelSettings): Promise<void> {
    this.disturbed = this.onAtRestore = false;
    await super.init(settings);
    // The first chance to prove the status.
    if (this.lit) await this.isOn();
  }

  override async *restore(settings: () => PanelSettings): AsyncGenerator<number, void> {
    this.disturbed = false;
    const on = await this.isOn();
    this.onAtRestore = on === true;
    this.knownOff = on === false && this.proven;
    yield* super.restore(settings);
  }

  /** If it lost its power since `restore` began, switching it on would show garbage and hide the loss. */
  override async redrawn(settings: PanelSettings): Promise<void> {
    this.disturbed = this.onAtRestore && this.lit && (await this.isOn()) === false;
    if (!this.disturbed) await super.redrawn(settings);
  }

  /** A panel that has gone off by itself has lost its power. */
  async check(): Promise<boolean> {
    if (!this.lit) return true;
    const { wasOn } = this;
    this.wasOn = (await this.isOn()) ?? true;
    if (!this.wasOn && !wasOn && !this.proven) this.warn('always says that it is off');
    return this.wasOn || !wasOn;
  }

  /** Undefined if it is not to be read. */
  private async isOn(): Promise<boolean | undefined> {
    if (!this.readBack) return undefined;
    // A read gives the status after a command, and the memory after data.
    const reading = retry(() => this.link.writeThenRead([COMMANDS, NO_OP], 1));
    const [status] = (await (this.proven ? reading : unlessGlitch(reading))) ?? [];
    if (status === undefined) {
      // This fails too if the cable is out.
      await this.ping();
      this.readBack = false;
      this.warn('does not answer reads');
      return undefined;
    }
    if (status & STATUS_OFF) return false;
    this.proven = true;
    this.warnings.withdraw('status');
    return true;
  }

  private warn(cause: string): void {
    const cure = 'If it shows text, set readBack: false. If it is dark, try driver: ssd1306.';
    this.warnings.raise(
      'status',
      `The display ${cause}, so a loss of power is mended only by repair. ${cure}`,
    );
  }
}
