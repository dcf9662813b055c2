import { setTimeout as sleep } from 'node:timers/promises';
import { resolveConfig } from '../../../config/load.js';
import { systemClock } from '../../../drivers/clock.js';
import { boards } from '../../../drivers/registry.js';
import { DeviceStandIn } from '../../stand-in/devices.js';
import { defer } from './scope.js';
import { startDaemon } from './servers.js';

const backpackWith = (keypad) => ({ driver: 'pcf8574', keypad });
const interruptPin = 4;
/** So that each is a 20x4. */
const BOARD_SETTINGS = { crystalfontz: { model: 635 } };

/** A display with each kind of keypad, by its name in the tables. */
export const KEYPADS = {
  ...Object.fromEntries(
    boards
      .filter(({ keyMap }) => keyMap)
      .map(({ name }) => [name, { driver: name, ...BOARD_SETTINGS[name] }]),
  ),
  matrix: backpackWith({ driver: 'matrix' }),
  'gpio buttons': backpackWith({ driver: 'gpio', buttons: { Select: 17, Back: 27 } }),
  'gpio matrix': backpackWith({ driver: 'gpio', rowPins: [12, 16, 20, 21], colPins: [22, 23, 24, 25] }),
  evdev: backpackWith({ driver: 'evdev', device: '/dev/input/event0' }),
  ...Object.fromEntries(
    boards
      .filter(({ hasInterruptLine, bus }) => hasInterruptLine && bus === 'i2c')
      .map(({ name }) => [`${name}, interrupt`, { driver: name, keypad: { interruptPin } }]),
  ),
  'matrix, interrupt': backpackWith({ driver: 'matrix', interruptPin }),
};

/** Wires up the keypad of a display that is plugged in. Gives it, and the environment in which it is found. */
export async function plugKeypad(glass) {
  // As from a file, which leaves out the address of a serial board.
  const [config] = resolveConfig({ displays: { pad: JSON.parse(JSON.stringify(glass.config)) } }).displays[0]
    .keypads;
  const { device, interruptPin: pin } = config;
  const emulator = device
    ? await device.model.emulate({ options: device.options, clock: systemClock }, device.address)
    : glass.emulated.emulator;
  const pad = { name: device?.model.name ?? glass.config.driver, emulator, ...config };
  const bus = device?.model.bus;
  if (bus === 'i2c') glass.wire.plug(emulator);
  if (pin === undefined && bus !== 'gpio' && bus !== 'evdev') return { pad, env: {} };

  const devices = await DeviceStandIn.start();
  defer(() => devices.stop());
  if (bus === 'evdev') devices.addInput(device.bus, emulator);
  else devices.addChip().connect(pin === undefined ? emulator : emulator.interruptLine.wireTo(pin));
  return { pad, env: devices.env };
}

/** The daemon with this display as `pad`. */
export async function startWithKeypad(display: object, others = {}, server = {}) {
  let plugged;
  const plug = async ({ pad }) => (plugged = await plugKeypad(pad)).env;
  const daemon = await startDaemon({ pad: display, ...others }, server, {}, plug);
  return { ...daemon, pad: plugged.pad };
}

/** Fails unless the line is doing the work. A fall-back to polling must not pass for it. */
export async function requireInterrupt({ url, pad }) {
  if (pad.interruptPin === undefined) return;
  // The daemon judges the line once the keys have been still for a while.
  await sleep(250);
  const { keypads, warnings } = await (await fetch(`${url}/v1/displays/pad`)).json();
  if (!keypads[0].interrupt.inUse) throw new Error(`The interrupt line is not in use. ${warnings.join(' ')}`);
}
