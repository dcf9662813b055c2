import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, onTestFinished, test, vi } from 'vitest';
import { DeviceStandIn } from '../stand-in/devices.js';
import { compile } from '../stand-in/native.js';

async function start() {
  const devices = await DeviceStandIn.start();
  onTestFinished(() => devices.stop());
  const run = async (name) => {
    const { stdout } = await promisify(execFile)(await compile(name), { env: devices.env });
    return stdout.trimEnd().split('\n');
  };
  return { devices, run };
}

test('a C program built on linux/gpio.h works on the GPIO stand-in', async () => {
  const { devices, run } = await start();
  const driven = [];
  devices.addChip(0, 'pinctrl-rp1', 54).connect({
    drive: (outputs) => driven.push(Object.fromEntries(outputs)),
    sense: (pin) => (pin === 4 ? driven.at(-1)?.[17] : undefined),
  });
  expect(await run('gpio-client')).toEqual([
    'gpiochip0 pinctrl-rp1 54',
    '17 used by client',
    'edge 1: 4 falls, levels 2',
    'edge 2: 4 rises, levels 3',
    'taken: EBUSY',
    'padding: EINVAL',
    'closed: granted',
  ]);
  expect(driven.slice(0, 4)).toEqual([{ 22: true }, { 22: true, 17: false }, { 22: true }, {}]);
});

test('a C program built on linux/input.h works on the evdev stand-in', async () => {
  const { devices, run } = await start();
  const knob = {
    controls: { keys: [28], relative: [7], absolute: [{ code: 1, value: 5, min: -2, max: 24 }] },
  };
  const device = devices.addInput('/dev/input/event0', knob, 'Knob');
  const printed = run('evdev-client');
  await vi.waitUntil(() => device.grabbedBy, { timeout: 60_000 });
  knob.emit([
    { type: 2, code: 7, value: -3 },
    { type: 0, code: 0, value: 0 },
  ]);
  expect(await printed).toEqual([
    'Knob: enter 1, dial 1, y 1 at 5 of -2 to 24',
    'second grab: EBUSY',
    'dial -3',
  ]);
});
