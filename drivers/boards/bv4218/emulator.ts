import type { Clock } from '../../clock.js';
import type { Wire } from '../../emulator.js';
import { LAYOUT } from '../../families/byvac/emulated-eeprom.js';
import type { ByVacVariant } from '../../families/byvac/emulated-traits.js';
import { ByVacEmulator } from '../../families/byvac/emulator.js';
import type { EmulatedInterrupt } from '../../keypad-interrupt.js';
import { EmulatedKeypad } from './emulated-keypad.js';

export interface Bv4218Variant extends ByVacVariant {
  /** The key codes by scan code, and after sixteen of them the reply for an empty buffer. */
  keyMap?: readonly number[];
  /** What the board gives as the start of its key map. */
  keyMapOffset?: number;
  /** The keypad's replies are dropped at a STOP. */
  needsRepeatedStart?: boolean;
}

/** An emulator sees no STOP, so it takes a read that follows within this time for a repeated start. */
const REPEATED_START_MS = 0.5;

/** A BV4218. Its datasheet leaves out 0x94 to 0x96, which are taken to work as on the BV4208. */
export class Bv4218Emulator extends ByVacEmulator {
  readonly keypad: EmulatedKeypad;
  private keypadAsked = false;

  constructor(
    address: number,
    pinDrivesCathode: boolean,
    clock: Clock,
    private readonly variant: Bv4218Variant = {},
  ) {
    super(address, pinDrivesCathode, variant);
    this.eeprom.bytes.set(variant.keyMap ?? [], LAYOUT.keyMap);
    const keypad = (this.keypad = new EmulatedKeypad(clock));
    const queries: [command: number, length: number, byteAt: (index: number) => number | undefined][] = [
      [0x10, 1, () => keypad.count],
      [0x11, 16, () => this.takeMappedKey()],
      [0x12, 1, () => variant.keyMapOffset ?? LAYOUT.keyMap],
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

  get interruptLine(): EmulatedInterrupt {
    return this.keypad.line;
  }

  override write(address: number, bytes: Uint8Array, wire: Wire): void {
    this.keypadAsked = (bytes[0] ?? 0) >> 4 === 1;
    super.write(address, bytes, wire);
  }

  override read(address: number, length: number, wire: Wire): Uint8Array {
    const stopped = wire.startMs - this.stretchUntilMs > REPEATED_START_MS;
    if (this.variant.needsRepeatedStart && this.keypadAsked && stopped)
      return new Uint8Array(length).fill(0xff);
    return super.read(address, length, wire);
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
