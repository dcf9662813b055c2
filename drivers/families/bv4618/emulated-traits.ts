import type { EmulatedScreen } from './emulated-screen.js';

/** Where ByVac's documents disagree or are silent, and where one board differs from the next. */
export class FirmwareTraits {
  /** From firmware 1.2, Reset and Reset EEPROM are one command. False keeps them apart. */
  resetErases = true;
  ignoresResets = false;
  id = 4618;
  /** Major and minor. Empty: it does not answer the request. */
  version = [1, 7];
  /** An ESC drops an unfinished command. In the worse reading it is one more byte of that command. */
  escapeStartsOver = false;
  /** How long the firmware is busy with a command and with a character. Both are estimates. */
  commandMs = 0.3;
  characterMs = 0.1;

  /** Whether the firmware has what came with version 1.`minor`. */
  protected isAtLeast(minor: number): boolean {
    const [ownMajor = 1, ownMinor = minor] = this.version;
    return ownMajor > 1 || (ownMajor === 1 && ownMinor >= minor);
  }
}

export interface FirmwareVariant extends Partial<FirmwareTraits> {
  screen?: Partial<Pick<EmulatedScreen, 'fourthLineStart' | 'countsGlyphRows'>>;
}
