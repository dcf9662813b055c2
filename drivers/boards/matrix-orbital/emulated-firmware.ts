import { hex } from '../../bytes.js';
import type { Clock } from '../../clock.js';
import type { Geometry } from '../../driver.js';
import { EmulatedModule } from '../../families/serial-module/emulated-module.js';
import { below } from '../../families/serial-module/emulated-screen.js';

/** How many arguments a command takes, and what it does with them. */
export type Commands = Record<number, [count: number, run: (...args: number[]) => unknown]>;

export interface MatrixOrbitalVariant {
  type?: number;
  /** It has one output, whose commands take no number. */
  oneOutput?: boolean;
  /** It has none of the keypad's commands. */
  noKeypad?: boolean;
  /** Nothing that it sends arrives: no reply, no key, and no banner from a backpack. */
  silent?: boolean;
  /** Keys that were held for a query are never sent. */
  dropsHeldKeys?: boolean;
  /** On a VFD, step 3 is the brightest. */
  reversedVfd?: boolean;
  /** How long the firmware takes for a byte. */
  byteMs?: number;
  /** A command whose next argument has not come by then is dropped. */
  timeoutMs?: number;
}

const CUT_OFF_COMMANDS = [[], [0x47], [0x47, 3], [0x42], [0x4e], [0x4e, 2, 1, 1, 1]];

/** What both dialects have in common: 0xFE opens a command, which waits for its arguments for ever. */
export abstract class EmulatedFirmware extends EmulatedModule {
  /** On the module's own scales, from 0 to 255. */
  levels = { contrast: 128, brightness: 255, rgb: [255, 255, 255] };
  lit = true;
  wraps = true;
  scrolls = true;
  readonly outputs: boolean[];
  protected abstract readonly commands: Commands;
  /** What has followed 0xFE. */
  private pending: number[] | undefined;
  private lastByteMs = -Infinity;

  constructor(
    clock: Clock,
    size: Geometry,
    baudRate: number,
    outputCount: number,
    protected readonly variant: MatrixOrbitalVariant,
  ) {
    super(clock, size, baudRate);
    this.outputs = Array<boolean>(outputCount).fill(false);
    this.faults['command cut off'] = (random): void => {
      this.pending = [...(CUT_OFF_COMMANDS[below(random, CUT_OFF_COMMANDS.length)] ?? [])];
    };
    this.faults['backlight switched'] = (): void => {
      this.lit = !this.lit;
    };
  }

  get backlight(): boolean {
    return this.lit && this.levels.brightness > 0;
  }

  /** On the API's scale, from 0 to 63. */
  get contrast(): number {
    return Math.round((this.levels.contrast * 63) / 255);
  }

  /** On the API's scale, from 0 to 100. */
  get brightness(): number {
    return Math.round((this.levels.brightness * 100) / 255);
  }

  get color(): string {
    return `#${Buffer.from(this.levels.rgb).toString('hex')}`;
  }

  protected take(byte: number, atMs: number): void {
    if (atMs - this.lastByteMs > (this.variant.timeoutMs ?? Infinity)) this.pending = undefined;
    this.lastByteMs = atMs;
    if (!this.pending) {
      if (byte === 0xfe) this.pending = [];
      else this.print(byte);
      return;
    }
    this.pending.push(byte);
    const [code = 0, ...args] = this.pending;
    const [count, run] = this.commands[code] ?? [0];
    if (args.length < count) return;
    this.pending = undefined;
    if (run) run(...args);
    else this.lcd.report(`${hex(code)} is no command of this module`);
  }

  protected sharedCommands(): Commands {
    const { lcd } = this;
    return {
      0x42: [1, () => (this.lit = true)],
      0x46: [0, () => (this.lit = false)],
      0x47: [2, this.goTo.bind(this)],
      0x48: [0, this.goTo.bind(this, 1, 1)],
      0x4a: [0, () => (lcd.cursorOn = true)],
      0x4e: [9, this.defineGlyph.bind(this)],
      0x53: [0, () => (lcd.blinkOn = true)],
      0x56: [1, this.setOutput.bind(this, false)],
      0x57: [1, this.setOutput.bind(this, true)],
      0x58: [0, lcd.clear.bind(lcd)],
    };
  }

  protected alwaysStored(change: (...args: number[]) => unknown): (...args: number[]) => void {
    return (...args) => {
      change(...args);
      this.eepromWrites++;
    };
  }

  protected setOutput(on: boolean, number: number): void {
    if (number >= 1 && number <= this.outputs.length) this.outputs[number - 1] = on;
    else this.lcd.report(`there is no output ${number}`);
  }

  protected override restart(takesMs: number): void {
    super.restart(takesMs);
    this.pending = undefined;
    this.lit = true;
    this.outputs.fill(false);
  }

  private goTo(col: number, row: number): void {
    const at = { row: row - 1, col: col - 1 };
    if (this.lcd.has(at)) this.lcd.cursor = at;
    else this.lcd.report(`column ${col}, row ${row} is off the glass`);
  }

  private defineGlyph(slot: number, ...rows: number[]): void {
    if (slot > 7) this.lcd.report(`there is no glyph ${slot}`);
    this.lcd.defineGlyph(slot & 7, rows);
  }

  private print(code: number): void {
    const { lcd } = this;
    if (code >= 0x08 && code <= 0x0f) {
      lcd.report(`${hex(code)} may be taken for a control code`);
      return;
    }
    const { row, col } = lcd.cursor;
    const { cols, rows } = lcd.size;
    lcd.put(lcd.cursor, code);
    const isLastCell = col === cols - 1 && row === rows - 1;
    if (isLastCell && this.scrolls) {
      lcd.scrollUp();
      lcd.cursor = { row, col: 0 };
    } else if (col === cols - 1 && this.wraps) lcd.cursor = { row: (row + 1) % rows, col: 0 };
    else lcd.cursor = { row, col: col + 1 };
  }
}
