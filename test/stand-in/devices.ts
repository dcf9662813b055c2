import { once } from 'node:events';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { createServer, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import type { EmulatedInput } from '../../drivers/bus/evdev/transport.js';
import { readCalls, reply, type Call, type Descriptor, type StandInDevice } from './devices-protocol.js';
import { StandInChip } from './gpio-chip.js';
import { StandInInput } from './input-device.js';
import { preloadEnv } from './native.js';

/**
 * Emulated /dev/gpiochipN and /dev/input devices for child processes that are started with `env`, which can be
 * merged with that of `I2cStandIn`. This process answers their calls, so never wait for one with `spawnSync`.
 */
export class DeviceStandIn {
  private readonly devices = new Map<string, StandInDevice>();
  private readonly open = new Map<bigint, { path: string; socket: Socket; descriptor: Descriptor }>();
  private readonly sockets = new Set<Socket>();
  private readonly server = createServer((socket) => this.accept(socket));

  private constructor(
    private readonly home: string,
    readonly env: Record<string, string>,
  ) {}

  static async start() {
    const preload = await preloadEnv();
    const home = await mkdtemp(join(tmpdir(), 'lcdhub-devices-'));
    mkdirSync(join(home, 'dev'));
    const standIn = new DeviceStandIn(home, { ...preload, DEVICE_STAND_IN: home });
    await once(standIn.server.listen(join(home, 'socket')), 'listening');
    return standIn;
  }

  /** How many descriptors the children have open. */
  get descriptors() {
    return this.open.size;
  }

  /** Makes /dev/gpiochip`number` appear, by default as a Pi 4's header. Wire emulators to it with `connect`. */
  addChip(number = 0, label = 'pinctrl-bcm2711', lines = 58) {
    return this.add(`/dev/gpiochip${number}`, new StandInChip(`gpiochip${number}`, label, lines));
  }

  addInput(path: string, input: EmulatedInput, name = 'Stand-in keypad') {
    return this.add(path, new StandInInput(input, name));
  }

  /** Descriptors that are open on it give ENODEV from now on, even after a device of that name returns. */
  remove(path: string) {
    this.devices.delete(path);
    rmSync(join(this.home, path));
    for (const open of this.open.values()) if (open.path === path) open.socket.destroy();
  }

  async stop() {
    for (const socket of this.sockets) socket.destroy();
    await new Promise((resolve) => this.server.close(resolve));
    await rm(this.home, { recursive: true, force: true });
  }

  private add<Device extends StandInDevice>(path: string, device: Device) {
    mkdirSync(dirname(join(this.home, path)), { recursive: true });
    writeFileSync(join(this.home, path), '');
    this.devices.set(path, device);
    return device;
  }

  private accept(socket: Socket) {
    this.sockets.add(socket);
    socket.on('close', () => this.sockets.delete(socket));
    socket.on('error', () => socket.destroy());
    readCalls(socket, (call) => {
      if (call.self === call.target) this.open.get(call.target)?.descriptor.ioctl(call, socket);
      // Whatever the caller did before, such as closing a descriptor, came by other sockets and must count first.
      else setImmediate(() => setImmediate(() => this.answer(call, socket)));
    });
  }

  private answer(call: Call, socket: Socket) {
    const called = this.open.get(call.target);
    const path = called?.path ?? call.data.toString();
    let result;
    if (call.request === 0) {
      const device = this.devices.get(path);
      result = device ? (device.openError ?? device.open(socket)) : 'ENOENT';
    } else result = called ? called.descriptor.ioctl(call, socket) : 'ENODEV';
    if (typeof result === 'string') return reply(socket, result);
    if (result) this.keep(call.self, { path, socket, descriptor: result });
    // The caller's path is constant, and so is the argument of an ioctl that only writes.
    reply(socket, undefined, call.request >>> 31 ? call.data : undefined);
  }

  private keep(id: bigint, open) {
    this.open.set(id, open);
    const close = () => this.open.delete(id) && open.descriptor.close();
    if (open.socket.destroyed) close();
    open.socket.on('end', close).on('close', close);
  }
}
