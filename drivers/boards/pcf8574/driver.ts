import type { I2cLink } from '../../bus/i2c/link.js';
import { retry, unlessGlitch } from '../../bus/retry.js';
import type { PanelSettings } from '../../driver.js';
import { ExpanderDriver, type ExpanderSetup } from '../../families/expander/driver.js';
import { dataBits, type Pins } from '../../families/expander/pins.js';
import { stream, type ExpanderPort } from '../../families/expander/port.js';
import { displayControl } from '../../families/hd44780/instructions.js';
import { Warnings } from '../../warnings.js';

/**
 * The address that `check` sets and reads back; both line modes have it. A controller in 8-bit mode
 * gives the same nibble twice, and one that is out of step cannot end on C, which has the busy flag.
 */
const PROBE_ADDRESS = 0x4c;
/** Nothing drove the data lines. With RW tied low the read was a write of FF, which only sets an address. */
const SILENCE = 0xff;
/** After this many wrong answers and no right one, RW is taken to be unwired and reading stops. */
const TRIALS = 3;
const CURSOR_RIGHT = 0x14;

/** Every byte that the chip receives goes straight to its pins. */
export function portOf(link: I2cLink): ExpanderPort {
  return {
    valueClocks: 9,
    open: (value, busyMs) => link.write([value], busyMs),
    write: (values, busyMs) => stream(link, [], values, busyMs),
  };
}

export class Pcf8574 extends ExpanderDriver {
  readonly warnings = new Warnings();
  /** The port bit of RW, or 0 if reading is ruled out. */
  private readonly rw: number;
  /** RW is wired, so a wrong answer is a fault and never a reason to stop asking. */
  private proven = false;
  private trialsLeft = TRIALS;

  constructor(
    private readonly link: I2cLink,
    pins: Pins,
    setup: ExpanderSetup & { options: { readBack: boolean } },
  ) {
    super(portOf(link), pins, link.clockHz, setup);
    this.rw = setup.options.readBack && pins.rw !== undefined ? 1 << pins.rw : 0;
  }

  override async init(settings: PanelSettings): Promise<void> {
    await super.init(settings);
    // Only straight after `init` is the controller known to be in step, so a wrong answer now is the wiring's
    // fault.
    if (this.rw !== 0 && !this.proven) await this.probe();
  }

  async check(): Promise<boolean> {
    if (!this.checking) return true;
    const answer = await this.probe();
    // A panel without power is silent too. It is caught when it comes back, in 8-bit mode.
    return answer === PROBE_ADDRESS || answer === SILENCE || answer === undefined;
  }

  /**
   * A controller in 8-bit mode takes the nibble 2 for "4-bit mode", and from then on would pass `check`
   * while blank or garbled. Nothing else in a paint can bring it back in step, so go round that nibble.
   */
  protected override moveTo(address: number): number[] {
    if (!this.checking || (address & 0x0f) !== 2) return super.moveTo(address);
    return [...super.moveTo(address - 1), CURSOR_RIGHT];
  }

  private get checking(): boolean {
    return this.rw !== 0 && (this.proven || this.trialsLeft > 0);
  }

  /** Sets the address counter, reads it with the busy flag, and puts it back. Undefined if reads are refused. */
  private async probe(): Promise<number | undefined> {
    const { encoder } = this;
    // A pin that is set high is only pulled up weakly, which makes it an input.
    const listen = dataBits(this.pins).reduce((port, bit) => port | (1 << bit), encoder.rest | this.rw);
    const enable = listen | (1 << this.pins.e);
    // A cursor would be seen at the probe's address.
    const hasCursor = this.shown.cursor !== 'off';
    const hide = hasCursor ? [displayControl({ ...this.shown, cursor: 'off' })] : [];
    const show = hasCursor ? [displayControl(this.shown)] : [];
    const move = encoder.bytes([{ instructions: [...hide, ...this.moveTo(PROBE_ADDRESS)] }]);

    await this.write([...move, ...new Array<number>(encoder.padding + 1).fill(listen), enable]);
    const high = await this.readNibble();
    await this.write([listen, enable]);
    const low = await this.readNibble();
    await this.write([listen, ...encoder.bytes([this.cursorBack(), { instructions: show }])]);

    const answer = high === undefined || low === undefined ? undefined : (high << 4) | low;
    if (answer === PROBE_ADDRESS) {
      this.proven = true;
      this.warnings.withdraw('read-back');
    } else if (--this.trialsLeft === 0 && !this.proven && answer !== SILENCE) {
      this.warnings.raise(
        'read-back',
        'The display does not read back as an HD44780 should, so it is no longer checked. ' +
          'If it shows no text, check driver and pins. If it does, set readBack: false.',
      );
    }
    return answer;
  }

  private async readNibble(): Promise<number | undefined> {
    const reading = retry(() => this.link.read(1));
    const [port] = (await (this.proven ? reading : unlessGlitch(reading))) ?? [];
    if (port === undefined) return undefined;
    return dataBits(this.pins).reduce((nibble, bit, index) => nibble | (((port >> bit) & 1) << index), 0);
  }
}
