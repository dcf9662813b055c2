import { readFileSync } from 'node:fs';
import { basename } from 'node:path';

/** The adapter, then its parents: a channel of a kernel multiplexer runs at its parent's rate. */
const ANCESTORS = ['device', 'device/..', 'device/../..'];

/** The clock rate in the device tree. Undefined on a PC, and in a container that masks /sys/firmware. */
export function busClockHz(devicePath: string, sysfsRoot = '/sys'): number | undefined {
  for (const ancestor of ANCESTORS) {
    const cell = (property: string): number => {
      const bytes = readAttribute(devicePath, sysfsRoot, `${ancestor}/of_node/${property}`);
      return bytes?.length === 4 ? bytes.readUInt32BE() : 0;
    };
    // i2c-gpio waits this long twice a clock. Toggling pins takes time too, so the rate is an upper bound.
    const delayUs = cell('i2c-gpio,delay-us');
    const hz = delayUs > 0 ? Math.round(500_000 / delayUs) : cell('clock-frequency');
    if (hz > 0) return hz;
  }
  return undefined;
}

/** Such as "bcm2835 (i2c@7e804000)". */
export function adapterName(devicePath: string, sysfsRoot = '/sys'): string | undefined {
  return readAttribute(devicePath, sysfsRoot, 'name')?.toString().trim();
}

function readAttribute(devicePath: string, sysfsRoot: string, attribute: string): Buffer | undefined {
  try {
    // Not `join`, which would fold `..` before the kernel has followed the link in front of it.
    return readFileSync(`${sysfsRoot}/class/i2c-dev/${basename(devicePath)}/${attribute}`);
  } catch {
    return undefined;
  }
}
