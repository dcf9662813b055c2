import { listInputs } from '../../../drivers/bus/evdev/devices.js';
import { listChips } from '../../../drivers/bus/gpio/chips.js';
import { table } from '../output.js';
import { usbDisplays } from './usb-displays.js';

/** Something that is not on an I2C bus. */
export interface OtherDevice {
  path: string;
  driver: string;
  note: string;
}

/** GPIO chips, input devices and USB displays. No pin is taken and no device grabbed, so a daemon is not disturbed. */
export async function findOthers(): Promise<OtherDevice[]> {
  if (process.platform !== 'linux') return [];
  const chips = (await listChips()).map((chip) => {
    if ('error' in chip) return { path: chip.path, driver: 'gpio', note: chip.error.message };
    const header = chip.isHeader ? ' This is the header: `bus: gpio`.' : '';
    return { path: chip.path, driver: 'gpio', note: `${chip.label}, with ${chip.lines} pins.${header}` };
  });
  const inputs = (await listInputs()).map((input) => ({
    path: input.path,
    driver: 'evdev',
    note: 'error' in input ? input.error.message : input.name,
  }));
  const displays = usbDisplays().map(({ path, driver, model }) => ({
    path,
    driver,
    note: model === undefined ? '' : `Model ${model}.`,
  }));
  return [...displays, ...chips, ...inputs];
}

export function linesOf(others: readonly OtherDevice[]): string[] {
  const rows = others.map(({ path, driver, note }) => [path, driver, note]);
  return rows.length > 0 ? ['', 'Not on I2C:', ...table([['DEVICE', 'DRIVER', 'NOTE'], ...rows])] : [];
}
