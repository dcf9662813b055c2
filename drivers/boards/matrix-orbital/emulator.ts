import type { Clock } from '../../clock.js';
import type { Geometry } from '../../driver.js';
import { below } from '../../families/serial-module/emulated-screen.js';
import { EmulatedFirmware, type Commands, type MatrixOrbitalVariant } from './emulated-firmware.js';
import type { Options } from './options.js';

const BUFFER_BYTES = 80;
const HELD_KEYS = 10;
/** No source gives these. A byte takes a little longer than an HD44780 needs for it. */
const BYTE_MS = 0.05;
const POWER_UP_MS = 300;
/** These save to EEPROM on some models, and take arguments that vary. */
const RISKY_CODES = [0x33, 0x34, 0x39, 0x40, 0xc0, 0xc1, 0xc2, 0xc3, 0xcb, 0xd5];

/** A Matrix Orbital character module. By default it is an LK204-7T-1U, of any size. */
export class MatrixOrbitalEmulator extends EmulatedFirmware {
  type = this.variant.type ?? 0x2b;
  version = 0x56;
  /** While this is on, the ordinary settings are saved. */
  remembers = false;
  reportsReleases = false;
  protected readonly commands: Commands;
  /** Undefined while keys are sent at once. */
  private heldKeys: number[] | undefined;
  private busyUntilMs = -Infinity;

  constructor(
    clock: Clock,
    size: Geometry,
    private readonly options: Options,
    variant: MatrixOrbitalVariant = {},
  ) {
    super(
      clock,
      size,
      options.baudRate ?? 19_200,
      variant.oneOutput ? 1 : (options.outputCount ?? 6),
      variant,
    );
    const risky = RISKY_CODES.map((code): [number, Commands[number]] => [
      code,
      [0, () => this.eepromWrites++],
    ]);
    this.commands = {
      ...Object.fromEntries(risky),
      ...this.sharedCommands(),
      ...this.remembered({ ...this.screenCommands(), ...this.lightCommands(), ...this.keyCommands() }),
      // The serial number, which LCDd asks for.
      0x35: [0, this.reply.bind(this, 0, 0)],
      0x36: [
        0,
        () => {
          this.reply(this.version);
        },
      ],
      0x37: [
        0,
        () => {
          this.reply(this.type);
        },
      ],
      0x91: [1, this.alwaysStored((contrast) => (this.levels.contrast = contrast))],
      0x93: [1, (on) => (this.remembers = on === 1)],
      0x98: [1, this.alwaysStored((brightness) => (this.levels.brightness = brightness))],
    };
    if (this.outputs.length === 1) {
      this.commands[0x56] = [0, this.setOutput.bind(this, false, 1)];
      this.commands[0x57] = [0, this.setOutput.bind(this, true, 1)];
    }
    this.faults['modes altered'] = (random): void => {
      this.scrolls = this.wraps = true;
      this.reportsReleases = false;
      if (options.displayType !== 'vfd') this.levels.contrast = below(random, 256);
    };
  }

  powerCycle(): void {
    this.restart(POWER_UP_MS);
    this.levels = { contrast: 128, brightness: 255, rgb: [255, 255, 255] };
    this.scrolls = this.wraps = true;
    this.remembers = this.reportsReleases = false;
    this.heldKeys = undefined;
  }

  protected override take(byte: number, atMs: number): void {
    const { byteMs = BYTE_MS } = this.variant;
    if (this.busyUntilMs - atMs > BUFFER_BYTES * byteMs) {
      this.lcd.report('the buffer has overrun');
      return;
    }
    this.busyUntilMs = Math.max(this.busyUntilMs, atMs) + byteMs;
    super.take(byte, atMs);
  }

  protected keyChanged(code: number, down: boolean): void {
    if (!down && !this.reportsReleases) return;
    const byte = down ? code : code + 0x20;
    if (!this.heldKeys) this.reply(byte);
    else if (this.heldKeys.length < HELD_KEYS) this.heldKeys.push(byte);
  }

  private screenCommands(): Commands {
    return {
      0x43: [0, () => (this.wraps = true)],
      0x44: [0, () => (this.wraps = false)],
      0x4b: [0, () => (this.lcd.cursorOn = false)],
      0x51: [0, () => (this.scrolls = true)],
      0x52: [0, () => (this.scrolls = false)],
      0x54: [0, () => (this.lcd.blinkOn = false)],
    };
  }

  private lightCommands(): Commands {
    const { displayType } = this.options;
    const dim = (step: number): number =>
      (this.levels.brightness = 255 - (this.variant.reversedVfd ? 3 - step : step) * 63.75);
    if (displayType === 'vfd') return { 0x59: [1, dim] };
    const commands: Commands = {
      0x50: [1, (contrast) => (this.levels.contrast = contrast)],
      0x99: [1, (brightness) => (this.levels.brightness = brightness)],
    };
    if (displayType === 'tricolor') commands[0x82] = [3, (...rgb) => (this.levels.rgb = rgb)];
    return commands;
  }

  private keyCommands(): Commands {
    const sendKeys = (): void => {
      if (!this.variant.dropsHeldKeys) for (const byte of this.heldKeys ?? []) this.reply(byte);
      this.heldKeys = undefined;
    };
    if (this.options.keyLayout === 'none') return {};
    // Such a module skips the code, and prints any argument.
    if (this.variant.noKeypad)
      return Object.fromEntries([0x41, 0x4f, 0x7e].map((code) => [code, [0, () => undefined]]));
    return {
      0x41: [0, sendKeys],
      0x4f: [0, () => (this.heldKeys ??= [])],
      0x7e: [1, (mode) => (this.reportsReleases = mode === 1)],
    };
  }

  private remembered(commands: Commands): Commands {
    const entries = Object.entries(commands).map(([code, [count, run]]): [string, Commands[number]] => {
      const saving = (...args: number[]): void => {
        if (this.remembers) this.eepromWrites++;
        run(...args);
      };
      return [code, [count, saving]];
    });
    return Object.fromEntries(entries);
  }

  private reply(...bytes: number[]): void {
    if (this.options.txWired && !this.variant.silent) this.send(bytes);
  }
}
