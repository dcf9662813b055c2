import { readdirSync, readFileSync, realpathSync } from 'node:fs';
import { basename } from 'node:path';
import { orElse } from '../../../drivers/or-else.js';

export interface UsbDisplay {
  path: string;
  driver: string;
  /** Of a Crystalfontz. */
  model?: string;
}

const CRYSTALFONTZ_MODELS: Record<string, string | undefined> = {
  '0403:fc0b': '633',
  '0403:fc0c': '631',
  '0403:fc0d': '635',
  '223b:000b': '635',
  '223b:0005': '835',
};
const MATRIX_ORBITAL = /^(0403:fa0[0-6]|1b3d:01..)$/;

/** The display behind a serial port, if its USB ids tell. It reads only sysfs. */
export function usbDisplayAt(path: string, sysfsRoot = '/sys'): UsbDisplay | undefined {
  const port = `${sysfsRoot}/class/tty/${basename(orElse(() => realpathSync(path), path))}/device`;
  const idsIn = (folder: string): string =>
    ['idVendor', 'idProduct'].map((name) => readFileSync(`${folder}/${name}`, 'utf8').trim()).join(':');
  // The USB device is the parent of a ttyACM's interface, and the grandparent of a ttyUSB's port.
  const ids = orElse(() => idsIn(`${port}/..`), '') || orElse(() => idsIn(`${port}/../..`), '');
  const model = CRYSTALFONTZ_MODELS[ids];
  if (model) return { path, driver: 'crystalfontz', model };
  return MATRIX_ORBITAL.test(ids) ? { path, driver: 'matrix-orbital' } : undefined;
}

/** Under their names in /dev/serial/by-id, which do not change. */
export function usbDisplays(): UsbDisplay[] {
  const folder = '/dev/serial/by-id';
  return orElse(() => readdirSync(folder), []).flatMap((name) => usbDisplayAt(`${folder}/${name}`) ?? []);
}
