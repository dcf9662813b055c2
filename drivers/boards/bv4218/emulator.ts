import type { Clock } from '../../clock.js';
import { LAYOUT } from '../../families/byvac/emulated-eeprom.js';
import { ByVacEmulator } from '../../families/byvac/emulator.js';
import { EmulatedKeypad } from './emulated-keypad.js';

/** A BV4218. Its datasheet leaves out 0x94 to 0x96, which are taken to work as on the BV4208. */
export class Bv4218Emulator extends ByVacEmulator {
  readonly keypad: EmulatedKeypad;

  constructor(address: number, pinDrivesCathode: boolean, clock: Clock) {
    super(address, pinDrivesCathode);
    const keypad = (this.keypad = new EmulatedKeypad(clock));
    const queries: [command: number, length: number, byteAt: (index: number) => number | undefined][] = [
      [0x10, 1, () => keypad.count],
      [0x11, 16, () => this.takeMappedKey()],
      [0x12, 1, () => LAYOUT.keyMap],
      [0x13, 1, () => Number(keypad.isDown)],
      // From an empty buffer this is meaningless (section 6.6), and so gets reported.
      [0x15, 16, () => keypad.take()],
      [0x18, 16, (index) => keypad.ring[index]],
    ];
    for (const [command, length, byteAt] of queries) this.handlers.set(command, this.query(byteAt, length));
    this.handlers
      .set(0x14, [0, keypad.flush.bind(keypad)])
      .set(0x16, [0, () => (keypad.interruptHigh = false)])
      .set(0x17, [0, () => (keypad.interruptHigh = true)]);
    this.onBoot = keypad.flush.bind(keypad);
  }

  /** Presses the key that the EEPROM's map gives this code, if there is one. */
  press(code: number, holdMs = 0): void {
    const scanCode = this.eeprom.bytes.subarray(LAYOUT.keyMap, LAYOUT.noKey).indexOf(code);
    if (scanCode >= 0) this.keypad.press(scanCode, holdMs);
  }

  private takeMappedKey(): number {
    const scanCode = this.keypad.take();
    return this.eeprom.at(scanCode === undefined ? LAYOUT.noKey : LAYOUT.keyMap + scanCode);
  }
}
