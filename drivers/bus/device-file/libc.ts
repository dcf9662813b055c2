import { BusError } from '../error.js';
import { firstLine } from '../explain.js';

/** The two things that Node cannot do with a device file by itself. */
export interface Libc {
  /** Throws an error with an `errno`. */
  ioctl(fd: number, request: number, argument: Buffer | number): void;
  /** Calls back while there is something to read, or the device has gone. Close it before the descriptor. */
  watch(fd: number, onReadable: () => void): { close(): void };
}

/** Declared here, so that the project also builds where the optional package is missing. */
interface Koffi {
  load(library: null): { func(declaration: string): (...values: unknown[]) => number };
  errno(): number;
  node: { poll(fd: number, events: { readable: true }, callback: () => void): { close(): void } };
}

const PACKAGE = 'koffi';

let loaded: Libc | undefined;

export async function loadLibc(): Promise<Libc> {
  try {
    return (loaded ??= await load());
  } catch (error) {
    throw koffiMissing(error);
  }
}

async function load(): Promise<Libc> {
  const { default: koffi } = (await import(PACKAGE)) as { default: Koffi };
  // The process's own symbols, whichever C library they come from.
  const libc = koffi.load(null);
  const byPointer = libc.func('int ioctl(int, unsigned long, void *)');
  const byValue = libc.func('int ioctl(int, unsigned long, unsigned long)');
  return {
    ioctl(fd, request, argument) {
      if ((typeof argument === 'number' ? byValue : byPointer)(fd, request, argument) !== -1) return;
      const errno = koffi.errno();
      throw Object.assign(new Error(`ioctl 0x${request.toString(16)} gave error ${errno}`), { errno });
    },
    // koffi calls back outside Node's own scope, where the promises that a key settles would stay parked.
    watch: (fd, onReadable) => koffi.node.poll(fd, { readable: true }, () => setImmediate(onReadable)),
  };
}

const isArmV6 = (): boolean =>
  process.arch === 'arm' && Number((process.config.variables as { arm_version?: string }).arm_version) === 6;

export function koffiMissing(error: unknown, armV6 = isArmV6()): BusError {
  if (armV6) {
    return new BusError(
      'module-missing',
      'GPIO pins and input devices need the koffi package, which has no build for ARMv6 (the Pi 1 and the first Zero).',
      'Use a display or a matrix keypad on I2C, or a newer Pi.',
    );
  }
  return new BusError(
    'module-missing',
    `GPIO pins and input devices need the koffi package, which did not load: ${firstLine(error)}`,
    'Install lcdhub again with its optional dependencies (`npm install --include=optional`), and restart it. ' +
      'On 32-bit ARM, koffi needs ARMv7 and Raspberry Pi OS Bookworm or later.',
  );
}
