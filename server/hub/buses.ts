import { basename } from 'node:path';
import { VIRTUAL, type Bus, type Link, type Wiring } from '../../drivers/bus/bus.js';
import type { I2cBus } from '../../drivers/bus/i2c/bus.js';
import { OpenI2cBus } from '../../drivers/bus/i2c/index.js';
import { busKinds, type BusName, type BusTypes } from '../../drivers/bus/kinds.js';
import type { Clock } from '../../drivers/clock.js';
import type { Connection, Factory } from '../../drivers/device.js';
import type { Trace } from './trace.js';

/** What to use in place of the system's devices. */
export type Transports = { [Name in BusName]?: (device: string) => BusTypes[Name]['transport'] };

export interface OpenBus<L extends Link = Link> {
  id: string;
  kind: BusName;
  bus: Bus<L>;
  /** Its devices, and the scans that are running on it. */
  users: number;
}

interface Placement extends Wiring {
  /** Names a virtual bus, and tells two ports of one name apart. */
  owner: string;
  /** A virtual bus should suit the `fast` timing. */
  fast?: boolean;
}

/** The open buses by id, such as `i2c-1`. Each virtual device has one of its own. */
export class Buses {
  readonly open = new Map<string, OpenBus>();
  /** Set it before the first bus opens. Without it, no transport is wrapped. */
  trace: Trace | undefined;
  private readonly closing = new Set<OpenBus>();

  constructor(
    private readonly clock: Clock,
    private readonly transports: Transports = {},
  ) {}

  /** A bus that was let go is still in a transfer. Node cannot exit in the usual way while one hangs. */
  get stuck(): boolean {
    return this.closing.size > 0;
  }

  /** Makes the driver of a board or a keypad. It touches no device: a missing bus shows at the first transfer. */
  async connect<Name extends BusName, Setup, Driver, Emulator>(
    model: Factory<Name, Setup, Driver, Emulator>,
    setup: Setup,
    place: Placement,
  ): Promise<Connection<Driver, Emulator>> {
    const { bus: device, owner, fast = false } = place;
    const emulator = device === VIRTUAL ? await model.emulate(setup, place.address ?? 0) : undefined;
    const virtualId = `${VIRTUAL}-${owner}`;
    const tap = this.trace?.tap(model.bus, () => virtualId);
    const open = emulator
      ? this.add(
          virtualId,
          model.bus,
          await busKinds[model.bus].openVirtual(place, this.clock, emulator, fast, tap),
        )
      : await this.use(model.bus, place);
    const link = open.bus.attach(place);
    return { busId: open.id, link, emulator, driver: await model.create(link, setup) };
  }

  async disconnect({ busId, link }: Connection<unknown, unknown>): Promise<void> {
    const closed = link.close();
    await this.release(busId, closed);
    await closed;
  }

  /** Lends out an I2C bus, opening `i2c-N` for the purpose if nothing is on it. Undefined for another kind. */
  async borrowI2c<T>(busId: string, work: (bus: I2cBus) => Promise<T>): Promise<T | undefined> {
    const known = this.open.get(busId);
    if (known) known.users++;
    const { id, bus } = known ?? (await this.use('i2c', { bus: `/dev/${busId}`, owner: 'scan' }));
    try {
      return bus instanceof OpenI2cBus ? await work(bus) : undefined;
    } finally {
      await this.release(id);
    }
  }

  private async use<Name extends BusName>(
    kind: Name,
    place: Placement,
  ): Promise<OpenBus<BusTypes[Name]['link']>> {
    const { bus: device, owner } = place;
    let id = basename(device);
    const tap = this.trace?.tap(kind, () => id);
    const bus = await busKinds[kind].open(place, this.clock, this.transports[kind]?.(device), tap);
    // Looked up only now, since another caller may have opened it meanwhile. An unused bus holds nothing.
    const known = [...this.open.values()].find((open) => open.kind === kind && open.bus.device === device);
    if (known) {
      known.users++;
      return known as OpenBus<BusTypes[Name]['link']>;
    }
    // Two ports in different folders can share a name.
    if (this.open.has(id)) id += `-${owner}`;
    return this.add(id, kind, bus);
  }

  private add<L extends Link>(id: string, kind: BusName, bus: Bus<L>): OpenBus<L> {
    const open = { id, kind, bus, users: 1 };
    this.open.set(id, open);
    return open;
  }

  private async release(busId: string, after?: Promise<void>): Promise<void> {
    const open = this.open.get(busId);
    if (!open || --open.users > 0) return;
    this.open.delete(busId);
    this.closing.add(open);
    await after;
    // A bus that will not close has hung, and its displays have said so.
    await open.bus.close().then(
      () => this.closing.delete(open),
      () => undefined,
    );
  }
}
