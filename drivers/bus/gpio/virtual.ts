import { sleep, type Clock } from '../../clock.js';
import { VIRTUAL } from '../bus.js';
import { EmulatedGpioChip, type Claim } from './emulated-chip.js';
import { chipMissing, lineBusy } from './explain.js';
import {
  EDGE_QUEUE,
  holdUsOf,
  levelsOf,
  type Edge,
  type GpioTransport,
  type LineRequest,
  type Lines,
} from './transport.js';

/** The quickest that an ioctl is taken to be, and so the least time between two steps. */
const CALL_MS = 0.001;

/** A GPIO chip with emulators on its pins. A busy-wait becomes emulated time, which the clock then catches up with. */
export class VirtualGpio implements GpioTransport {
  readonly chip = new EmulatedGpioChip();
  private readonly listeners = new Map<Claim, LineRequest['listener']>();
  private present = true;
  private busyUntilMs = -Infinity;

  constructor(
    private readonly clock: Clock,
    private readonly device = VIRTUAL,
  ) {}

  /** As when a USB adapter is pulled. Lines that were held stay dead after `plug`. */
  unplug(): void {
    this.present = false;
    for (const [claim, listener] of this.listeners) {
      this.release(claim);
      listener?.failed(chipMissing(this.device));
    }
  }

  plug(): void {
    this.present = true;
  }

  request(request: LineRequest): Promise<Lines> {
    return Promise.resolve().then(() => this.claim(request));
  }

  async write(lines: Lines, steps: Uint32Array): Promise<void> {
    for (const packed of steps) this.runStep(lines, packed);
    await sleep(this.clock, this.busyUntilMs - this.clock.now());
  }

  read(lines: Lines): Promise<number> {
    return Promise.resolve().then(() => lines.get());
  }

  sample(outputs: Lines, steps: readonly number[], inputs: Lines): Promise<number[]> {
    const sampleOne = (packed: number): number => {
      this.runStep(outputs, packed);
      return inputs.get();
    };
    return Promise.resolve().then(() => steps.map(sampleOne));
  }

  private runStep(lines: Lines, packed: number): void {
    lines.set(levelsOf(packed));
    this.busyUntilMs += holdUsOf(packed) / 1000;
  }

  private claim({ pins, mode, levels = 0, bias, listener }: LineRequest): Lines {
    const { chip, device } = this;
    if (!this.present) throw chipMissing(device);
    for (const pin of pins) {
      const consumer = chip.consumerOf(pin);
      if (consumer !== undefined) throw lineBusy(device, pin, consumer);
    }
    const lines = pins.map((pin, index) => ({ pin, mode, bias, high: (levels & (1 << index)) !== 0 }));
    const claim: Claim = { consumer: 'lcdhub', lines };
    if (listener) claim.onEdge = this.queue((edges) => this.listeners.get(claim)?.edges(edges));
    this.listeners.set(claim, listener);
    chip.claim(claim, this.call());
    const held = (): Claim => {
      if (!this.listeners.has(claim)) throw chipMissing(device);
      return claim;
    };
    return {
      set: (next): void => {
        chip.set(held(), next, this.call());
      },
      get: () => chip.get(held()),
      close: this.release.bind(this, claim),
    };
  }

  private release(claim: Claim): void {
    this.listeners.delete(claim);
    this.chip.release(claim, this.call());
  }

  /** As in the kernel, edges wait until the event loop comes round, and a full queue drops the oldest. */
  private queue(deliver: (edges: Edge[]) => void): Claim['onEdge'] {
    const waiting: Edge[] = [];
    let sequence = 0;
    const flush = (): void => {
      deliver(waiting.splice(0));
    };
    return (edge) => {
      if (waiting.length === 0) this.clock.after(0, flush);
      if (waiting.push({ ...edge, sequence: ++sequence }) > EDGE_QUEUE) waiting.shift();
    };
  }

  /** When a call that is made now takes effect. */
  private call(): number {
    return (this.busyUntilMs = Math.max(this.busyUntilMs, this.clock.now()) + CALL_MS);
  }
}
