import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { resolveConfig } from '../../config/load.js';
import { systemClock } from '../../drivers/clock.js';
import { emulateBoard } from '../stand-in/board.js';
import { DeviceStandIn } from '../stand-in/devices.js';
import { I2cStandIn } from '../stand-in/i2c.js';
import { rows } from '../support/glass.js';
import { serveProcess } from '../support/process.js';
import { openSocket } from '../support/socket.js';

const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 20 });
const ENCODER = { driver: 'gpio', bus: 'gpio', encoder: { a: 5, b: 6 }, buttons: { Select: 17 } };
const NUMPAD = { driver: 'evdev', device: '/dev/input/by-id/usb-numpad-event-kbd' };
const virtualWith = (keypad) => ({ driver: 'st7032', bus: 'virtual', size: '16x2', keypad });

async function standIn(kind) {
  const started = await kind.start();
  onTestFinished(() => started.stop());
  return started;
}

/** A keypad's emulator on the real clock. */
function emulateKeypad(keypad) {
  const { device } = resolveConfig({ displays: { any: virtualWith(keypad) } }).displays[0].keypads[0];
  return device.model.emulate({ options: device.options, clock: systemClock }, device.address);
}

async function serve(displays, env) {
  const daemon = await serveProcess({ displays }, env);
  async function call(path, body = undefined) {
    const post = {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(body),
    };
    return (await fetch(`${daemon.url}/v1/displays/${path}`, body && post)).json();
  }
  const client = await openSocket(daemon.url, '?types=key');
  return {
    ...{ ...daemon, call },
    presses: () => client.messages.filter(({ action }) => action === 'press').map(({ key }) => key),
    keypadsAre: (id, expected) =>
      eventually(async () => expect((await call(id)).keypads).toMatchObject(expected)),
  };
}

test('one daemon has a menu on an OLED answered with an encoder, and a PIN on a backpack with a matrix', async () => {
  const [i2c, devices] = [await standIn(I2cStandIn), await standIn(DeviceStandIn)];
  const [oled, lcd] = [await emulateBoard('ssd1306', { size: '21x8' }), await emulateBoard('pcf8574')];
  const [knob, matrix] = [await emulateKeypad(ENCODER), await emulateKeypad({ driver: 'matrix' })];
  const bus = i2c.addBus(1);
  for (const chip of [oled.emulator, lcd.emulator, matrix]) bus.plug(chip);
  devices.addChip().connect(knob);
  const { call, keypadsAre, presses, child, exited } = await serve(
    {
      hall: { driver: 'ssd1306', bus: '/dev/i2c-1', size: '21x8', keypad: ENCODER },
      door: { driver: 'pcf8574', bus: '/dev/i2c-1', size: '16x2', keypad: { driver: 'matrix' } },
    },
    { ...i2c.env, ...devices.env },
  );
  for (const id of ['hall', 'door']) {
    await keypadsAre(id, [{ status: 'online' }]);
    await eventually(async () => expect((await call(id)).status).toBe('online'));
  }

  const patience = { timeoutMs: 120_000 };
  const menu = await call('hall/prompts', {
    type: 'menu',
    title: 'Drink?',
    items: ['Tea', 'Coffee', 'Milk'],
    ...patience,
  });
  const pin = await call('door/prompts', { type: 'pin', title: 'Code', ...patience });
  const chosen = () =>
    oled
      .glass()
      .slice(1)
      .find((row) => /^\S/.test(row));
  await eventually(() =>
    expect([oled.glass()[0].trim(), chosen()]).toEqual(['Drink?', expect.stringContaining('Tea')]),
  );
  knob.turn(-2);
  await eventually(() => expect(chosen()).toContain('Milk'));
  knob.turn(1);
  knob.press(117);
  expect(await call(`hall/prompts/${menu.id}?wait=true`)).toMatchObject({
    outcome: 'answered',
    value: 'Coffee',
  });

  // Each key stays down until the glass has answered, so that a slow machine misses none.
  for (const [index, code] of [4, 8, 0, 1].entries()) {
    matrix.keys.held.add(code);
    await eventually(() => expect(lcd.glass()).toEqual(rows('16x2', 'Code', `${'*'.repeat(index + 1)}_`)));
    matrix.keys.held.clear();
  }
  matrix.keys.held.add(14);
  expect(await call(`door/prompts/${pin.id}?wait=true`)).toMatchObject({
    outcome: 'answered',
    value: '4712',
  });
  expect(presses()).toEqual([]);

  child.kill('SIGTERM');
  expect(await exited).toMatchObject({ code: 0, stderr: '' });
  expect([...oled.emulator.lcd.violations, ...lcd.emulator.lcd.violations, ...knob.violations]).toEqual([]);
});

test('a numpad is grabbed, a GPIO matrix is scanned, and both outlast a replug', async () => {
  const devices = await standIn(DeviceStandIn);
  const pins = { driver: 'gpio', bus: 'gpio', rowPins: [12, 16, 20, 21], colPins: [22, 23, 24] };
  const [numpad, matrix] = [await emulateKeypad(NUMPAD), await emulateKeypad(pins)];
  const { keypadsAre, presses, child, exited } = await serve(
    { lcd: virtualWith([NUMPAD, pins]) },
    devices.env,
  );
  const missing = { status: 'offline', error: { code: 'bus-missing' } };

  for (const number of [0, 4]) {
    await keypadsAre('lcd', [missing, missing]);
    const input = devices.addInput(NUMPAD.device, numpad);
    devices.addChip(number).connect(matrix);
    await keypadsAre('lcd', [{ status: 'online' }, { status: 'online' }]);
    const before = presses().length;
    numpad.press(71);
    await eventually(() => expect(presses().slice(before)).toEqual(['7']));
    matrix.hold(11);
    await eventually(() => expect(presses().slice(before)).toEqual(['7', '#']));
    expect([input.ungrabbed, [...matrix.violations]]).toEqual([[], []]);
    matrix.hold(11, false);
    if (number === 0) for (const path of [NUMPAD.device, '/dev/gpiochip0']) devices.remove(path);
  }
  child.kill('SIGTERM');
  expect(await exited).toMatchObject({ code: 0, stderr: '' });
});

test("a matrix's interrupt line takes the place of its polls, and they return when the chip goes", async () => {
  const [i2c, devices] = [await standIn(I2cStandIn), await standIn(DeviceStandIn)];
  const keypad = { driver: 'matrix', bus: '/dev/i2c-1', interruptPin: 4 };
  const matrix = await emulateKeypad(keypad);
  const bus = i2c.addBus(1);
  bus.plug(matrix);
  devices.addChip().connect(matrix.interruptLine.wireTo(4));
  const { call, keypadsAre, presses, child, exited } = await serve(
    { lcd: virtualWith(keypad) },
    { ...i2c.env, ...devices.env },
  );
  async function type(code, expected) {
    matrix.keys.held.add(code);
    matrix.interruptLine.update();
    await eventually(() => expect(presses()).toEqual(expected));
    matrix.keys.held.clear();
    matrix.interruptLine.update();
  }
  await keypadsAre('lcd', [{ status: 'online', interrupt: { pin: 4, inUse: false } }]);
  await type(0, ['1']);
  await keypadsAre('lcd', [{ interrupt: { inUse: true } }]);
  const transfers = bus.record();
  await eventually(() => expect(transfers.length).toBeGreaterThan(1));
  expect(transfers[1].startMs - transfers[0].startMs).toBeGreaterThan(500);

  devices.remove('/dev/gpiochip0');
  await keypadsAre('lcd', [{ status: 'online', interrupt: { inUse: false } }]);
  await type(1, ['1', '2']);
  expect((await call('lcd')).warnings).toEqual([
    expect.stringMatching(/GPIO 4 cannot be opened.*polled instead/),
  ]);
  child.kill('SIGTERM');
  expect((await exited).code).toBe(0);
});

test('each reason that a keypad cannot be had comes with its cure', async () => {
  const devices = await standIn(DeviceStandIn);
  const numpad = await emulateKeypad(NUMPAD);
  devices.addChip(0, 'gpio-mockup', 8).hold(4, 'onewire@4');
  devices.addChip(1).openError = 'EACCES';
  devices.addChip(2).openError = 'EPERM';
  devices.addInput('/dev/input/event0', numpad).openError = 'EACCES';
  devices.addInput('/dev/input/event1', numpad).grabbedBy = 'another program';
  const button = (bus, pin) => ({ driver: 'gpio', bus, buttons: { Select: pin } });
  const cases = [
    [button('gpio', 4), 'permission-denied', /gpiochip1.*usermod -aG gpio/],
    [button('/dev/gpiochip0', 4), 'port-locked', /GPIO 4 .*"onewire@4".*another pin/],
    [button('/dev/gpiochip0', 11), 'bus-missing', /pins are 0 to 7.*BCM/],
    [button('/dev/gpiochip2', 4), 'device-not-granted', /--device \/dev\/gpiochip2/],
    [button('/dev/gpiochip9', 4), 'bus-missing', /does not exist.*lcdhub scan/],
    [button('/dev/null', 4), 'bus-missing', /not a GPIO chip/],
    [{ ...NUMPAD, device: '/dev/input/event0' }, 'permission-denied', /usermod -aG input/],
    [{ ...NUMPAD, device: '/dev/input/event1' }, 'port-locked', /grabbed.*fuser/],
    [{ ...NUMPAD, device: '/dev/null' }, 'bus-missing', /not an input event device/],
  ];
  const { call, keypadsAre } = await serve(
    { lcd: virtualWith(cases.map(([keypad]) => keypad)) },
    devices.env,
  );
  await keypadsAre(
    'lcd',
    cases.map(([, code]) => ({ error: { code } })),
  );
  expect((await call('lcd')).keypads.map(({ error }) => `${error.message} ${error.cure}`)).toEqual(
    cases.map(([, , words]) => expect.stringMatching(words)),
  );
});

test('koffi is loaded only for a real keypad that needs it', async () => {
  const isLoaded = [];
  for (const bus of ['virtual', '/dev/null']) {
    const { keypadsAre, child } = await serve({ lcd: virtualWith({ ...ENCODER, bus }) }, {});
    await keypadsAre('lcd', [{ status: bus === 'virtual' ? 'online' : 'offline' }]);
    isLoaded.push(readFileSync(`/proc/${child.pid}/maps`, 'utf8').includes('koffi'));
  }
  expect(isLoaded).toEqual([false, true]);
});
