import { copyFileSync, existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pino } from 'pino';
import { expect, onTestFinished } from 'vitest';
import { resolveConfig } from '../../config/load.js';
import { VirtualEvdev } from '../../drivers/bus/evdev/virtual.js';
import { VirtualGpio } from '../../drivers/bus/gpio/virtual.js';
import { EmulatedMux } from '../../drivers/bus/i2c/emulated-wires.js';
import { VirtualI2c } from '../../drivers/bus/i2c/virtual.js';
import { VirtualSerial } from '../../drivers/bus/serial/virtual.js';
import { findBoard } from '../../drivers/registry.js';
import { delaysFor } from '../../drivers/timing.js';
import { Daemon } from '../../server/daemon.js';
import { TestClock } from './clock.js';
import { glassText } from './glass.js';

export function scratchDir() {
  const dir = mkdtempSync(join(tmpdir(), 'lcdhub-test-'));
  onTestFinished(() => rmSync(dir, { recursive: true, force: true }));
  return dir;
}

const USUAL_DEVICES = { i2c: '/dev/i2c-1', serial: '/dev/ttyUSB0', gpio: 'gpio' };

/** A display's config on an emulated /dev/i2c-1, serial port or GPIO header. */
export function onBus(driver: string, size = '20x4', more = {}) {
  return { driver, size, bus: USUAL_DEVICES[findBoard(driver).bus], ...more };
}

/** Emulated boards behind device paths. They outlive a daemon, as real ones do. */
export class Bench {
  readonly clock = new TestClock();
  readonly emulators = new Map();
  private readonly buses = new Map();
  private readonly muxes = new Map();
  private readonly sockets = new Map();

  /** `variants`: by a display's id, the variant of its board's emulator. */
  constructor(private readonly variants = {}) {}

  readonly transports = {
    i2c: (device) => this.bus(device),
    serial: (device) => this.buses.get(device),
    gpio: (device) => this.gpio(device),
    evdev: (device) => this.buses.get(device),
  };

  gpio(device = 'gpio') {
    if (!this.buses.has(device)) this.buses.set(device, new VirtualGpio(this.clock, device));
    return this.buses.get(device);
  }

  bus(device = '/dev/i2c-1', config = undefined) {
    const fast = config?.timing?.preset === 'fast';
    if (!this.buses.has(device)) this.buses.set(device, new VirtualI2c(this.clock, config?.busHz, fast));
    return this.buses.get(device);
  }

  /** Wires up each board and keypad that is not there yet. A keypad's id is such as `lcd.keypad0`. */
  async fit(displays) {
    for (const config of displays) {
      const { id, board, geometry, options, timing, keypads } = config;
      await this.wire(id, board, { geometry, options, delays: delaysFor(board, timing) }, config);
      for (const [index, { device }] of keypads.entries()) {
        if (device)
          await this.wire(`${id}.keypad${index}`, device.model, { options: device.options }, device);
      }
    }
  }

  private async wire(id, model, setup, wiring) {
    const { bus, mux, address } = wiring;
    if (bus === 'virtual' || this.emulators.has(id)) return;
    const emulator = await model.emulate({ ...setup, clock: this.clock }, address, this.variants[id]);
    this.emulators.set(id, emulator);
    if (model.bus === 'serial') {
      this.buses.set(bus, new VirtualSerial(this.clock, emulator));
      return;
    }
    if (model.bus === 'evdev') {
      this.buses.set(bus, new VirtualEvdev(emulator, bus));
      this.sockets.set(id, this.buses.get(bus));
      return;
    }
    if (model.bus === 'gpio') {
      // Nothing can tell that a wire has come off a pin, so unplugging takes the whole chip away.
      this.gpio(bus).chip.connect(emulator);
      this.sockets.set(id, this.gpio(bus));
      return;
    }
    const { wires } = this.bus(bus, wiring);
    const { chips } = mux ? this.mux(wires, `${bus} ${mux.address}`, mux).channels[mux.channel] : wires;
    this.sockets.set(id, { plug: () => chips.add(emulator), unplug: () => chips.delete(emulator) });
    this.plug(id);
  }

  unplug(id: string) {
    this.sockets.get(id).unplug();
  }

  plug(id: string) {
    this.emulators.get(id).powerCycle?.();
    this.sockets.get(id).plug();
  }

  private mux(wires, key, { address }) {
    if (!this.muxes.has(key)) this.muxes.set(key, new EmulatedMux(address));
    wires.chips.add(this.muxes.get(key));
    return this.muxes.get(key);
  }
}

/**
 * The whole daemon in this process, on a test clock and a free loopback port, with its displays online.
 * `document` is a config file's content. A violation that an emulator still reports at the end fails the test.
 */
export async function testDaemon(document = {}, given = {}) {
  const { bench = new Bench(given.variants), stateDir = scratchDir(), beforeStart, online = true } = given;
  const { clock } = bench;
  const resolve = (doc) =>
    resolveConfig({ ...doc, stateDir, server: { port: 0, rateLimit: 0, ...doc.server } });
  const config = resolve(document);
  await bench.fit(config.displays);
  beforeStart?.(bench);

  const logs = [];
  const log = pino(
    { level: config.server.logLevel === 'trace' ? 'trace' : 'debug' },
    { write: (line) => logs.push(JSON.parse(line)) },
  );
  const daemon = await Daemon.start(config, { log, clock, transports: bench.transports });
  const { hub } = daemon;
  const events = [];
  hub.events.subscribe((event) => events.push(event));
  const first = config.displays[0].id;
  const emulator = (id = first) => bench.emulators.get(id) ?? hub.displays.get(id).connection.emulator;
  /** The emulator of one of a display's keypads. */
  const keypad = (index = 0, id = first) =>
    bench.emulators.get(`${id}.keypad${index}`) ??
    hub.inputs.get(id).keypads[index].connection?.emulator ??
    emulator(id);
  const everyEmulator = config.displays.map(({ id }) => emulator(id));

  let stopped;
  const stop = () => (stopped ??= clock.run(daemon.stop()));
  onTestFinished(async () => {
    await stop();
    expect(everyEmulator.flatMap(({ lcd }) => lcd.violations)).toEqual([]);
    expect(logs.filter(({ err }) => err)).toEqual([]);
  });
  const started = () =>
    clock.until(() =>
      [...hub.displays.values()].every((d) =>
        [d.panel, ...hub.inputOf(d).describe()].every(({ status }) => status !== 'starting'),
      ),
    );
  if (online) await started();

  /** Time stands still during a request. `~` stands for the first display's path. */
  async function request(method, path, payload = undefined, headers = {}) {
    const url = path.replace('~', `/v1/displays/${first}`);
    const response = await daemon.app.inject({ method, url, payload, headers });
    const isJson = response.headers['content-type']?.includes('json');
    return {
      status: response.statusCode,
      headers: response.headers,
      body: isJson ? response.json() : response.body,
    };
  }

  /** Lets time run until the answer has come. An injected request takes a few turns each way. */
  const answer = (pending) => clock.run(pending, 600_000, 6);

  /** Lets time run until the answer has come, and expects success. */
  async function call(method, path, payload = undefined, headers = {}) {
    const { status, body } = await answer(request(method, path, payload, headers));
    expect(status, JSON.stringify(body)).toBeLessThan(300);
    return body;
  }

  return {
    ...{ daemon, hub, bench, clock, config, stateDir, logs, events, emulator, stop, request, answer, call },
    /** Writes, and lets time run until it is on the glass. */
    write: (method, path, payload = undefined, headers = {}) =>
      call(method, `${path}${path.includes('?') ? '&' : '?'}wait=true`, payload, headers),
    /** The rows that the emulated panel shows. */
    glass: (id = first) =>
      glassText(
        emulator(id),
        config.displays.find((display) => display.id === id),
      ),
    keypad,
    /** Presses keys by name, one after the other, each on the first emulated keypad that has it. */
    async press(keys, id = first) {
      const { keypads } = hub.displays.get(id).config;
      for (const key of keys) {
        const index = keypads.findIndex(({ map }) => Object.values(map).includes(key));
        const { map } = keypads[index];
        keypad(index, id).press(Number(Object.keys(map).find((code) => map[code] === key)));
        await clock.advance(400);
      }
    },
    /** Lets time pass, and waits for the saves that fall due in it. */
    async advanceSaving(ms) {
      await clock.advance(ms);
      await daemon['store']['saving'];
    },
    /** What is on the disk now, in a state directory of its own: all that a power cut would leave. */
    async diskNow() {
      await daemon['store']['saving'];
      const copy = scratchDir();
      const file = join(stateDir, 'state.json');
      if (existsSync(file)) copyFileSync(file, join(copy, 'state.json'));
      return copy;
    },
    async reload(doc) {
      const next = resolve(doc);
      await bench.fit(next.displays);
      config.displays = [...next.displays, ...config.displays];
      await clock.run(daemon.reload(next));
      await started();
    },
  };
}
