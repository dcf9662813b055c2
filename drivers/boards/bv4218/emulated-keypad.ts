import type { Clock } from '../../clock.js';
import { EmulatedInterrupt } from '../../keypad-interrupt.js';

const BUFFER_KEYS = 16;

/** The keys of an emulated BV4218: a finger, a ring buffer of scan codes, and the interrupt pin. */
export class EmulatedKeypad {
  readonly ring = new Uint8Array(BUFFER_KEYS);
  readonly line: EmulatedInterrupt;
  private head = 0;
  private buffered = 0;
  private pinHigh = true;
  private readonly coming: { scanCode: number; downAtMs: number }[] = [];
  private lastUpAtMs = -Infinity;

  constructor(private readonly clock: Clock) {
    this.line = new EmulatedInterrupt(clock, () => !this.interruptHigh);
  }

  get count(): number {
    this.scan();
    return this.buffered;
  }

  /** Presses that wait their turn follow one another without a gap. */
  get isDown(): boolean {
    return this.clock.now() < this.lastUpAtMs;
  }

  get interruptHigh(): boolean {
    this.scan();
    return this.pinHigh;
  }

  set interruptHigh(high: boolean) {
    this.scan();
    this.pinHigh = high;
    this.line.update();
  }

  press(scanCode: number, holdMs: number): void {
    const downAtMs = Math.max(this.clock.now(), this.lastUpAtMs);
    this.lastUpAtMs = downAtMs + holdMs;
    this.coming.push({ scanCode, downAtMs });
    this.scan();
    this.line.update();
    this.line.updateAt(downAtMs);
  }

  take(): number | undefined {
    if (this.count === 0) return undefined;
    const scanCode = this.ring[this.head];
    this.head = (this.head + 1) % BUFFER_KEYS;
    if (--this.buffered === 0) this.pinHigh = true;
    this.line.update();
    return scanCode;
  }

  flush(): void {
    this.interruptHigh = true;
    this.head = this.buffered = 0;
  }

  /** Buffers the keys that have gone down by now. A full buffer loses the newest. */
  private scan(): void {
    const due = this.coming.findLastIndex(({ downAtMs }) => downAtMs <= this.clock.now()) + 1;
    for (const { scanCode } of this.coming.splice(0, due)) {
      if (this.buffered < BUFFER_KEYS) this.ring[(this.head + this.buffered++) % BUFFER_KEYS] = scanCode;
      this.pinHigh = false;
    }
  }
}
