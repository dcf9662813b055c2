import { readFileSync, realpathSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { orElse } from '../or-else.js';

// `root` is put before the kernel's own paths, so that a test can describe another machine.

/** What a login prompt leaves on its port: the group may write, but not read. */
const CONSOLE_MODE = 0o620;

export const STOP_CONSOLE =
  'Run `sudo raspi-config`, choose Interface Options and then Serial Port, answer no to the login shell and yes ' +
  'to the port, and reboot. Joining a group or adding a udev rule does not help.';

const read = (path: string): string => orElse(() => readFileSync(path, 'utf8'), '');
const ttyName = (path: string): string => basename(orElse(() => realpathSync(path), path));

/** Such as "Raspberry Pi 4 Model B Rev 1.4". A container hides the device tree, but not cpuinfo. */
export function machineModel(root = ''): string | undefined {
  const model = read(`${root}/proc/device-tree/model`).replaceAll('\0', '').trim();
  return model || /^Model\s*: (.+)$/m.exec(read(`${root}/proc/cpuinfo`))?.[1];
}

export function isPi5(root = ''): boolean {
  return /^Raspberry Pi (5|500|Compute Module 5)\b/.test(machineModel(root) ?? '');
}

export function hasLoginConsole(port: string, root = ''): boolean {
  const consoles = read(`${root}/sys/class/tty/console/active`).split(/\s+/);
  return orElse(() => statSync(port).mode & 0o777, 0) === CONSOLE_MODE || consoles.includes(ttyName(port));
}

export function isDebugConnector(port: string, root = ''): boolean {
  // A setting of the firmware can point serial0 at the header.
  return basename(port) === 'serial0' && ttyName(port) !== 'ttyAMA0' && isPi5(root);
}

/** Why a serial port that opens may still not reach its board. Each gives the cause and the cure. */
export function portWarnings(port: string, root = ''): string[] {
  if (isDebugConnector(port, root)) {
    return [
      `On a Pi 5, ${port} is the small debug connector. For pins 8 and 10, set \`bus: /dev/ttyAMA0\`, and turn ` +
        'that port on with `dtparam=uart0=on` in /boot/firmware/config.txt.',
    ];
  }
  return hasLoginConsole(port, root)
    ? [`A login console shares ${port} with the board. ${STOP_CONSOLE}`]
    : [];
}
