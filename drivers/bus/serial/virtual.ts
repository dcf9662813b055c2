import { sleep, type Clock } from '../../clock.js';
import type { EmulatedUart } from '../../emulator.js';
import type { SerialTransport } from './transport.js';

/** A serial line to an emulator. */
export class VirtualSerial implements SerialTransport {
  private byteMs = 0;

  constructor(
    private readonly clock: Clock,
    private readonly board: EmulatedUart,
  ) {}

  open(baudRate: number, onData: (bytes: Uint8Array) => void): Promise<void> {
    this.byteMs = 10_000 / baudRate;
    this.board.transmit = onData;
    return Promise.resolve();
  }

  async write(bytes: Uint8Array): Promise<void> {
    const wire = { startMs: this.clock.now(), byteMs: this.byteMs };
    await sleep(this.clock, bytes.length * this.byteMs);
    this.board.receive(bytes, wire);
  }

  close(): Promise<void> {
    this.board.transmit = (): void => undefined;
    return Promise.resolve();
  }
}
