import { once } from 'node:events';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { createServer, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { StandInBus, type AdapterOptions } from './i2c-adapter.js';
import { serve } from './i2c-protocol.js';
import { preloadEnv } from './native.js';

/**
 * Emulated /dev/i2c-N buses for child processes that are started with `env`. To such a process every other
 * I2C device, a real one included, does not exist. This process answers its calls, so never wait for it with
 * `spawnSync` or the like.
 */
export class I2cStandIn {
  private readonly buses = new Map<number, StandInBus>();
  private readonly sockets = new Set<Socket>();
  private readonly server = createServer((socket) => this.accept(socket));

  private constructor(
    private readonly home: string,
    /** To add to the child's environment. It covers pseudo-terminals too. */
    readonly env: Record<string, string>,
  ) {}

  static async start() {
    const preload = await preloadEnv();
    const home = await mkdtemp(join(tmpdir(), 'lcdhub-i2c-'));
    const standIn = new I2cStandIn(home, { ...preload, I2C_STAND_IN: home });
    await once(standIn.server.listen(join(home, 'socket')), 'listening');
    return standIn;
  }

  /** Makes /dev/i2c-`number` appear, with its name and clock rate in the child's sysfs. */
  addBus(number: number, options: AdapterOptions = {}) {
    const bus = new StandInBus(`/dev/i2c-${number}`, options);
    const sysfs = join(this.home, `i2c-${number}`);
    const rate = Buffer.alloc(4);
    rate.writeUInt32BE(bus.clockHz);
    mkdirSync(join(sysfs, 'device/of_node'), { recursive: true });
    writeFileSync(join(sysfs, 'device/of_node/clock-frequency'), rate);
    writeFileSync(join(sysfs, 'name'), 'stand-in\n');
    this.buses.set(number, bus);
    return bus;
  }

  /** Descriptors that are open on it give ENODEV from now on, even after a bus of that number returns. */
  removeBus(number: number) {
    this.buses.delete(number);
    rmSync(join(this.home, `i2c-${number}`), { recursive: true, force: true });
  }

  async stop() {
    for (const socket of this.sockets) socket.destroy();
    await new Promise((resolve) => this.server.close(resolve));
    await rm(this.home, { recursive: true, force: true });
  }

  /** One connection is one descriptor. As in the kernel, its address is 0 until one is accepted. */
  private accept(socket: Socket) {
    let opened: { number: number; bus: StandInBus } | undefined;
    let address = 0;
    this.sockets.add(socket);
    socket.on('close', () => {
      this.sockets.delete(socket);
      if (opened) opened.bus.descriptors--;
    });

    serve(socket, (request, reply) => {
      const { operation, argument } = request;
      if (!opened) {
        const bus = this.buses.get(argument);
        if (!bus || bus.openError) return reply({ error: bus?.openError ?? 'ENOENT' });
        opened = { number: argument, bus };
        bus.descriptors++;
        return reply({});
      }
      const { number, bus } = opened;
      if (this.buses.get(number) !== bus) return reply({ error: 'ENODEV' });
      if (operation === 'functions') return reply({ result: bus.functions });
      if (operation !== 'setAddress') return bus.transfer(address, request, reply);
      if (bus.claimed.has(argument)) return reply({ error: 'EBUSY' });
      address = argument;
      return reply({});
    });
  }
}
