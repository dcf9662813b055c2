import type { Clock } from '../../clock.js';
import type { I2cEmulator, Wire } from '../../emulator.js';
import { EmulatedFirmware } from '../../families/bv4618/emulated-firmware.js';
import type { FirmwareVariant } from '../../families/bv4618/emulated-traits.js';
import { garbledRead, garbledWrite, type EarlyTransfer } from '../../families/byvac/emulated-stretching.js';

/** By opcode. The other commands have none. */
// prettier-ignore
const ARGUMENT_COUNTS: Readonly<Record<number, number>> = {
  0x01: 1, 0x03: 1, 0x15: 1, 0x24: 2, 0x30: 1, 0x31: 1, 0x32: 2, 0x42: 3, 0x45: 1, 0x47: 1, 0x48: 1,
};

export type Bv4618Variant = FirmwareVariant &
  Partial<
    Pick<
      Bv4618Emulator,
      'stuckTopBit' | 'earlyTransfer' | 'takesControlCodes' | 'textBytes' | 'queuesReplies' | 'reply'
    >
  >;

/** A BV4618 that found an I2C bus at power-up. */
export class Bv4618Emulator extends EmulatedFirmware implements I2cEmulator {
  /** As on an early Pi's hardware I2C, every byte that is read has its top bit set. */
  stuckTopBit = false;
  earlyTransfer: EarlyTransfer = 'reported';
  /** How many transfers began while the board was busy. */
  earlyTransfers = 0;
  takesControlCodes = true;
  /** The most text that it takes in one transfer. */
  textBytes = Infinity;
  /** A new reply waits behind one that was never read, and does not replace it. */
  queuesReplies = false;
  /** What waits to be read. */
  reply: number[] = [];
  protected readonly cutOffCommands = [
    [],
    ...[0x01, 0x03, 0x15, 0x24, 0x30, 0x31, 0x32, 0x42, 0x45].map((opcode) => [opcode]),
    [0x24, 2],
    [0x32, 2],
    [0x42, 0x55],
    [0x42, 0x55, 0x37],
  ];
  private address = 0;

  constructor(address: number, clock: Clock, reversedBacklight: boolean, variant: Bv4618Variant = {}) {
    super(clock, reversedBacklight);
    this.eeprom.address = address << 1;
    this.build(variant);
    this.reply = [...(variant.reply ?? [])];
  }

  get stretchUntilMs(): number {
    return this.busyUntilMs;
  }

  answers(address: number): boolean {
    return address === this.address && this.clock.now() >= this.restartedAtMs;
  }

  write(_address: number, bytes: Uint8Array, wire: Wire): void {
    if (bytes.length === 0) return;
    if (!this.isReady(wire)) {
      if (this.earlyTransfer === 'garbled') this.accept(garbledWrite(bytes), wire);
    } else if (bytes[0] !== 0x1b && bytes.length > this.textBytes) {
      this.lcd.report(`${bytes.length} characters came in one transfer`);
    } else this.accept(bytes, wire);
  }

  read(_address: number, length: number, wire: Wire): Uint8Array {
    const ready = this.isReady(wire);
    const garbles = !ready && this.earlyTransfer === 'garbled';
    const reply = ready || garbles ? this.reply.splice(0, this.queuesReplies ? length : Infinity) : [];
    const bytes = Uint8Array.from({ length }, (_, i) => (reply[i] ?? 0xff) | (this.stuckTopBit ? 0x80 : 0));
    return garbles ? garbledRead(bytes) : bytes;
  }

  protected start(): Uint8Array[] {
    this.address = this.eeprom.address >> 1;
    this.reply = [];
    return [Buffer.from(`I2C 0x${this.eeprom.address.toString(16)}`)];
  }

  protected isComplete([opcode = 0, ...args]: readonly number[]): boolean {
    // Firmware that lacks a command takes its argument for text.
    if (opcode === 0x45 && !this.isAtLeast(2)) return true;
    return args.length === (ARGUMENT_COUNTS[opcode] ?? 0);
  }

  protected carriageReturn(): void {
    this.screen.moveTo(this.screen.line, 0);
  }

  protected execute([opcode, a = 0, b = 0, c = 0]: readonly number[]): boolean {
    const { screen } = this;
    // prettier-ignore
    switch (opcode) {
      case 0x01: this.instruction(a); break;
      case 0x03: this.backlightPin = a !== 0; return a <= 1;
      case 0x0a: screen.step(1, 0); break;
      case 0x0d: this.carriageReturn(); break;
      case 0x10: this.answer([this.keys.length]); break;
      case 0x11: this.answer([this.keys.shift() ?? 0]); break;
      case 0x14: this.keys.length = 0; break;
      case 0x15: this.debounce = a; break;
      case 0x20: screen.step(-1, 0); break;
      case 0x21: screen.step(1, 0); break;
      case 0x22: screen.step(0, 1); break;
      case 0x23: screen.step(0, -1); break;
      case 0x24: screen.moveTo(a - 1, b - 1); break;
      case 0x25: screen.moveTo(0, 0); break;
      case 0x30: return this.resize('lines', a);
      case 0x31: return this.resize('cols', a);
      case 0x32: return this.setLineStart(a, b);
      case 0x40: this.answer([this.id >> 8, this.id & 0xff]); break;
      case 0x41: this.answer(this.version); break;
      case 0x42: return a === 0x55 && b === 0x37 && this.storeAddress(c);
      case 0x43: this.reset('reset'); break;
      case 0x44: this.reset('reset EEPROM'); break;
      case 0x45: if (!this.isAtLeast(2)) return false; screen.scrolls = a === 0; return a <= 1;
      case 0x47: this.spend(a); return a >= 1;
      case 0x48: this.spend(a * 1000); return a >= 1;
      case 0x50: this.clear(); break;
      case 0x51: this.clear('right'); break;
      case 0x52: this.clear('left'); break;
      case 0x53: this.clear('all'); break;
      default: return false;
    }
    return true;
  }

  private answer(bytes: readonly number[]): void {
    this.reply = [...(this.queuesReplies ? this.reply : []), ...bytes];
  }

  /** A busy board stretches the clock, and a master that ignores this loses the transfer. */
  private isReady({ startMs }: Wire): boolean {
    const earlyMs = this.busyUntilMs - startMs;
    if (earlyMs <= 0) return true;
    this.earlyTransfers++;
    if (this.earlyTransfer !== 'reported') this.excused = true;
    else this.lcd.report(`a transfer began ${earlyMs.toFixed(3)} ms before the board was ready`);
    return false;
  }
}
