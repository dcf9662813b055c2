import { existsSync, statSync } from 'node:fs';
import { constants } from 'node:os';
import { hex } from '../bytes.js';
import { BusError } from './error.js';

const { EACCES, EAGAIN, EBUSY, EIO, ENODEV, ENOENT, ENOTTY, ENXIO, EOPNOTSUPP, EPERM, ETIMEDOUT } =
  constants.errno;
/** Linux only, so Node has no name for it. */
const EREMOTEIO = 121;
const GROUP_READ_WRITE = 0o060;

/** serialport's addon gives only the C library's wording, which differs between glibc and musl. */
const SERIAL_WORDING: readonly (readonly [RegExp, number])[] = [
  [/no such (file|device)/i, ENOENT],
  [/permission denied/i, EACCES],
  [/operation not permitted/i, EPERM],
  [/cannot lock port|resource busy/i, EBUSY],
  [/inappropriate ioctl|not a tty/i, ENOTTY],
];

export function explainI2c(error: unknown, device: string, address: number): BusError {
  if (error instanceof BusError) return error;
  const { errno = 0, syscall } = error as NodeJS.ErrnoException;
  // i2c-bus gives a positive number and no code from its addon, and a negative number from `fs`.
  switch (Math.abs(errno)) {
    case ENOENT:
      return i2cMissing(device);
    case ENODEV:
      // An adapter that was unplugged gives this, and so do some for an absent address.
      return existsSync(device) ? noAnswer(device, address) : i2cMissing(device);
    case EACCES:
      return permissionDenied(device, 'i2c');
    case EPERM:
      return notGranted(device);
    case EBUSY:
      return syscall === 'setAddr' ? addressClaimed(device, address) : busStuck(device, address);
    case ENXIO:
      return syscall === 'open' ? i2cMissing(device) : noAnswer(device, address);
    case EREMOTEIO:
    case EIO:
      return noAnswer(device, address);
    case ETIMEDOUT:
    case EAGAIN:
      return busStuck(device, address);
    case EOPNOTSUPP:
      return unsupported(device, 'make this kind of transfer');
    default:
      return unexpected(device, error);
  }
}

export function explainSerial(error: unknown, device: string): BusError {
  switch (SERIAL_WORDING.find(([wording]) => wording.test(firstLine(error)))?.[1]) {
    case ENOENT:
      return new BusError(
        'bus-missing',
        `The serial port ${device} does not exist.`,
        'Plug the adapter in, and prefer its name under /dev/serial/by-id/, which does not change. ' +
          `For a Pi's own port, enable it in raspi-config. ${mapIntoContainer(device)}`,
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
      'again with optional dependencies and install scripts allowed, and restart it.',
  );
}

export function unsupported(device: string, action: string): BusError {
  return new BusError(
    'bus-error',
    `The adapter behind ${device} cannot ${action}.`,
    'Use another adapter. On a Raspberry Pi, `dtoverlay=i2c-gpio,bus=3` in config.txt gives one that can.',
  );
}

function i2cMissing(device: string): BusError {
  return new BusError(
    'bus-missing',
    `The I2C bus ${device} does not exist.`,
    'Enable I2C (on a Raspberry Pi, `sudo raspi-config nonint do_i2c 0`; elsewhere, `sudo modprobe i2c-dev`), ' +
      `and check the number with \`ls /dev/i2c-*\`. ${mapIntoContainer(device)}`,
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

function addressClaimed(device: string, address: number): BusError {
  return new BusError(
    'address-claimed',
    `A kernel driver holds ${hex(address)} on ${device}.`,
    'Remove the overlay or module that claims it (`i2cdetect` shows the address as UU), or move the board ' +
      'to another address.',
  );
}

function noAnswer(device: string, address: number): BusError {
  const eightBit =
    address % 2 === 0
      ? ` If ${hex(address)} comes from a datasheet, it may be the 8-bit form: the 7-bit address is ${hex(address >> 1)}.`
      : '';
  return new BusError(
    'no-answer',
    `Nothing answers at ${hex(address)} on ${device}.`,
    `Check the wiring (power, ground, SDA and SCL), and run \`lcdhub scan\` to see what answers.${eightBit}`,
  );
}

function busStuck(device: string, address: number): BusError {
  return new BusError(
    'bus-stuck',
    `A transfer to ${hex(address)} on ${device} timed out or found the bus in use.`,
    'Look for a short circuit, missing pull-ups, a second master or a device that holds a line low, and ' +
      'power-cycle the boards. On a Raspberry Pi, put a board that stretches the clock on `dtoverlay=i2c-gpio`.',
  );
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
