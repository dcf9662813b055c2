import type { PromisifiedBus } from 'i2c-bus';
import { hex } from '../../bytes.js';
import { BusError } from '../error.js';
import { moduleMissing } from '../explain.js';
import { explainI2c, unsupported } from './explain.js';
import { mayBeEeprom, type I2cTransport, type Presence } from './transport.js';

/** A Linux I2C bus, through the i2c-bus package. */
export class I2cDev implements I2cTransport {
  /**
   * i2c-bus keeps a descriptor for each address, even one that the kernel refused, and can only close them
   * all. With a bus object for each address, one board's failure leaves the others alone.
   */
  private readonly handles = new Map<number, PromisifiedBus>();

  constructor(private readonly device: string) {}

  write(address: number, bytes: Uint8Array): Promise<void> {
    return this.use(address, async (bus) => {
      const { bytesWritten } = await bus.i2cWrite(address, bytes.length, Buffer.from(bytes));
      this.requireWhole(address, bytesWritten, bytes.length);
    });
  }

  read(address: number, length: number): Promise<Uint8Array> {
    return this.receive(address, length, (bus, buffer) => bus.i2cRead(address, length, buffer));
  }

  readAfter(address: number, command: number, length: number): Promise<Uint8Array> {
    return this.receive(address, length, (bus, buffer) => bus.readI2cBlock(address, command, length, buffer));
  }

  async probe(address: number, isBoard = false): Promise<Presence> {
    // The kernel says that a driver holds an address only when a new descriptor asks for it.
    await this.release(address);
    try {
      await this.use(address, (bus) => this.sendAddress(bus, address, mayBeEeprom(address) && !isBoard));
      return 'present';
    } catch (error) {
      if (error instanceof BusError && error.code === 'no-answer') return 'absent';
      if (error instanceof BusError && error.code === 'address-claimed') return 'claimed';
      throw error;
    } finally {
      await this.release(address);
    }
  }

  async close(): Promise<void> {
    for (const address of this.handles.keys()) await this.release(address);
  }

  private async sendAddress(bus: PromisifiedBus, address: number, byReading: boolean): Promise<void> {
    const { smbusQuick, i2c } = await bus.i2cFuncs();
    if (byReading) {
      await (i2c ? bus.i2cRead(address, 1, Buffer.alloc(1)) : bus.receiveByte(address));
      return;
    }
    // The second argument is the R/W bit. The package's types ask for a third, which it ignores.
    if (smbusQuick) return bus.writeQuick(address, 0, 0);
    const cannotScan = unsupported(this.device, 'send an address without data, so it cannot scan safely');
    if (!i2c) throw cannotScan;
    await bus.i2cWrite(address, 0, Buffer.alloc(0)).catch((error: unknown) => {
      throw (error as NodeJS.ErrnoException).code === 'ENOTSUP' ? cannotScan : error;
    });
  }

  private receive(
    address: number,
    length: number,
    fill: (bus: PromisifiedBus, buffer: Buffer) => Promise<{ bytesRead: number }>,
  ): Promise<Uint8Array> {
    return this.use(address, async (bus) => {
      const buffer = Buffer.alloc(length);
      this.requireWhole(address, (await fill(bus, buffer)).bytesRead, length);
      return new Uint8Array(buffer);
    });
  }

  private async use<T>(address: number, work: (bus: PromisifiedBus) => Promise<T>): Promise<T> {
    try {
      return await work(this.handles.get(address) ?? (await this.open(address)));
    } catch (cause) {
      const error = explainI2c(cause, this.device, address);
      // File descriptors of an adapter that was unplugged do not work when it returns.
      await (error.code === 'bus-missing' ? this.close() : this.release(address));
      throw error;
    }
  }

  private async open(address: number): Promise<PromisifiedBus> {
    const number = /^\/dev\/i2c-(\d+)$/.exec(this.device)?.[1];
    if (number === undefined) {
      throw new BusError('bus-missing', `${this.device} is not an I2C bus.`, 'Name one such as /dev/i2c-1.');
    }
    const { openPromisified } = await import('i2c-bus').catch((error: unknown) => {
      throw moduleMissing('i2c-bus', error);
    });
    const bus = await openPromisified(Number(number));
    this.handles.set(address, bus);
    return bus;
  }

  private async release(address: number): Promise<void> {
    const bus = this.handles.get(address);
    this.handles.delete(address);
    // Linux frees the descriptor even when closing it fails.
    await bus?.close().catch(() => undefined);
  }

  private requireWhole(address: number, carried: number, length: number): void {
    if (carried === length) return;
    throw new BusError(
      'bus-error',
      `A transfer with ${hex(address)} on ${this.device} stopped after ${carried} of ${length} bytes.`,
      'Check the wiring and the pull-ups, shorten the cable, or lower the bus clock.',
    );
  }
}
