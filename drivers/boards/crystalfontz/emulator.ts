import type { Clock } from '../../clock.js';
import { EmulatedModule } from '../../families/serial-module/emulated-module.js';
import { below } from '../../families/serial-module/emulated-screen.js';
import { packetOf, takeCommand } from './emulated-packets.js';

/** No source gives these. LCDproc waits 2 s after a restart by command. */
const POWER_UP_MS = 500;
const RESTART_MS = 1500;

/** Each key's bit in a mask, by its press code. */
const KEY_BITS: Record<number, number> = {
  ...{ 1: 0x01, 2: 0x20, 3: 0x08, 4: 0x10, 5: 0x02, 6: 0x04 },
  ...{ 13: 0x01, 14: 0x02, 15: 0x04, 16: 0x08 },
};

export interface CrystalfontzVariant {
  /** The module that is really there, whatever the settings say. */
  model?: number;
  /** Commands that it answers with an error. The first 633s lack 0x1F. */
  refuses?: readonly number[];
  /** Commands that it does not answer at all. */
  ignores?: readonly number[];
  /** Nothing that it sends arrives. */
  silent?: boolean;
  replyMs?: number;
  /** After a damaged packet it drops everything until the line has been quiet for so long. */
  quietMs?: number;
}

/** A Crystalfontz module that speaks in packets. It answers at once, since only the longest time is known. */
export class CrystalfontzEmulator extends EmulatedModule {
  brightness = 100;
  /** From 0 to 100, by index. */
  readonly gpio = Array<number>(13).fill(0);
  private rawContrast = 0;
  private input: number[] = [];
  private replying = false;
  private lastByteMs = -Infinity;
  private discarding = false;
  private keys = { presses: 0xff, releases: 0xff, down: 0, pressed: 0, released: 0 };
  private readonly model: number;
  private readonly narrow: boolean;

  constructor(
    clock: Clock,
    options: { model: number; baudRate?: number },
    private readonly variant: CrystalfontzVariant = {},
  ) {
    const { model = options.model } = variant;
    const narrow = model === 533 || model === 633;
    const size = { cols: narrow ? 16 : 20, rows: narrow || model === 631 ? 2 : 4 };
    super(clock, size, options.baudRate ?? (narrow ? 19_200 : 115_200));
    this.model = model;
    this.narrow = narrow;
    this.faults['packet cut off'] = (random): void => {
      this.input = [0x1f, 18, 0, 0, 65, 66].slice(0, 1 + below(random, 6));
    };
    this.faults['settings altered'] = (random): void => {
      this.rawContrast = below(random, 51);
      this.brightness = this.keys.presses = 0;
    };
    this.boot(0);
  }

  get backlight(): boolean {
    return this.brightness > 0;
  }

  /** On the API's scale, from 0 to 63. */
  get contrast(): number {
    return Math.round((this.rawContrast * 63) / (this.narrow ? 50 : 255));
  }

  /** The four green LEDs from the top, then the four red ones. */
  get outputs(): boolean[] {
    return this.lcd.size.rows === 4 ? [11, 9, 7, 5, 12, 10, 8, 6].map((index) => this.gpio[index] !== 0) : [];
  }

  powerCycle(): void {
    this.boot(POWER_UP_MS);
  }

  protected take(byte: number, atMs: number): void {
    const { lcd } = this;
    if (this.discards(byte, atMs)) return;
    const longest = this.model === 835 ? 124 : lcd.size.cols + 2;
    this.input.push(byte);
    for (let command; (command = takeCommand(this.input, longest, lcd.report.bind(lcd)));) this.obey(command);
  }

  protected override send(bytes: readonly number[], sent?: () => void): void {
    super.send(this.variant.silent ? [] : bytes, sent);
  }

  protected keyChanged(code: number, down: boolean): void {
    const { keys } = this;
    const bit = KEY_BITS[code] ?? 0;
    keys.down = down ? keys.down | bit : keys.down & ~bit;
    keys[down ? 'pressed' : 'released'] |= bit;
    if ((down ? keys.presses : keys.releases) & bit)
      this.send(packetOf(0x80, [down ? code : code + (this.model === 631 ? 4 : 6)]));
  }

  private discards(byte: number, atMs: number): boolean {
    const { quietMs } = this.variant;
    if (quietMs === undefined) return false;
    if (atMs - this.lastByteMs >= quietMs) [this.input, this.discarding] = [[], false];
    this.lastByteMs = atMs;
    this.discarding ||= this.input.length === 0 && byte > 0x3f;
    return this.discarding;
  }

  private obey({ code, data }: { code: number; data: number[] }): void {
    const { refuses, ignores, replyMs } = this.variant;
    if (this.replying) this.lcd.report(`command ${code} came before the reply to the last one`);
    if (ignores?.includes(code)) return;
    const lacks = refuses?.includes(code);
    const reply = lacks ? undefined : (this.answer(code, data) ?? (this.act(code, data) ? [] : undefined));
    if (!reply && !lacks) this.lcd.report(`command ${code} with [${data.join()}] is refused`);
    this.replying = true;
    const answer = (): void => {
      this.send(packetOf(code | (reply ? 0x40 : 0xc0), reply ?? []), () => (this.replying = false));
    };
    if (replyMs) this.clock.after(replyMs, answer);
    else answer();
  }

  /** The commands whose reply has data. */
  private answer(code: number, data: number[]): number[] | undefined {
    if (code === 0x00 && data.length <= 16) return data;
    if (data.length > 0) return undefined;
    if (code === 0x01) return [...Buffer.from(`CFA${this.model}:h1.0,f1.0`)];
    if (code !== 0x18) return undefined;
    const { down, pressed, released } = this.keys;
    this.keys.pressed = this.keys.released = 0;
    return [down, pressed, released];
  }

  /** Gives whether the command is valid. */
  private act(code: number, data: number[]): boolean {
    const { lcd, model } = this;
    const { length } = data;
    const [a = 0, b = 0] = data;
    const write = (row: number, col: number, codes: number[]): void => {
      for (const [offset, char] of codes.entries()) lcd.put({ row, col: col + offset }, char);
    };
    const fits = lcd.has({ row: b, col: a + Math.max(0, length - 3) });
    const levels = model === 533 || model === 835 ? [1, 2] : [1];

    if (code === 0x02 || code === 0x04) this.eepromWrites++;
    else if (code === 0x05 && String(data) === '8,18,99') this.boot(RESTART_MS);
    else if (code === 0x06 && length === 0) lcd.clear();
    else if ((code === 0x07 || code === 0x08) && this.narrow && length === 16) write(code - 0x07, 0, data);
    else if (code === 0x09 && length === 9 && a < 8) lcd.defineGlyph(a, data.slice(1));
    else if (code === 0x0b && length === 2 && fits) lcd.cursor = { row: b, col: a };
    else if (code === 0x0c && length === 1 && a <= 4)
      [lcd.blinkOn, lcd.cursorOn] = [a === 1 || a > 2, a >= 2];
    else if (code === 0x0d && length === 1 && a <= (this.narrow ? 50 : 254)) this.rawContrast = a;
    else if (code === 0x0e && levels.includes(length) && Math.max(a, b) <= 100) this.brightness = a;
    else if (code === 0x17 && length === 2) Object.assign(this.keys, { presses: a, releases: b });
    else if (code === 0x1f && length > 2 && fits) write(b, a, data.slice(2));
    else if (code === 0x22 && length === 2 && lcd.size.rows === 4 && a <= 12 && b <= 100) this.gpio[a] = b;
    // LCDd switches off the live readings of fans and temperatures, which this emulator never shows.
    else return code === 0x15 && length === 2 && b === 0;
    return true;
  }

  private boot(takesMs: number): void {
    this.restart(takesMs);
    this.input = [];
    this.brightness = 100;
    this.rawContrast = this.narrow ? 16 : 95;
    this.gpio.fill(0);
    this.keys = { presses: 0xff, releases: 0xff, down: 0, pressed: 0, released: 0 };
  }
}
