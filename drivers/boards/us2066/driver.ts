import type { I2cLink } from '../../bus/i2c/link.js';
import { sleep } from '../../clock.js';
import type { PanelSettings } from '../../driver.js';
import { ControlByteDriver } from '../../families/control-byte/driver.js';
import type { Hd44780Setup } from '../../families/hd44780/board.js';
import type { HostDelay, Message } from '../../families/hd44780/host-timed-driver.js';
import { displayControl, setDisplayAddress } from '../../families/hd44780/instructions.js';
import type { Us2066Options } from './options.js';

/** RE selects the extended instructions. Within those, SD selects the OLED's. */
const [SET_RE, CLEAR_RE, SET_SD, CLEAR_SD] = [0x2a, 0x28, 0x79, 0x78];
/** The first may be taken for a value that an OLED instruction still waits for. Without RE, both set an address. */
const LEAVE_MODES = [CLEAR_SD, CLEAR_SD, CLEAR_RE];

// Extended instructions. The first two take their value as data.
const REGULATOR = 0x71;
const ROM = 0x72;
const FOUR_LINES = 0x09;
const [UPRIGHT, FLIPPED] = [0x06, 0x05];

// OLED instructions, each with its value or followed by it. The values are Newhaven's.
const CLOCK = [0xd5, 0x70];
const SEGMENT_PINS = 0xda;
const INTERNAL_VSL = [0xdc, 0x00];
const CONTRAST = 0x81;
const PHASE_LENGTH = [0xd9, 0xf1];
const VCOMH = [0xdb, 0x40];

/** Each with eight glyphs. */
const ROM_BANKS = { a: 0x00, b: 0x04, c: 0x08 };
const HIGHEST_UNREGULATED_VOLTS = 3.6;
/** No cell is here, so no value can show even if the controller also stores it. */
const OFF_THE_GLASS = 0x14;

const contrastFor = ({ brightness = 100 }: PanelSettings): number[] => [
  CONTRAST,
  Math.round((brightness * 255) / 100),
];

export class Us2066 extends ControlByteDriver<'displayOnMs'> {
  protected override readonly oled = true;
  private readonly options: Us2066Options;

  constructor(link: I2cLink, setup: Hd44780Setup<Us2066Options, HostDelay | 'displayOnMs'>) {
    super(link, { instruction: 0x00, chains: false }, setup);
    this.options = setup.options;
  }

  /** The pixels stay off until the old text has been cleared. */
  override async init(settings: PanelSettings): Promise<void> {
    const dark = { ...settings, power: false };
    await super.init(dark);
    await this.apply(settings, dark);
    await sleep(this.setup.clock, this.setup.delays.displayOnMs);
  }

  protected start(settings: PanelSettings): Promise<void> {
    const off = displayControl({ power: false, cursor: 'off' });
    return this.send([{ instructions: [...LEAVE_MODES, off] }, ...this.registers(settings)]);
  }

  protected async *recover(settings: () => PanelSettings): AsyncGenerator<number, void> {
    await this.send([{ instructions: LEAVE_MODES }, ...this.registers(settings()), this.cursorBack()]);
    yield 0;
  }

  protected async applyOwn(settings: PanelSettings, previous: PanelSettings): Promise<void> {
    if (settings.brightness === previous.brightness) return;
    await this.send([{ instructions: [SET_RE, SET_SD, ...contrastFor(settings), CLEAR_SD, CLEAR_RE] }]);
  }

  private registers(settings: PanelSettings): Message[] {
    const { supplyVolts, romBank, flip, segments } = this.options;
    const regulator = supplyVolts > HIGHEST_UNREGULATED_VOLTS ? 0x5c : 0x00;
    const drive = [
      SEGMENT_PINS,
      segments === 'usual' ? 0x10 : 0x00,
      ...INTERNAL_VSL,
      ...contrastFor(settings),
    ];
    return [
      { instructions: [setDisplayAddress(OFF_THE_GLASS), SET_RE, REGULATOR], data: [regulator] },
      { instructions: [SET_SD, ...CLOCK, CLEAR_SD] },
      { instructions: [FOUR_LINES, flip ? FLIPPED : UPRIGHT, ROM], data: [ROM_BANKS[romBank]] },
      { instructions: [SET_SD, ...drive, ...PHASE_LENGTH, ...VCOMH, CLEAR_SD, CLEAR_RE] },
    ];
  }
}
