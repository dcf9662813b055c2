import type { Clock } from '../../clock.js';
import type { Emulator, Random, Wire } from '../../emulator.js';
import { EmulatedInterrupt } from '../../keypad-interrupt.js';
import { EmulatedController } from '../hd44780/emulated-controller.js';
import { EmulatedScreen } from './emulated-screen.js';
import { FirmwareTraits, type FirmwareVariant } from './emulated-traits.js';

const ESCAPE = 27;
const INPUT_BUFFER_BYTES = 65;
const KEY_BUFFER_KEYS = 16;
/** Milliseconds. The datasheet gives only the 500 of a restart; the rest are estimates. */
const TIMES = { slowInstruction: 2, size: 10, clear: 20, eeprom: 20, restart: 500 };

interface Eeprom {
  /** 8-bit. */
  address: number;
  /** Undefined is automatic. */
  baudRate: number | undefined;
  signOn: Uint8Array[];
}

const factoryEeprom = (): Eeprom => ({ address: 0x62, baudRate: undefined, signOn: [] });

/** What a BV4618 does behind either parser. A subclass calls `build` once it has its own fields. */
export abstract class EmulatedFirmware extends FirmwareTraits implements Emulator {
  readonly lcd = new EmulatedController();
  readonly screen = new EmulatedScreen(this.lcd);
  readonly keys: number[] = [];
  /** Low while there are keys in the buffer (section 3.2). */
  readonly interruptLine: EmulatedInterrupt;
  eeprom = factoryEeprom();
  eepromWrites = 0;
  debounce = 50;
  readonly faults: Record<string, (random: Random) => void> = {
    'lost nibble': (random) => {
      this.lcd.pulse(random() < 0.5, Math.floor(random() * 16));
    },
    'half-received command': (random) => {
      this.cutOff = this.cutOffCommands[Math.floor(random() * this.cutOffCommands.length)];
    },
    'default geometry': () => {
      this.screen.useDefaults();
    },
    'backlight flipped': () => {
      this.backlightPin = !this.backlightPin;
    },
  };
  protected backlightPin = true;
  protected busyUntilMs = -Infinity;
  protected restartedAtMs = -Infinity;
  /** A fault began the pending command, so the host is not to blame if it is malformed. */
  protected excused = false;
  /** What a transfer that broke off could leave in the parser, after ESC. */
  protected abstract readonly cutOffCommands: readonly number[][];
  /** The bytes after ESC of an unfinished command. */
  private pending: number[] | undefined;
  private cutOff: number[] | undefined;
  /** When the firmware will take each waiting byte from its buffer. */
  private backlog: number[] = [];

  constructor(
    protected readonly clock: Clock,
    private readonly reversedBacklight: boolean,
  ) {
    super();
    this.interruptLine = new EmulatedInterrupt(clock, () => this.keys.length > 0);
  }

  get backlight(): boolean {
    return this.backlightPin !== this.reversedBacklight;
  }

  get showing(): boolean {
    return this.lcd.displayOn;
  }

  press(code: number): void {
    if (this.keys.length < KEY_BUFFER_KEYS) this.keys.push(code);
    this.interruptLine.update();
  }

  powerCycle(): void {
    this.lcd.powerOn();
    for (const instruction of [0x28, 0x0e]) this.lcd.write(false, instruction);
    this.screen.useDefaults();
    this.keys.length = 0;
    this.interruptLine.update();
    this.debounce = 50;
    this.backlightPin = true;
    this.pending = this.cutOff = undefined;
    this.excused = false;
    this.backlog = [];
    this.busyUntilMs = this.restartedAtMs = -Infinity;
    for (const [line, codes] of this.start().entries()) this.screen.overwrite(line, 0, codes);
    this.screen.moveTo(0, 0);
  }

  protected build({ screen, ...variant }: FirmwareVariant): void {
    Object.assign(this, variant);
    Object.assign(this.screen, screen);
    this.powerCycle();
  }

  /** Sets up the interface from EEPROM, and gives the lines that the board greets with. */
  protected abstract start(): Uint8Array[];
  /** Whether these bytes after ESC are a whole command. */
  protected abstract isComplete(command: readonly number[]): boolean;
  /** False if the command is malformed. */
  protected abstract execute(command: readonly number[]): boolean;
  protected abstract carriageReturn(): void;
  /** Whether it acts on backspace, line feed and carriage return in text. */
  protected abstract readonly takesControlCodes: boolean;

  /** The parser's state survives from one call to the next. */
  protected accept(bytes: Uint8Array, { startMs, byteMs }: Wire): void {
    // A broken-off transfer is followed by a fresh command, never by the text of one that arrived whole.
    if (this.cutOff && bytes[0] === ESCAPE) {
      this.pending = [...this.cutOff];
      this.cutOff = undefined;
      this.excused = true;
    }
    for (const [index, byte] of bytes.entries()) {
      const atMs = startMs + (index + 1) * byteMs;
      this.backlog = this.backlog.filter((takenMs) => takenMs > atMs);
      if (atMs < this.restartedAtMs) this.lcd.report('a byte arrived while the board was restarting');
      else if (this.backlog.length >= INPUT_BUFFER_BYTES) this.lcd.report('the input buffer overran');
      else {
        this.busyUntilMs = Math.max(this.busyUntilMs, atMs);
        this.backlog.push(this.busyUntilMs);
        this.parse(byte);
      }
    }
    this.interruptLine.update();
  }

  protected spend(time: keyof typeof TIMES | number): void {
    this.busyUntilMs += typeof time === 'number' ? time : TIMES[time];
  }

  protected instruction(byte: number): void {
    this.screen.instruction(byte);
    if (byte <= 3) this.spend('slowInstruction');
  }

  protected clear(part?: 'right' | 'left' | 'all'): void {
    if (part) this.screen.clearLine(part);
    else this.screen.clear();
    this.spend('clear');
  }

  /** The firmware checks nothing, so a wrong value is taken, as far as its arrays go. */
  protected resize(what: 'lines' | 'cols', value: number): boolean {
    this.screen[what] = Math.max(1, Math.min(value, what === 'lines' ? 4 : 80));
    this.spend('size');
    return this.screen[what] === value;
  }

  /** `line` counts from 1. */
  protected setLineStart(line: number, instruction: number): boolean {
    if (line < 1 || line > 4) return false;
    this.screen.lineStarts[line - 1] = instruction;
    return true;
  }

  protected storeAddress(address: number): boolean {
    if (address % 2 === 1) return false;
    this.store({ address });
    return true;
  }

  protected store(change: Partial<Eeprom>): void {
    this.eeprom = { ...this.eeprom, ...change };
    this.eepromWrites++;
    this.spend('eeprom');
  }

  protected reset(command: 'reset' | 'reset EEPROM'): void {
    if (this.ignoresResets) return;
    if (command === 'reset EEPROM' || this.resetErases) this.store(factoryEeprom());
    if (command === 'reset EEPROM' && !this.resetErases) return;
    const restartedAtMs = this.busyUntilMs + TIMES.restart;
    this.powerCycle();
    this.restartedAtMs = restartedAtMs;
  }

  private parse(byte: number): void {
    const command = this.pending;
    if (!command || (byte === ESCAPE && this.escapeStartsOver)) {
      if (byte === ESCAPE) this.pending = [];
      else this.character(byte);
      return;
    }
    command.push(byte);
    if (!this.isComplete(command)) return;
    const excused = this.excused;
    this.pending = undefined;
    this.excused = false;
    this.spend(this.commandMs);
    if (!this.execute(command) && !excused) {
      this.lcd.report(`malformed command: 1b${Buffer.from(command).toString('hex')}`);
    }
  }

  private character(byte: number): void {
    this.spend(this.characterMs);
    if (!this.takesControlCodes) this.screen.print(byte);
    else if (byte === 8) this.screen.backspace();
    else if (byte === 10) this.screen.step(1, 0);
    else if (byte === 13) this.carriageReturn();
    else this.screen.print(byte);
  }
}
