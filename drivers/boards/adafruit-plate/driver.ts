import { backlightLevels } from '../../backlight.js';
import type { I2cLink } from '../../bus/i2c/link.js';
import type { PanelSettings } from '../../driver.js';
import { ExpanderDriver } from '../../families/expander/driver.js';
import type { Hd44780Setup } from '../../families/hd44780/board.js';
import type { HostDelay } from '../../families/hd44780/host-timed-driver.js';
import type { KeyChange, Keypad } from '../../keypad.js';
import { Warnings } from '../../warnings.js';
import { Mcp23017 } from './mcp23017.js';

const PORT_B = { rs: 7, rw: 6, e: 5, d4: 4, d5: 3, d6: 2, d7: 1 };
const RED_A = 0x40;
const GREEN_A = 0x80;
const BLUE_B = 0x01;
/** The buttons have no buffer, and on a slow or crowded bus a write can take longer than a press. */
const LONGEST_UNWATCHED_MS = 15;

type PlateSetup = Hd44780Setup<{ invertBacklight: boolean }, HostDelay | 'resetMs' | 'debounceMs'>;

export class AdafruitPlate extends ExpanderDriver {
  readonly keypad: Keypad = {
    unbuffered: true,
    poll: (report) => this.poll(report),
    pulseInterrupt: () => this.chip.pulseInterrupt(),
  };
  readonly warnings = new Warnings();
  disturbed = false;
  private readonly chip: Mcp23017;
  private lastPoll: { atMs: number; report: (change: KeyChange) => void } | undefined;
  private readonly buttons = Array.from({ length: 5 }, (_, code) => ({
    code,
    down: false,
    steadyAtMs: -Infinity,
  }));

  constructor(
    link: I2cLink,
    protected override readonly setup: PlateSetup,
  ) {
    const chip = new Mcp23017(link);
    super(chip, PORT_B, link.clockHz, setup);
    this.chip = chip;
    chip.betweenTurns = async (): Promise<void> => {
      const last = this.lastPoll;
      if (!last || setup.clock.now() < last.atMs + LONGEST_UNWATCHED_MS) return;
      await link.urgently(() => this.poll(last.report));
    };
  }

  async check(): Promise<boolean> {
    if (this.chip.readsBack) this.warnings.withdraw('chip');
    else {
      this.warnings.raise(
        'chip',
        'The plate does not read back as an MCP23017 should, so its buttons are ignored. ' +
          'Check driver and address; a backpack without buttons needs mcp23008 or pcf8574.',
      );
    }
    return !(await this.chip.wasReset());
  }

  stop(): Promise<void> {
    return this.chip.close();
  }

  override init(settings: PanelSettings): Promise<void> {
    this.disturbed = false;
    return super.init(settings);
  }

  override restore(settings: () => PanelSettings): AsyncGenerator<number, void> {
    this.disturbed = false;
    return super.restore(settings);
  }

  protected override async applyOwn(settings: PanelSettings, previous: PanelSettings): Promise<void> {
    const before = this.chip.portA;
    await super.applyOwn(settings, previous);
    if (this.chip.portA !== before) await this.chip.writePortA();
  }

  /** An LED is lit if its level is over half the brightest, so that dark colours keep their hue. */
  protected override light(settings: PanelSettings): void {
    const levels = backlightLevels(settings);
    const lit = levels.map((level) => level > Math.max(...levels) / 2);
    // A low pin lights its LED.
    const [red, green, blue] = lit.map((on) => on === this.setup.options.invertBacklight);
    this.chip.portA = (red ? RED_A : 0) | (green ? GREEN_A : 0);
    this.encoder.rest = blue ? BLUE_B : 0;
  }

  /** The first edge counts at once, and the button is then ignored until it has stopped bouncing. */
  private async poll(report: (change: KeyChange) => void): Promise<void> {
    const pressed = await this.chip.readButtons();
    const now = this.setup.clock.now();
    this.lastPoll = { atMs: now, report };
    const changed = this.buttons.filter(
      ({ code, down, steadyAtMs }) => now >= steadyAtMs && down !== Boolean(pressed & (1 << code)),
    );
    if (changed.length === 0 || !this.chip.readsBack) return;
    if (await this.chip.wasReset()) {
      // The LCD has the same supply, and has missed whatever was sent since.
      this.disturbed = true;
      return this.chip.open(this.encoder.rest, 0);
    }
    for (const button of changed) {
      button.down = !button.down;
      button.steadyAtMs = now + this.setup.delays.debounceMs;
      report({ code: button.code, action: button.down ? 'press' : 'release' });
    }
  }
}
