import type { Clock } from '../../clock.js';
import type { SerialEmulator, Wire } from '../../emulator.js';
import { EmulatedFirmware } from '../../families/bv4618/emulated-firmware.js';
import type { FirmwareVariant } from '../../families/bv4618/emulated-traits.js';

const AUTO_RATES = [9600, 14_400, 19_200, 38_400, 57_600, 115_200];
/** By the number in ESC [ n b. */
const STORED_RATES = [undefined, 115_200, 57_600, 38_400, 19_200, 14_400, 9600, 4800, 2400];
/** What a UART tolerates between the two ends' rates. */
const RATE_TOLERANCE = 0.03;

export type SerialVariant = FirmwareVariant &
  Partial<Pick<Bv4618SerialEmulator, 'otherDialect' | 'acknowledgesAll' | 'lineFeedLetter' | 'txWired'>>;

/** A BV4618 that found no I2C bus at power-up. */
export class Bv4618SerialEmulator extends EmulatedFirmware implements SerialEmulator {
  transmit: (bytes: Uint8Array) => void = () => undefined;
  /** Undefined while the board waits for a carriage return. */
  baudRate: number | undefined;
  /** 0 is off. */
  ack = 0;
  addsLineFeed = true;
  /** The other reading of ByVac's documents: decimal keys, no dot in the version, no ACK for commands. */
  otherDialect = false;
  /** It also acknowledges plain text, and the command that sets the ACK. */
  acknowledgesAll = false;
  /** The datasheet's table switches the added line feed with `d`, and its example with `r`. */
  lineFeedLetter: 'd' | 'r' = 'd';
  txWired: boolean;
  protected readonly takesControlCodes = true;
  protected readonly cutOffCommands = ['', '[', '[1', '[4', '[66', '[2;', '[2,19', '[?2', '[?27'].map(
    (start) => [...Buffer.from(start)],
  );

  constructor(
    clock: Clock,
    options: { baudRate: number; txWired: boolean; invertBacklight: boolean },
    variant: SerialVariant = {},
  ) {
    super(clock, options.invertBacklight);
    this.txWired = options.txWired;
    if (!AUTO_RATES.includes(options.baudRate)) this.eeprom.baudRate = options.baudRate;
    this.faults['back to auto-baud'] = (): void => {
      this.baudRate = this.eeprom.baudRate;
    };
    this.faults['ACK forgotten'] = (): void => {
      this.ack = 0;
    };
    this.build(variant);
  }

  /** Bytes at the wrong rate, or before the carriage return that sets one, are lost. */
  receive(bytes: Uint8Array, wire: Wire): void {
    const matches = (rate: number): boolean => Math.abs((rate * wire.byteMs) / 10_000 - 1) < RATE_TOLERANCE;
    let skipped = 0;
    if (this.baudRate === undefined) {
      skipped = bytes.indexOf(13) + 1;
      const atMs = wire.startMs + skipped * wire.byteMs;
      if (skipped > 0 && atMs >= this.restartedAtMs) this.lockOn(AUTO_RATES.find(matches), atMs);
    }
    if (this.baudRate === undefined || !matches(this.baudRate)) return;
    this.accept(bytes.subarray(skipped), { ...wire, startMs: wire.startMs + skipped * wire.byteMs });
    if (this.acknowledgesAll && this.ack) this.send(String.fromCharCode(this.ack));
  }

  protected start(): Uint8Array[] {
    this.baudRate = this.eeprom.baudRate;
    this.ack = 0;
    this.addsLineFeed = true;
    return this.baudRate === undefined ? [Buffer.from('Serial')] : this.eeprom.signOn;
  }

  protected isComplete(command: readonly number[]): boolean {
    return !/^\[[\d;,?]*$/.test(String.fromCharCode(...command));
  }

  protected carriageReturn(): void {
    this.screen.step(this.addsLineFeed ? 1 : 0, -Infinity);
  }

  protected execute(command: readonly number[]): boolean {
    const text = String.fromCharCode(...command);
    if (this.lacks(text)) return true;
    const reply = this.answer(text);
    if (reply === undefined && !this.act(text) && !this.actOnNumbers(text)) return false;
    // Related boards acknowledge every command but the one that sets the ACK.
    const acknowledged =
      reply !== undefined || this.acknowledgesAll || !(this.otherDialect || text.endsWith('k'));
    this.send((reply ?? '') + (acknowledged && this.ack ? String.fromCharCode(this.ack) : ''));
    return true;
  }

  /** Firmware ignores the commands that came after it. */
  private lacks(command: string): boolean {
    if (command === '[?27S') return !this.isAtLeast(3);
    return (command.endsWith('x') && !this.isAtLeast(2)) || (command.endsWith('e') && !this.isAtLeast(4));
  }

  private answer(command: string): string | undefined {
    // prettier-ignore
    switch (command) {
      case 'a': return '';
      case '[?31d': return String(this.id);
      case '[?31f': return this.version.join(this.otherDialect ? '' : '.');
      case '[n': return String(this.keys.length);
      case '[k': return (this.keys.shift() ?? 0).toString(this.otherDialect ? 10 : 16).toUpperCase();
      default: return undefined;
    }
  }

  private act(command: string): boolean {
    const { screen } = this;
    // prettier-ignore
    switch (command) {
      case 'c': this.reset('reset'); break;
      case '[4J': this.reset('reset EEPROM'); break;
      case '[H': screen.moveTo(0, 0); break;
      case '[2J': this.clear(); break;
      case '[K': this.clear('right'); break;
      case '[1K': this.clear('left'); break;
      case '[2K': this.clear('all'); break;
      case '[c': this.keys.length = 0; break;
      case '[?25I': this.instruction(0x0c); break;
      case '[?25h': this.instruction(0x0e); break;
      case '[?25B': this.instruction(0x0d); break;
      case '[?26I': this.backlightPin = false; break;
      case '[?26h': this.backlightPin = true; break;
      case '[?27S': this.store({ signOn: [screen.read(0, 16), screen.read(1, 16)] }); break;
      default: return false;
    }
    return true;
  }

  private actOnNumbers(command: string): boolean {
    const { screen } = this;
    const numbers = (command.match(/\d+/g) ?? []).map(Number);
    const [a = 1, b = 0] = numbers;
    if (numbers.some((number) => number > 255)) return false;
    // prettier-ignore
    switch (command.replace(/\d+/g, '#')) {
      case '[A': case '[#A': screen.step(-a, 0); break;
      case '[B': case '[#B': screen.step(a, 0); break;
      case '[C': case '[#C': screen.step(0, a); break;
      case '[D': case '[#D': screen.step(0, -a); break;
      case '[#;#H': screen.moveTo(a - 1, b - 1); break;
      case '[#E': this.instruction(a); break;
      case '[#e': this.lcd.writeNibbles(true, a); break;
      case '[#L': return this.resize('lines', a);
      case '[#c': return this.resize('cols', a);
      case '[#,#P': return this.setLineStart(a, b);
      case '[#b': this.store({ baudRate: STORED_RATES[a] }); return a < STORED_RATES.length;
      case '[#d': if (this.lineFeedLetter === 'd') this.addsLineFeed = a !== 0; return a <= 1;
      case '[#x': screen.scrolls = a === 0; return a <= 1;
      case '[#a': return this.storeAddress(a);
      case '[#k': this.ack = a; break;
      case '[#m': this.spend(a); return a >= 1;
      case '[#s': this.spend(a * 1000); return a >= 1;
      case '[#r': if (this.lineFeedLetter === 'r') this.addsLineFeed = a !== 0; else this.debounce = a; break;
      default: return false;
    }
    return true;
  }

  private lockOn(baudRate: number | undefined, atMs: number): void {
    if (baudRate === undefined) return;
    this.baudRate = baudRate;
    this.busyUntilMs = atMs;
    this.clear();
    this.send('*');
  }

  /** The reply arrives once the firmware has got this far and the bytes have crossed the wire. */
  private send(text: string): void {
    if (!text || !this.txWired || this.baudRate === undefined) return;
    const arrivesMs = this.busyUntilMs + (text.length * 10_000) / this.baudRate;
    this.clock.after(arrivesMs - this.clock.now(), () => {
      this.transmit(Buffer.from(text, 'latin1'));
    });
  }
}
