import { basename } from 'node:path';
import type { DisplayConfig } from '../../config/config.js';
import { VIRTUAL } from '../../config/wiring/i2c.js';
import { busClockHz } from '../../drivers/bus/i2c/sysfs.js';
import { EmulatedMux } from '../../drivers/bus/i2c/emulated-wires.js';
import { I2cBus } from '../../drivers/bus/i2c/bus.js';
import { I2cDev } from '../../drivers/bus/i2c/i2c-dev.js';
import { I2cLink } from '../../drivers/bus/i2c/link.js';
import { SerialLink } from '../../drivers/bus/serial/link.js';
import { SerialPortTransport } from '../../drivers/bus/serial/serial-port.js';
import type { I2cTransport, SerialTransport } from '../../drivers/bus/error.js';
import { VirtualI2c, VirtualSerial } from '../../drivers/bus/i2c/virtual.js';
import type { Clock } from '../../drivers/clock.js';
import type { Driver, I2cBoard, SerialBoard, Setup } from '../../drivers/driver.js';
import type { Emulator } from '../../drivers/emulator.js';
import { delaysFor } from '../../drivers/timing.js';

const STANDARD_HZ = 100_000;

/** How device paths are opened. */
export interface Transports {
  i2c(device: string): I2cTransport;
  serial(device: string): SerialTransport;
}

const systemTransports: Transports = {
  i2c: (device) => new I2cDev(device),
  serial: (device) => new SerialPortTransport(device),
};

/** A display's driver, on its bus. */
export interface Connection {
  busId: string;
  link: I2cLink | SerialLink;
  driver: Driver;
  /** Only on a virtual bus. */
  emulator?: Emulator | undefined;
}

/** The open buses by id, such as `i2c-1`. Each virtual display has one of its own. */
export class Buses {
  readonly open = new Map<string, I2cBus | SerialLink>();
  /** A bus's id, once for each loan. */
  private readonly lent: string[] = [];
  private readonly closing = new Set<I2cBus>();

  constructor(
    private readonly clock: Clock,
    private readonly transports: Transports = systemTransports,
  ) {}

  /** A bus that was let go is still in a transfer. Node cannot exit in the usual way while one hangs. */
  get stuck(): boolean {
    return this.closing.size > 0;
  }

  /** Touches no device: a bus that is missing shows when the display first uses it. */
  connect(config: DisplayConfig): Promise<Connection> {
    const { board, geometry, options } = config;
    const setup = { geometry, options, delays: delaysFor(board, config.timing), clock: this.clock };
    const busId = config.bus === VIRTUAL ? `${VIRTUAL}-${config.id}` : basename(config.bus);
    return board.bus === 'i2c'
      ? this.connectI2c(busId, board, config, setup)
      : this.connectSerial(busId, board, config, setup);
  }

  async disconnect({ busId, link }: Connection): Promise<void> {
    if (link instanceof SerialLink) this.open.delete(busId);
    const closed = link.close();
    await this.release(busId, closed);
    await closed;
  }

  /** Lends out an I2C bus, opening `i2c-N` for the purpose if no display is on it. */
  async borrow<T>(busId: string, work: (bus: I2cBus) => Promise<T>): Promise<T> {
    this.lent.push(busId);
    try {
      return await work(this.i2cBus(busId, `/dev/${busId}`));
    } finally {
      this.lent.splice(this.lent.indexOf(busId), 1);
      await this.release(busId);
    }
  }

  private async release(busId: string, after?: Promise<void>): Promise<void> {
    const bus = this.open.get(busId);
    if (!(bus instanceof I2cBus) || bus.tenants.size > 0 || this.lent.includes(busId)) return;
    this.open.delete(busId);
    this.closing.add(bus);
    await after;
    // A bus that will not close has hung, and its displays have said so.
    await bus.close().then(
      () => this.closing.delete(bus),
      () => undefined,
    );
  }

  private i2cBus(busId: string, device: string, clockHz?: number, transport?: I2cTransport): I2cBus {
    const existing = this.open.get(busId);
    if (existing instanceof I2cBus) return existing;
    const hz = clockHz ?? busClockHz(device) ?? STANDARD_HZ;
    const bus = new I2cBus(device, hz, transport ?? this.transports.i2c(device), this.clock);
    this.open.set(busId, bus);
    return bus;
  }

  private async connectI2c(
    busId: string,
    board: I2cBoard,
    config: DisplayConfig,
    setup: Setup<DisplayConfig['options']>,
  ): Promise<Connection> {
    const { mux, address = board.defaultAddress } = config;
    const emulator = config.bus === VIRTUAL ? await board.emulate(address, setup) : undefined;
    const virtual = emulator && new VirtualI2c(this.clock, config.busHz, config.timing.preset === 'fast');
    if (virtual && mux) {
      const chip = new EmulatedMux(mux.address);
      chip.channels[mux.channel]?.chips.add(emulator);
      virtual.wires.chips.add(chip);
    } else if (virtual) {
      virtual.wires.chips.add(emulator);
    }
    const bus = this.i2cBus(busId, config.bus, virtual?.clockHz ?? config.busHz, virtual);
    const link = new I2cLink(bus, { address, mux }, config.keypad !== undefined);
    return { busId, link, emulator, driver: board.create(link, setup) };
  }

  private async connectSerial(
    busId: string,
    board: SerialBoard,
    config: DisplayConfig,
    setup: Setup<DisplayConfig['options']>,
  ): Promise<Connection> {
    const emulator = config.bus === VIRTUAL ? await board.emulate(setup) : undefined;
    const transport = emulator ? new VirtualSerial(this.clock, emulator) : this.transports.serial(config.bus);
    const link = new SerialLink(config.bus, transport, this.clock);
    // Two ports in different folders can share a name.
    const id = this.open.has(busId) ? `${busId}-${config.id}` : busId;
    this.open.set(id, link);
    return { busId: id, link, emulator, driver: board.create(link, setup) };
  }
}
