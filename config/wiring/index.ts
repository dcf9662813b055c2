import { realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { VIRTUAL, type Wiring } from '../../drivers/bus/bus.js';
import type { BusName } from '../../drivers/bus/kinds.js';
import type { Model } from '../../drivers/device.js';
import type { Setting } from '../setting.js';
import { evdevRules } from './evdev.js';
import { gpioRules } from './gpio.js';
import { i2cRules } from './i2c.js';
import type { BusRules, WiredDevice } from './rules.js';
import { serialRules } from './serial.js';

export const busRules: { [Bus in BusName]: BusRules<Bus> } = {
  i2c: i2cRules,
  serial: serialRules,
  gpio: gpioRules,
  evdev: evdevRules,
};

/** Where a display or a keypad is connected. */
export function readWiring<Bus extends BusName>(
  model: Model<Bus>,
  given: Record<string, unknown>,
  device: Setting,
  busSetting = 'bus',
): Wiring {
  const rules = busRules[model.bus];
  const name = String(given.bus).trim();
  const bus =
    name.toLowerCase() === VIRTUAL ? VIRTUAL : rules.readPath(name, model, device.child(busSetting));
  return { bus, ...rules.readPlace?.(model, given, device) };
}

/** Reports on the later of two devices that cannot both be where they say. */
export function reportConflicts<Bus extends BusName>(devices: readonly WiredDevice<Bus>[]): void {
  const buses = new Map<unknown, WiredDevice<Bus>[]>();
  for (const device of devices) {
    if (['bus', 'address', 'mux'].some((key) => device.setting.child(key).failed)) continue;
    const { bus } = device.wiring;
    // Each virtual device has a bus of its own.
    const key = bus === VIRTUAL ? device : `${device.model.bus} ${deviceAt(bus)}`;
    buses.set(key, [...(buses.get(key) ?? []), device]);
  }
  for (const sharing of buses.values()) {
    if (sharing[0]) busRules[sharing[0].model.bus].reportConflicts(sharing);
  }
}

/** /dev/serial0 and /dev/serial/by-id/... are links to other names for a port. */
function deviceAt(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return resolve(path);
  }
}
