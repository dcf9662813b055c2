import { LAYOUT } from './emulated-eeprom.js';
import type { EarlyTransfer } from './emulated-stretching.js';

/** The datasheets give no times. The firmware cannot read the LCD's busy flag, so it must wait blindly. */
const BUSY_MS = { command: 0.2, lcdByte: 0.25, clear: 4, boot: 400 };

export interface ByVacVariant extends Partial<Omit<ByVacTraits, 'busyMs'>> {
  busyMs?: Partial<typeof BUSY_MS>;
}

/** Where the datasheets of the BV4208 and BV4218 disagree or are silent. */
export class ByVacTraits {
  /** Plays a Pi's own I2C controller, which reads the first bit of a reply as 1. */
  stuckTopBit = false;
  /** The commands that this firmware ignores. A read after one finds the idle line. */
  lacks: readonly number[] = [];
  /** The first byte of the test pattern. */
  countsFrom = 1;
  /** What the board gives as the start of its sign-on message. */
  signOnOffset = LAYOUT.signOn;
  readonly busyMs = { ...BUSY_MS };
  earlyTransfer: EarlyTransfer = 'reported';

  constructor({ busyMs, ...variant }: ByVacVariant) {
    Object.assign(this, variant);
    Object.assign(this.busyMs, busyMs);
  }
}
