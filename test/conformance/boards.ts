import { boards } from '../../drivers/registry.js';
import { onBus, testDaemon } from '../support/daemon.js';

/** Every registered driver, and the wirings that change how one behaves. */
export const WIRINGS = [
  ...boards.map(({ name }) => ({ label: name, driver: name, settings: {} })),
  { label: 'bv4618-serial without TX', driver: 'bv4618-serial', settings: { txWired: false } },
  { label: 'aip31068 with a Grove backlight', driver: 'aip31068', settings: { backlightChip: 'grove-v4' } },
  {
    label: 'pcf8574 behind a multiplexer',
    driver: 'pcf8574',
    settings: { mux: { address: 0x70, channel: 3 } },
  },
];

export async function start({ driver, settings }, size = '20x4', more = {}) {
  const t = await testDaemon({ displays: { lcd: onBus(driver, size, { ...settings, ...more }) } });
  return { ...t, display: t.hub.displays.get('lcd'), geometry: t.config.displays[0].geometry };
}

export const SMILE = [0, 10, 10, 0, 17, 14, 0, 0];
