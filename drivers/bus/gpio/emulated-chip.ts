import type { Bias, Edge } from './transport.js';

/** What a GPIO chip needs of a device that is wired to it. Pins are the chip's own numbers. */
export interface EmulatedPins {
  /** The host's outputs have changed. A pin that it does not drive is not in the map; true is high. */
  drive?(outputs: ReadonlyMap<number, boolean>, atMs: number): void;
  /** The level that the device puts on a pin, or undefined if it leaves the pin alone. */
  sense?(pin: number): boolean | undefined;
  /** The chip sets this. The device calls it when `sense` may give something new. */
  changed?: (atMs: number) => void;
}

export interface EmulatedLine {
  pin: number;
  mode: 'output' | 'open-drain' | 'input';
  bias?: Bias | undefined;
  high: boolean;
}

export interface Claim {
  consumer: string;
  lines: EmulatedLine[];
  onEdge?: ((edge: Omit<Edge, 'sequence'>) => void) | undefined;
}

/** The pins of a GPIO chip, who holds them, and the devices on them. */
export class EmulatedGpioChip {
  readonly claims = new Set<Claim>();
  private readonly devices = new Set<EmulatedPins>();

  connect(device: EmulatedPins): void {
    this.devices.add(device);
    device.changed = (atMs): void => {
      this.findEdges(atMs);
    };
  }

  consumerOf(pin: number): string | undefined {
    return [...this.claims].find(({ lines }) => lines.some((line) => line.pin === pin))?.consumer;
  }

  claim(claim: Claim, atMs: number): void {
    for (const line of claim.lines) if (line.mode === 'input') line.high = this.level(line);
    this.claims.add(claim);
    if (claim.lines.some(({ mode }) => mode !== 'input')) this.drive(atMs);
  }

  /** The lines become inputs again. */
  release(claim: Claim, atMs: number): void {
    if (this.claims.delete(claim) && claim.lines.some(({ mode }) => mode !== 'input')) this.drive(atMs);
  }

  set({ lines }: Claim, levels: number, atMs: number): void {
    lines.forEach((line, index) => (line.high = (levels & (1 << index)) !== 0));
    this.drive(atMs);
  }

  get({ lines }: Claim): number {
    return lines.reduce((levels, line, index) => levels | (Number(this.level(line)) << index), 0);
  }

  private level(line: EmulatedLine): boolean {
    if (isDriven(line)) return line.high;
    const sensed = [...this.devices].map((device) => device.sense?.(line.pin));
    return sensed.find((level) => level !== undefined) ?? line.bias === 'up';
  }

  private drive(atMs: number): void {
    const outputs = new Map<number, boolean>();
    for (const { lines } of this.claims)
      for (const line of lines) if (isDriven(line)) outputs.set(line.pin, line.high);
    for (const device of this.devices) device.drive?.(outputs, atMs);
    this.findEdges(atMs);
  }

  private findEdges(atMs: number): void {
    for (const { lines, onEdge } of this.claims) {
      for (const line of onEdge ? lines : []) {
        if (this.level(line) === line.high) continue;
        line.high = !line.high;
        onEdge?.({ pin: line.pin, high: line.high, atMs });
      }
    }
  }
}

function isDriven({ mode, high }: EmulatedLine): boolean {
  return mode === 'output' || (mode === 'open-drain' && !high);
}
