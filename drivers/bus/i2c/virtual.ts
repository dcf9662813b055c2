import { hex } from '../../bytes.js';
import { sleep, type Clock } from '../../clock.js';
import type { Wire } from '../../emulator.js';
import { BusError } from '../error.js';
import { i2cWireMs } from './bus.js';
import { EmulatedWires } from './emulated-wires.js';
import { mayBeEeprom, type I2cTransport, type Presence } from './transport.js';

/** An I2C bus of emulators. Each transfer takes its wire time. */
export class VirtualI2c implements I2cTransport {
  readonly wires = new EmulatedWires();

  constructor(
    private readonly clock: Clock,
    readonly clockHz = 100_000,
    /** A Pi's own controller does not. */
    private readonly honoursStretching = false,
  ) {}

  async write(address: number, bytes: Uint8Array): Promise<void> {
    this.wires.write(address, bytes, await this.carry(address, bytes.length));
  }

  async read(address: number, length: number): Promise<Uint8Array> {
    return this.wires.read(address, length, await this.carry(address, length));
  }

  async readAfter(address: number, command: number, length: number): Promise<Uint8Array> {
    await this.write(address, Uint8Array.of(command));
    // Only stretching can give a board time between the two halves.
    await this.stretch(address);
    return this.read(address, length);
  }

  async probe(address: number, isBoard = false): Promise<Presence> {
    if (!this.wires.answers(address)) return 'absent';
    await (mayBeEeprom(address) && !isBoard ? this.read(address, 1) : this.write(address, new Uint8Array()));
    return 'present';
  }

  close(): Promise<void> {
    return Promise.resolve();
  }

  private stretch(address: number): Promise<void> {
    return sleep(this.clock, this.wires.readyAtMs(address) - this.clock.now());
  }

  private async carry(address: number, length: number): Promise<Wire> {
    if (!this.wires.answers(address)) {
      throw new BusError('no-answer', `Nothing answers at ${hex(address)}.`, 'Check the address.');
    }
    if (this.honoursStretching) await this.stretch(address);
    const bitMs = 1000 / this.clockHz;
    const startMs = this.clock.now() + 10 * bitMs;
    await sleep(this.clock, i2cWireMs(length, this.clockHz));
    return { startMs, byteMs: 9 * bitMs };
  }
}
