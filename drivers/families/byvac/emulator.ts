import { hex } from '../../bytes.js';
import type { I2cEmulator, Random, Wire } from '../../emulator.js';
import { EmulatedController } from '../hd44780/emulated-controller.js';
import { EmulatedEeprom, LAYOUT } from './emulated-eeprom.js';
import { garbledRead, garbledWrite } from './emulated-stretching.js';
import { ByVacTraits, type ByVacVariant } from './emulated-traits.js';

const BUFFER_BYTES = 32;
const MAX_REPLY_BYTES = 30;

const idleLine = (): number => 0xff;

/** How many arguments a command takes (a number, or the least and the most), and what it does. */
type Handler = [count: number | [number, number], run: (...args: number[]) => void];

/** A BV4208, which is also the LCD and system half of a BV4218. A command runs at its STOP. */
export class ByVacEmulator extends ByVacTraits implements I2cEmulator {
  readonly lcd = new EmulatedController();
  readonly eeprom: EmulatedEeprom;
  address = 0;
  asleep = false;
  /** How many transfers began while the board was busy. */
  earlyTransfers = 0;
  stretchUntilMs = -Infinity;
  protected onBoot: (() => void) | undefined;
  private backlightPinHigh = true;
  private contrastPinHigh = false;
  private nextReplyByte: ((index: number) => number | undefined) | undefined;

  readonly faults = {
    'lost nibble': (random: Random): void => {
      this.lcd.pulse(random() < 0.5, Math.floor(random() * 16));
    },
    'backlight pin flipped': (): void => {
      this.backlightPinHigh = !this.backlightPinHigh;
    },
    'contrast pin flipped': (): void => {
      this.contrastPinHigh = !this.contrastPinHigh;
    },
  };

  protected readonly handlers = new Map<number, Handler>([
    [0x01, [1, this.toLcd.bind(this, false)]],
    [0x02, [[1, 30], this.toLcd.bind(this, true)]],
    [0x03, [1, (level) => (this.backlightPinHigh = level === 0)]],
    [0x04, [1, this.print.bind(this)]],
    [0x05, [1, (level) => (this.contrastPinHigh = level === 0)]],
    [0x06, this.query(() => this.signOnOffset)],
    [0x55, this.query((index) => (this.countsFrom + index) & 0xff, MAX_REPLY_BYTES)],
    [0x90, [1, this.readEeprom.bind(this)]],
    [0x91, [[2, 31], this.writeEeprom.bind(this)]],
    [0x92, this.query(() => Number(this.stretchUntilMs < this.eeprom.busyUntilMs))],
    [0x93, this.query(() => this.eeprom.bytes.length - 1)],
    [0x94, [0, () => (this.asleep = true)]],
    [0x95, [0, this.boot.bind(this)]],
    [0x96, [2, this.factoryReset.bind(this)]],
    [0x98, [1, this.takeAddress.bind(this)]],
    [0x99, [4, this.storeAddress.bind(this)]],
    [0xa0, this.query((index) => [3, 106][index], 2)],
  ]);

  constructor(
    address: number,
    private readonly pinDrivesCathode: boolean,
    variant: ByVacVariant = {},
  ) {
    super(variant);
    this.eeprom = new EmulatedEeprom(address);
    this.lcd.powerOn();
    this.boot();
  }

  get backlight(): boolean {
    return this.backlightPinHigh !== this.pinDrivesCathode;
  }

  get showing(): boolean {
    return this.lcd.displayOn && !this.contrastPinHigh;
  }

  get eepromWrites(): number {
    return this.eeprom.writes;
  }

  /** Returns when the board has started again. */
  powerCycle(): void {
    this.lcd.powerOn();
    this.boot();
    this.stretchUntilMs = this.eeprom.busyUntilMs = -Infinity;
  }

  answers(address: number): boolean {
    return address === this.address;
  }

  write(_address: number, bytes: Uint8Array, wire: Wire): void {
    if (bytes.length === 0) return;
    const ready = this.isReady(wire);
    if (!ready && this.earlyTransfer !== 'garbled') return;
    const [command = 0, ...args] = ready ? bytes : garbledWrite(bytes);
    this.asleep = false;
    this.nextReplyByte = undefined;
    const endMs = wire.startMs + bytes.length * wire.byteMs;
    this.stretchUntilMs = Math.max(this.stretchUntilMs, endMs) + this.busyMs.command;
    const [count = -1, run] = this.handlers.get(command) ?? [];
    const [least, most] = typeof count === 'number' ? [count, count] : count;
    if (bytes.length > BUFFER_BYTES) this.lcd.report(`${bytes.length} bytes overran the buffer`);
    else if (this.lacks.includes(command)) this.nextReplyByte = idleLine;
    else if (run && args.length >= least && args.length <= most) run(...args);
    else if (!ready) this.nextReplyByte = idleLine;
    else if (!run) this.lcd.report(`${hex(command)} is no command`);
    else this.lcd.report(`command ${hex(command)} came with ${args.length} bytes`);
  }

  read(_address: number, length: number, wire: Wire): Uint8Array {
    const ready = this.isReady(wire);
    if (!ready && this.earlyTransfer !== 'garbled') return new Uint8Array(length).fill(0xff);
    const reply = Array.from({ length }, (_, index) => this.nextReplyByte?.(index));
    this.nextReplyByte = undefined;
    if (reply.includes(undefined) && this.earlyTransfer === 'reported') {
      this.lcd.report(`${length} bytes were read, more than the reply has`);
    }
    const bytes = Uint8Array.from(reply, (byte = 0xff, index) =>
      index === 0 && this.stuckTopBit ? byte | 0x80 : byte,
    );
    return ready ? bytes : garbledRead(bytes);
  }

  /** A command without arguments, whose reply is made byte by byte as the master reads it. */
  protected query(byteAt: (index: number) => number | undefined, length = 1): Handler {
    return [0, () => (this.nextReplyByte = (index) => (index < length ? byteAt(index) : undefined))];
  }

  private boot(): void {
    this.onBoot?.();
    this.address = this.eeprom.at(LAYOUT.address) >> 1;
    this.backlightPinHigh = true;
    this.contrastPinHigh = this.asleep = false;
    this.nextReplyByte = undefined;
    for (const nibble of [3, 3, 3, 2]) this.lcd.pulse(false, nibble);
    this.toLcd(false, ...this.eeprom.bytes.subarray(LAYOUT.startUp, LAYOUT.startUp + 4));
    this.print(LAYOUT.signOn);
    this.stretchUntilMs += this.busyMs.boot;
  }

  private isReady({ startMs }: Wire): boolean {
    const earlyMs = this.stretchUntilMs - startMs;
    if (earlyMs <= 0) return true;
    this.earlyTransfers++;
    if (this.earlyTransfer === 'reported') {
      this.lcd.report(`a transfer came ${earlyMs.toFixed(3)} ms before the board was ready`);
    }
    return false;
  }

  private toLcd(rs: boolean, ...bytes: number[]): void {
    for (const byte of bytes) {
      this.lcd.writeNibbles(rs, byte);
      this.stretchUntilMs += !rs && byte >= 1 && byte <= 3 ? this.busyMs.clear : this.busyMs.lcdByte;
    }
  }

  private print(start: number): void {
    for (let offset = start; offset < this.eeprom.bytes.length; offset++) {
      const byte = this.eeprom.at(offset);
      if (byte === 0x00) return;
      if (byte === 0x01) this.toLcd(false, this.eeprom.at(++offset));
      else this.toLcd(true, byte);
    }
    this.lcd.report(`the message at ${hex(start)} has no end`);
  }

  private readEeprom(offset: number): void {
    const data = this.eeprom.bytes.slice(offset, offset + MAX_REPLY_BYTES);
    if (this.eepromIsIdle()) this.nextReplyByte = (index) => data[index];
  }

  private writeEeprom(offset: number, ...data: number[]): void {
    if (offset === LAYOUT.address || offset + data.length > this.eeprom.bytes.length) {
      this.lcd.report(`${data.length} bytes cannot be written at ${hex(offset)}`);
    } else if (this.eepromIsIdle()) {
      this.eeprom.write(offset, data, this.stretchUntilMs);
    }
  }

  private eepromIsIdle(): boolean {
    const idle = this.stretchUntilMs >= this.eeprom.busyUntilMs;
    if (!idle) this.lcd.report('the EEPROM was used during a write');
    return idle;
  }

  private isGuarded(given: number[], ...after: number[]): boolean {
    const right = given.join() === [0x55, 0xaa, ...after].join();
    if (!right) this.lcd.report(`${given.map(hex).join(' ')} are the wrong guard bytes`);
    return right;
  }

  private factoryReset(...guard: number[]): void {
    if (!this.isGuarded(guard)) return;
    this.eeprom.restoreFactory(this.stretchUntilMs);
    this.boot();
  }

  /** Odd numbers are ignored (section 6.9). */
  private takeAddress(eightBit: number): boolean {
    if (eightBit % 2 === 0) this.address = eightBit >> 1;
    return eightBit % 2 === 0;
  }

  private storeAddress(eightBit: number, ...guard: number[]): void {
    if (this.isGuarded(guard, this.address << 1) && this.takeAddress(eightBit)) {
      this.eeprom.write(LAYOUT.address, [eightBit], this.stretchUntilMs);
    }
  }
}
