import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { resolveConfig } from '../../config/load.js';
import { systemClock } from '../../drivers/clock.js';
import { emulateBoard } from '../stand-in/board.js';
import { DeviceStandIn } from '../stand-in/devices.js';
import { I2cStandIn } from '../stand-in/i2c.js';
import { PtyStandIn } from '../stand-in/pty.js';
import { rows } from '../support/glass.js';
import { openSocket } from '../support/socket.js';
import { installFor, PROCESSORS } from './arm-system.js';
import { BUILD_TIMEOUT_MS, launch, packCheckout } from './deploy-support.js';

vi.setConfig({ testTimeout: BUILD_TIMEOUT_MS, hookTimeout: BUILD_TIMEOUT_MS });

const PINS = { rs: 20, e: 21, d4: 22, d5: 23, d6: 24, d7: 25 };
const KNOB = { driver: 'gpio', bus: 'gpio', encoder: { a: 5, b: 6 }, buttons: { Select: 17 } };
const NUMPAD = { driver: 'evdev', device: '/dev/input/event0' };

const eventually = (check) => vi.waitFor(check, { timeout: 180_000, interval: 200 });
const home = mkdtempSync(join(tmpdir(), 'lcdhub-arm-'));
let tarball;

beforeAll(async () => {
  tarball = await packCheckout(home);
});
afterAll(() => rmSync(home, { recursive: true, force: true }));

async function started(starting) {
  const standIn = await starting;
  onTestFinished(() => standIn.stop());
  return standIn;
}

function emulateKeypad(keypad) {
  const lcd = { driver: 'st7032', bus: 'virtual', size: '16x2', keypad };
  const { device } = resolveConfig({ displays: { lcd } }).displays[0].keypads[0];
  return device.model.emulate({ options: device.options, clock: systemClock }, device.address);
}

/** A display on each kind of bus, and a keypad for each layout of the kernel's events. */
async function wireEverything(bits: number) {
  const boards = {
    i2c: await emulateBoard('pcf8574'),
    serial: await emulateBoard('matrix-orbital'),
    pins: await emulateBoard('gpio', { options: { pins: PINS } }),
  };
  const [knob, numpad] = [await emulateKeypad(KNOB), await emulateKeypad(NUMPAD)];
  const [i2c, devices] = [await started(I2cStandIn.start()), await started(DeviceStandIn.start())];
  const pty = await started(PtyStandIn.start(boards.serial.emulator));
  i2c.addBus(1).plug(boards.i2c.emulator);
  const header = devices.addChip();
  for (const device of [boards.pins.emulator, knob]) header.connect(device);
  devices.addInput(NUMPAD.device, numpad).timeBytes = bits / 4;
  const displays = {
    i2c: { size: '16x2', driver: 'pcf8574', bus: '/dev/i2c-1' },
    serial: { size: '16x2', driver: 'matrix-orbital', bus: pty.path },
    pins: { size: '16x2', driver: 'gpio', bus: 'gpio', pins: PINS, keypad: [KNOB, NUMPAD] },
  };
  return { boards, knob, numpad, displays, env: { ...i2c.env, ...devices.env } };
}

test.each(PROCESSORS)('on $debian the package drives I2C, serial and GPIO, and reads keys', async (cpu) => {
  const prefix = join(home, cpu.debian);
  const lcdhub = await installFor(cpu, tarball, prefix);
  const { boards, knob, numpad, displays, env } = await wireEverything(cpu.bits);
  const config = join(prefix, 'lcdhub.json');
  writeFileSync(config, JSON.stringify({ server: { port: 0 }, stateDir: 'state', displays }));
  const { url, child, exited, output } = await launch(...lcdhub(['serve', '--config', config], env));
  const call = async (path, init = {}) => (await fetch(`${url}/v1/displays/${path}`, init)).json();

  for (const [id, { glass }] of Object.entries(boards)) {
    await eventually(async () => expect((await call(id)).status, output()).toBe('online'));
    await call(`${id}/text`, { method: 'POST', body: `Hello\n${id}` });
    await eventually(() => expect(glass(), output()).toEqual(rows('16x2', 'Hello', id)));
  }
  const addons = readFileSync(`/proc/${child.pid}/maps`, 'utf8').match(/\S+\.node$/gm);
  expect([...new Set(addons)].sort()).toEqual([
    expect.stringContaining(`koffi-linux-${cpu.node}/`),
    expect.stringContaining(`bindings-cpp/prebuilds/linux-${cpu.node}/`),
    expect.stringContaining('i2c-bus/build/'),
  ]);

  await eventually(async () => {
    const { keypads } = await call('pins');
    expect(keypads, output()).toMatchObject([{ status: 'online' }, { status: 'online' }]);
  });
  const { messages } = await openSocket(url, '?types=key');
  const presses = () => messages.filter(({ action }) => action === 'press').map(({ key }) => key);
  const keys = [
    ['7', () => numpad.press(71)],
    ['Up', () => knob.turn(1)],
    ['Down', () => knob.turn(-1)],
    ['Select', () => knob.press(117)],
    ['Up', () => boards.serial.emulator.press(0x42)],
  ];
  for (const [index, [name, press]] of keys.entries()) {
    press();
    await eventually(() => expect(presses().slice(index)).toEqual([name]));
  }

  child.kill('SIGTERM');
  expect(await exited, output()).toBe(0);
  for (const { emulator } of Object.values(boards)) expect(emulator.lcd.violations).toEqual([]);
  expect(readFileSync(join(prefix, 'state/state.json'), 'utf8')).toContain('Hello');
});
