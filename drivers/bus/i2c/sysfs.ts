import { readFileSync, realpathSync } from 'node:fs';
import { basename } from 'node:path';
import { orElse } from '../../or-else.js';

/** The adapter, then its parents: a channel of a kernel multiplexer runs at its parent's rate. */
const ANCESTORS = ['device', 'device/..', 'device/../..'];
const MUX_CHANNEL = /^(i2c-\d+)-mux /;
/** Multiplexers behind multiplexers. */
const DEEPEST = 8;

/** What drives the wires of a bus. */
export interface Controller {
  /** The bus itself, unless that is a channel of a kernel multiplexer. */
  device: string;
  name: string | undefined;
  /** `bcm2835` is in the Pi 0 to 4, `designware` in the Pi 5, and `software` is i2c-gpio. */
  kind: 'bcm2835' | 'designware' | 'software' | 'usb' | 'other' | 'unknown';
}

/** The bus, and then those that it is a channel of. */
export function busAndParents(devicePath: string, sysfsRoot = '/sys'): string[] {
  const chain = [devicePath];
  while (chain.length < DEEPEST) {
    const parent = MUX_CHANNEL.exec(adapterName(chain.at(-1) ?? '', sysfsRoot) ?? '')?.[1];
    if (parent === undefined) break;
    chain.push(`/dev/${parent}`);
  }
  return chain;
}

export function controllerOf(devicePath: string, sysfsRoot = '/sys'): Controller {
  const device = busAndParents(devicePath, sysfsRoot).at(-1) ?? devicePath;
  const name = adapterName(device, sysfsRoot);
  return { device, name, kind: kindOf(device, name, sysfsRoot) };
}

function kindOf(device: string, name: string | undefined, sysfsRoot: string): Controller['kind'] {
  const text = (attribute: string): string => readAttribute(device, sysfsRoot, attribute)?.toString() ?? '';
  if (/^bcm(2835|2708)/.test(name ?? '')) return 'bcm2835';
  if (/designware/i.test(name ?? '')) return 'designware';
  // Its name is that of its node, such as 300000002.i2c. A container hides the device tree, but not `uevent`.
  const signs = [name, text('device/of_node/compatible'), text('device/../uevent')];
  if (text('device/of_node/i2c-gpio,delay-us') !== '' || signs.join().includes('i2c-gpio')) return 'software';
  if (/\/usb\d+\//.test(orElse(() => realpathSync(folderOf(device, sysfsRoot)), ''))) return 'usb';
  return name === undefined ? 'unknown' : 'other';
}

/** The clock rate in the device tree. Undefined on a PC, and in a container that masks /sys/firmware. */
export function busClockHz(devicePath: string, sysfsRoot = '/sys'): number | undefined {
  for (const device of busAndParents(devicePath, sysfsRoot).reverse()) {
    for (const ancestor of ANCESTORS) {
      const cell = (property: string): number => {
        const bytes = readAttribute(device, sysfsRoot, `${ancestor}/of_node/${property}`);
        return bytes?.length === 4 ? bytes.readUInt32BE() : 0;
      };
      // i2c-gpio waits this long twice a clock. Toggling pins takes time too, so the rate is an upper bound.
      const delayUs = cell('i2c-gpio,delay-us');
      const hz = delayUs > 0 ? Math.round(500_000 / delayUs) : cell('clock-frequency');
      if (hz > 0) return hz;
    }
  }
  return undefined;
}

/** Such as "bcm2835 (i2c@7e804000)". */
export function adapterName(devicePath: string, sysfsRoot = '/sys'): string | undefined {
  return readAttribute(devicePath, sysfsRoot, 'name')?.toString().trim();
}

function folderOf(devicePath: string, sysfsRoot: string): string {
  return `${sysfsRoot}/class/i2c-dev/${basename(devicePath)}`;
}

function readAttribute(devicePath: string, sysfsRoot: string, attribute: string): Buffer | undefined {
  // Not `join`, which would fold `..` before the kernel has followed the link in front of it.
  return orElse(() => readFileSync(`${folderOf(devicePath, sysfsRoot)}/${attribute}`), undefined);
}
