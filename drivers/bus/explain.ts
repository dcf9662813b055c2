import { statSync } from 'node:fs';
import { constants } from 'node:os';
import { BusError } from './error.js';
import { hasLoginConsole, isDebugConnector, portWarnings, STOP_CONSOLE } from './machine.js';

const { EACCES, EBUSY, ENOENT, ENOTTY, EPERM } = constants.errno;
const GROUP_READ_WRITE = 0o060;

/** serialport's addon gives only the C library's wording, which differs between glibc and musl. */
const SERIAL_WORDING: readonly (readonly [RegExp, number])[] = [
  [/no such (file|device)/i, ENOENT],
  [/permission denied/i, EACCES],
  [/operation not permitted/i, EPERM],
  [/cannot lock port|resource busy/i, EBUSY],
  [/inappropriate ioctl|not a tty/i, ENOTTY],
];

export function explainSerial(error: unknown, device: string, root?: string): BusError {
  const errno = SERIAL_WORDING.find(([wording]) => wording.test(firstLine(error)))?.[1];
  if ((errno === EACCES || errno === EBUSY) && hasLoginConsole(device, root)) {
    // The debug connector has a console as a rule, and stopping that would not bring the board any nearer.
    const cure = isDebugConnector(device, root) ? portWarnings(device, root).join(' ') : STOP_CONSOLE;
    const code = errno === EACCES ? 'permission-denied' : 'port-locked';
    return new BusError(code, `A login console has ${device}.`, cure);
  }
  switch (errno) {
    case ENOENT:
      return new BusError(
        'bus-missing',
        `The serial port ${device} does not exist.`,
        'Plug the adapter in, and prefer its name under /dev/serial/by-id/, which does not change. ' +
          `For a Pi's own port, enable it in raspi-config; on a Pi 5, pins 8 and 10 are /dev/ttyAMA0. ${mapIntoContainer(device)}`,
      );
    case EACCES:
      return permissionDenied(device, 'dialout');
    case EPERM:
      return notGranted(device);
    case EBUSY:
      return new BusError(
        'port-locked',
        `Another program holds ${device}.`,
        `Stop it; \`sudo fuser -v ${device}\` names it. A second lcdhub, a terminal program, ModemManager ` +
          'and a login console are the usual ones.',
      );
    case ENOTTY:
      return new BusError(
        'bus-error',
        `${device} is not a serial port.`,
        'Set `bus` to a port such as /dev/ttyUSB0 or /dev/serial0.',
      );
    default:
      return unexpected(device, error);
  }
}

export function portGone(device: string): BusError {
  return new BusError(
    'bus-missing',
    `The serial port ${device} has gone.`,
    'Plug the adapter in again, and check its cable and power.',
  );
}

export function moduleMissing(name: string, error: unknown): BusError {
  return new BusError(
    'module-missing',
    `The ${name} package is not installed, or not built for this Node.js: ${firstLine(error)}`,
    'On Linux, install the build tools (`sudo apt install build-essential python3`), then install lcdhub ' +
      'again with optional dependencies and install scripts allowed (`--allow-scripts=i2c-bus,koffi`), and restart it.',
  );
}

export function mapIntoContainer(device: string): string {
  return `In a container, map it with \`--device ${device}\`, or \`devices:\` in Compose.`;
}

export function notGranted(device: string): BusError {
  return new BusError(
    'device-not-granted',
    `The device rules of this container or service forbid ${device}.`,
    `Grant the device to the container with \`--device ${device}\`, or \`devices:\` in Compose: a volume is ` +
      `not enough, and privileged mode is not needed. Under systemd, add \`DeviceAllow=${device} rw\`.`,
  );
}

export function permissionDenied(device: string, usualGroup: string): BusError {
  const owner = ownerOf(device);
  // A container has its own group names, so only the number means the same on both sides.
  const join = (group: string, id: string): string =>
    `\`sudo usermod -aG ${group} <user>\`, then log in again or restart the service. In a container, use ` +
    `\`group_add: ["${id}"]\` in Compose or \`--group-add ${id}\`; privileged mode is not needed.`;
  const denied = (message: string, cure: string): BusError =>
    new BusError('permission-denied', `This user may not open ${device}${message}.`, cure);

  if (owner && owner.gid !== 0 && (owner.mode & GROUP_READ_WRITE) === GROUP_READ_WRITE) {
    const id = String(owner.gid);
    return denied(`, which belongs to group ${id}`, `Join that group: ${join(id, id)}`);
  }
  return denied(
    owner ? `, which belongs to group ${owner.gid} and is open to no ordinary group` : '',
    `Give it to the ${usualGroup} group with a udev rule (GROUP="${usualGroup}", MODE="0660"), get the ` +
      `group's number from \`stat -c %g ${device}\`, and join it: ${join(usualGroup, '<number>')}`,
  );
}

function ownerOf(device: string): { gid: number; mode: number } | undefined {
  try {
    return statSync(device);
  } catch {
    return undefined;
  }
}

export function unexpected(device: string, error: unknown): BusError {
  return new BusError(
    'bus-error',
    `${device} failed: ${firstLine(error)}`,
    'Check the wiring, and look for the cause in the kernel log (`dmesg`).',
  );
}

export function firstLine(error: unknown): string {
  return (error instanceof Error ? error.message : String(error)).replace(/\n.*/s, '');
}
