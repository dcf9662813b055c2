import type { Clock } from '../../clock.js';
import type { Geometry } from '../../driver.js';
import type { Random, SerialEmulator, Wire } from '../../emulator.js';
import { EmulatedScreen } from './emulated-screen.js';

/** What a UART tolerates between the two ends' rates. */
const RATE_TOLERANCE = 0.03;
const HOLD_MS = 100;
/** Between one key's release and the next one's press. */
const GAP_MS = 60;

/** What every emulated serial module has: a UART, a screen, and keys that a finger presses in turn. */
export abstract class EmulatedModule implements SerialEmulator {
  transmit: (bytes: Uint8Array) => void = () => undefined;
  readonly lcd: EmulatedScreen;
  readonly faults: Record<string, (random: Random) => void>;
  eepromWrites = 0;
  abstract readonly backlight: boolean;
  /** It hears nothing while it starts. */
  private startsUntilMs = -Infinity;
  private readonly sending: { bytes: readonly number[]; sent: (() => void) | undefined }[] = [];
  private sendsUntilMs = -Infinity;
  private fingerFreeAtMs = -Infinity;

  constructor(
    protected readonly clock: Clock,
    size: Geometry,
    private readonly baudRate: number,
  ) {
    this.lcd = new EmulatedScreen(size);
    this.faults = { ...this.lcd.faults };
  }

  /** These modules cannot switch their display off. The nearest to it is a glass that is blank and dark. */
  get showing(): boolean {
    return this.backlight || !this.lcd.isBlank;
  }

  /** Bytes at the wrong rate are lost. */
  receive(bytes: Uint8Array, { startMs, byteMs }: Wire): void {
    if (Math.abs((this.baudRate * byteMs) / 10_000 - 1) > RATE_TOLERANCE) return;
    bytes.forEach((byte, index) => {
      const atMs = startMs + (index + 1) * byteMs;
      if (atMs >= this.startsUntilMs) this.take(byte, atMs);
    });
  }

  press(code: number, holdMs = HOLD_MS): void {
    const nowMs = this.clock.now();
    const waitMs = Math.max(0, this.fingerFreeAtMs - nowMs);
    this.fingerFreeAtMs = nowMs + waitMs + holdMs + GAP_MS;
    const change = (down: boolean) => (): void => {
      if (this.clock.now() >= this.startsUntilMs) this.keyChanged(code, down);
    };
    this.clock.after(waitMs, change(true));
    this.clock.after(waitMs + holdMs, change(false));
  }

  abstract powerCycle(): void;
  protected abstract take(byte: number, atMs: number): void;
  protected abstract keyChanged(code: number, down: boolean): void;

  protected restart(takesMs: number): void {
    this.lcd.powerOn();
    this.startsUntilMs = this.clock.now() + takesMs;
  }

  /** The bytes arrive once they, and all before them, have crossed the wire. */
  protected send(bytes: readonly number[], sent?: () => void): void {
    const nowMs = this.clock.now();
    this.sendsUntilMs = Math.max(nowMs, this.sendsUntilMs) + (bytes.length * 10_000) / this.baudRate;
    this.sending.push({ bytes, sent });
    // Timers that are due together may fire in any order, so each takes the oldest.
    this.clock.after(this.sendsUntilMs - nowMs, () => {
      const oldest = this.sending.shift();
      oldest?.sent?.();
      if (oldest) this.transmit(Uint8Array.from(oldest.bytes));
    });
  }
}
