import type { EmulatedChip, Wire } from '../../emulator.js';

/** Emulated chips that share SDA and SCL. Like the real wires, it reaches every chip that answers. */
export class EmulatedWires implements EmulatedChip {
  readonly chips = new Set<EmulatedChip>();
  /** A short to ground, as a Pi 0 to 4 sees it: every address acknowledges, zeros are read, and no chip hears. */
  sdaLow = false;

  answers(address: number): boolean {
    return this.isHeldLow() || this.listeners(address).length > 0;
  }

  /** When the chips at this address stop stretching the clock. */
  readyAtMs(address: number): number {
    const times = this.listeners(address).map((chip) =>
      chip instanceof EmulatedWires ? chip.readyAtMs(address) : (chip.stretchUntilMs ?? -Infinity),
    );
    return Math.max(...times);
  }

  write(address: number, bytes: Uint8Array, wire: Wire): void {
    for (const chip of this.listeners(address)) chip.write(address, bytes, wire);
  }

  /** The lines are open-drain, so a zero from any chip wins. */
  read(address: number, length: number, wire: Wire): Uint8Array {
    if (this.isHeldLow()) return new Uint8Array(length);
    const replies = this.listeners(address).map((chip) => chip.read(address, length, wire));
    return Uint8Array.from({ length }, (_, i) =>
      replies.reduce((all, reply) => all & (reply[i] ?? 0xff), 0xff),
    );
  }

  protected connected(): Iterable<EmulatedChip> {
    return this.chips;
  }

  /** A short on a multiplexer's channel reaches the main bus while that channel is connected. */
  private isHeldLow(): boolean {
    if (this.sdaLow) return true;
    for (const chip of this.connected()) if (chip instanceof EmulatedWires && chip.isHeldLow()) return true;
    return false;
  }

  private listeners(address: number): EmulatedChip[] {
    if (this.isHeldLow()) return [];
    return [...this.connected()].filter((chip) => chip.answers(address));
  }
}

/** An emulated TCA9548A: one control byte, in which bit n connects channel n. */
export class EmulatedMux extends EmulatedWires {
  readonly channels = Array.from({ length: 8 }, () => new EmulatedWires());
  control = 0;

  constructor(address: number) {
    super();
    this.chips.add({
      answers: (called) => called === address,
      write: (_, bytes) => {
        this.control = bytes.at(-1) ?? this.control;
      },
      read: (_, length) => new Uint8Array(length).fill(this.control),
    });
  }

  protected override connected(): Iterable<EmulatedChip> {
    return [...this.chips, ...this.channels.filter((_, channel) => this.control & (1 << channel))];
  }
}
