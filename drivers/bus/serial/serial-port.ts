import type { SerialPort } from 'serialport';
import { explainSerial, moduleMissing, portGone } from '../explain.js';
import type { SerialTransport } from './transport.js';

type NativePort = Awaited<ReturnType<typeof SerialPort.binding.open>>;

const READ_BYTES = 256;

/**
 * A serial device, through serialport's binding. Its stream is left out: that queues writes to a closed port
 * for ever, and reports one disconnection as up to three events.
 */
export class SerialPortTransport implements SerialTransport {
  private port: NativePort | undefined;
  /** Opening and closing take turns, so that no handle, or its lock, outlives the one that replaces it. */
  private changing: Promise<unknown> = Promise.resolve();

  constructor(private readonly device: string) {}

  open(baudRate: number, onData: (bytes: Uint8Array) => void): Promise<void> {
    return this.change(async () => {
      await this.release();
      // The package's index would also load eleven parsers and a mock.
      const { SerialPort } = await import('serialport/dist/serialport.js').catch((error: unknown) => {
        throw moduleMissing('serialport', error);
      });
      const port = await SerialPort.binding.open({ path: this.device, baudRate }).catch((error: unknown) => {
        throw explainSerial(error, this.device);
      });
      this.port = port;
      this.watch(port);
      this.listen(port, onData).catch(() => this.drop(port));
    });
  }

  async write(bytes: Uint8Array): Promise<void> {
    const { port } = this;
    if (!port) throw portGone(this.device);
    try {
      await port.write(Buffer.from(bytes));
      await port.drain();
    } catch {
      await this.drop(port);
      throw portGone(this.device);
    }
  }

  close(): Promise<void> {
    return this.change(() => this.release());
  }

  private watch(port: NativePort): void {
    if (!('poller' in port)) return;
    // A read that begins just after a hang-up gets no bytes and no error, and the binding repeats it for ever.
    port.poller.once('disconnect', () => void this.drop(port));
    // On Node 26, promises that the addon's poller settles stay parked until some other callback runs.
    for (const event of ['readable', 'writable']) port.poller.on(event, () => setImmediate(() => undefined));
  }

  private async listen(port: NativePort, onData: (bytes: Uint8Array) => void): Promise<void> {
    const buffer = Buffer.alloc(READ_BYTES);
    for (;;) {
      const { bytesRead } = await port.read(buffer, 0, READ_BYTES);
      if (port !== this.port) return;
      onData(new Uint8Array(buffer.subarray(0, bytesRead)));
    }
  }

  /** At once, because a USB adapter gets its old name back only if nothing still holds it. */
  private drop(port: NativePort): Promise<void> {
    return this.change(async () => {
      if (port === this.port) await this.release();
    });
  }

  private async release(): Promise<void> {
    const { port } = this;
    this.port = undefined;
    // Closing a device that has gone may fail, and frees the descriptor all the same.
    await port?.close().catch(() => undefined);
  }

  private change(work: () => Promise<void>): Promise<void> {
    const done = this.changing.then(work);
    this.changing = done.catch(() => undefined);
    return done;
  }
}
