import { boards } from '../../drivers/registry.js';
import { onBus, testDaemon } from '../support/daemon.js';
import * as family from './wirings/family.js';
import * as oled from './wirings/oled.js';
import * as serial from './wirings/serial.js';

const DEFAULTS = { ...family.defaults, ...oled.defaults, ...serial.defaults };

/** Every registered driver, and the wirings that change how one behaves. */
export const WIRINGS = [
  ...boards.map(({ name }) => ({ label: name, driver: name, settings: {}, ...DEFAULTS[name] })),
  ...[family, oled, serial].flatMap(({ wirings }) => wirings),
  { label: 'bv4618-serial without TX', driver: 'bv4618-serial', settings: { txWired: false } },
  { label: 'aip31068 with a Grove backlight', driver: 'aip31068', settings: { backlightChip: 'grove-v4' } },
  {
    label: 'pcf8574 behind a multiplexer',
    driver: 'pcf8574',
    settings: { mux: { address: 0x70, channel: 3 } },
  },
];

export async function start({ driver, settings, settingsFor }, size = '20x4', more = {}) {
  const t = await testDaemon({
    displays: { lcd: onBus(driver, size, { ...settings, ...settingsFor?.(size), ...more }) },
  });
  return { ...t, display: t.hub.displays.get('lcd'), geometry: t.config.displays[0].geometry };
}

export const SMILE = [0, 10, 10, 0, 17, 14, 0, 0];

/** The transport of the first display, from a bench or from a daemon's. */
export const wireOf = (bench, driver) => bench.bus(onBus(driver).bus);

export const eventsOf = (t, type) => t.events.filter((event) => event.type === type);
export const pressesOf = (t) =>
  eventsOf(t, 'key').flatMap(({ action, key }) => (action === 'press' ? [key] : []));

/** What a board made of half a command is no fault of the driver's. */
export function forgive(t) {
  t.emulator().lcd.violations.length = 0;
}
