import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { usbDisplayAt } from '../../server/cli/setup/usb-displays.js';
import { DeviceStandIn } from '../stand-in/devices.js';
import { scratchDir } from '../support/daemon.js';
import { backpack, virtual, withBus, withDaemon } from './rig.js';

const NUMPAD = '/dev/input/by-id/usb-numpad-event-kbd';
const KEYPADS = [
  { driver: 'matrix' },
  { driver: 'gpio', buttons: { Select: 17 } },
  { driver: 'evdev', device: NUMPAD },
];

/** A backpack, a second PCF8574 at 0x21, a header and a numpad, and no daemon. */
async function bench() {
  const rig = await withBus([['pcf8574'], ['pcf8574', { address: 0x21 }]]);
  const devices = await DeviceStandIn.start();
  onTestFinished(() => devices.stop());
  const chip = devices.addChip();
  const input = devices.addInput(NUMPAD, { controls: { keys: [], relative: [], absolute: [] } }, 'Numpad');
  return { ...rig, chip, input, run: (...args) => rig.run(args, devices.env) };
}

it('scan lists what keypads can be on, also where there is no I2C', async () => {
  const { run, standIn } = await bench();
  const others = /gpiochip0 +gpio +pinctrl-bcm2711.*header.*\n.*usb-numpad-event-kbd +evdev +Numpad/;
  const { stdout } = await run('scan');
  expect(stdout).toMatch(/0x21 .*keypad driver matrix/);
  expect(stdout).toMatch(others);
  standIn.removeBus(1);
  expect(await run('scan')).toMatchObject({ code: 5, stderr: expect.stringMatching(others) });
});

it('check lists keypads, and doctor passes sound ones without sending or taking anything', async () => {
  const { run, save, traffic, chip } = await bench();
  const file = save({
    displays: { hall: backpack({ keypad: KEYPADS.with(0, { driver: 'matrix', address: 0x21 }) }) },
  });
  expect((await run('check', file)).stdout).toMatch(
    /keypad 0: matrix on \/dev\/i2c-1 at 0x21\n.*keypad 1: gpio on gpio/,
  );
  const { stdout } = await run('doctor', '--config', file);
  expect(stdout).toMatch(/ok +hall keypad 0.*ok +hall keypad 1.*ok +hall keypad 2.*Nothing to change/s);
  expect([traffic(), chip.calls]).toEqual([[], 0]);
});

it('doctor finds a wrong address, a busy pin, a pin of the I2C bus and a grabbed device', async () => {
  const { run, save, chip, input } = await bench();
  chip.hold(17, 'gpiomon');
  input.grabbedBy = 'another program';
  const keypad = [...KEYPADS, { driver: 'gpio', buttons: { Back: 3 } }];
  const { code, stdout } = await run(
    'doctor',
    '--json',
    '--config',
    save({ displays: { hall: backpack({ keypad }) } }),
  );
  const problems = JSON.parse(stdout).findings.filter(({ level }) => level === 'problem');
  expect([code, ...problems.map(({ subject, message, cure }) => `${subject}: ${message} ${cure}`)]).toEqual([
    1,
    expect.stringMatching(/^hall keypad 3: GPIO 3 is a line of \/dev\/i2c-1/),
    expect.stringMatching(/^hall keypad 0: .*answers at 0x21.*displays.hall.keypad\[0\].address/),
    expect.stringMatching(/^hall keypad 1: GPIO 17 .*"gpiomon"/),
    expect.stringMatching(/^hall keypad 2: Another program has grabbed/),
  ]);
});

it('doctor asks a running daemon about its keypads', async () => {
  const gone = { driver: 'evdev', device: join(scratchDir(), 'event0') };
  const { run, daemon } = await withDaemon({
    displays: { hall: virtual({ keypad: [true, KEYPADS[0], gone] }) },
  });
  const { code, stdout } = await run(['doctor', '--config', daemon.file]);
  expect([code, stdout.match(/^\w+ +hall.*?:/gm)]).toEqual([
    1,
    ['ok      hall:', 'ok      hall keypad 1:', 'problem hall keypad 2:'],
  ]);
});

it.each([
  ['usb/1-1/1-1:1.0/ttyUSB0', '0403', 'fc0c', { driver: 'crystalfontz', model: '631' }],
  ['usb/1-1/1-1:1.0', '223b', '0005', { driver: 'crystalfontz', model: '835' }],
  ['usb/1-1/1-1:1.0/ttyUSB0', '1b3d', '015c', { driver: 'matrix-orbital' }],
  ['usb/1-1/1-1:1.0/ttyUSB0', '0403', '6001', undefined],
])('knows the display at %s by the USB ids %s:%s', (port, idVendor, idProduct, expected) => {
  const sysfs = scratchDir();
  for (const folder of [port, 'class/tty/ttyTest0']) mkdirSync(join(sysfs, folder), { recursive: true });
  symlinkSync(join(sysfs, port), join(sysfs, 'class/tty/ttyTest0/device'));
  for (const [name, id] of Object.entries({ idVendor, idProduct }))
    writeFileSync(join(sysfs, 'usb/1-1', name), `${id}\n`);
  expect(usbDisplayAt('/dev/ttyTest0', sysfs)).toEqual(expected && { path: '/dev/ttyTest0', ...expected });
});

it('doctor only warns of an interrupt pin that is held, and takes none', async () => {
  const { run, save, chip } = await bench();
  const keypad = { driver: 'matrix', address: 0x21, interruptPin: 4 };
  const file = save({ displays: { hall: backpack({ keypad }) } });
  expect((await run('doctor', '--config', file)).stdout).toMatch(/ok +hall keypad: .*GPIO 4, is free/);
  chip.hold(4, 'onewire');
  const { code, stdout } = await run('doctor', '--config', file);
  expect(stdout).toMatch(/warning hall keypad: .*"onewire".*polled instead/);
  expect([code, chip.calls]).toEqual([0, 0]);
});
