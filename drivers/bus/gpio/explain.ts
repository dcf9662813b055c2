import { constants } from 'node:os';
import { errnoOf } from '../device-file/file.js';
import { BusError } from '../error.js';
import { mapIntoContainer, notGranted, permissionDenied, unexpected } from '../explain.js';

const { EACCES, EINVAL, EISDIR, ENODEV, ENOENT, ENOTTY, ENXIO, EPERM } = constants.errno;

export function explainGpio(error: unknown, device: string): BusError {
  if (error instanceof BusError) return error;
  switch (errnoOf(error)) {
    case ENOENT:
    case ENODEV:
    case ENXIO:
      return chipMissing(device);
    case EACCES:
      return permissionDenied(device, 'gpio');
    case EPERM:
      return notGranted(device);
    case ENOTTY:
    case EISDIR:
      return new BusError(
        'bus-missing',
        `${device} is not a GPIO chip.`,
        "Set `bus` to gpio for a Raspberry Pi's header, or to a chip such as /dev/gpiochip0.",
      );
    case EINVAL:
      return new BusError(
        'bus-error',
        `${device} refused the request for its pins.`,
        'Use Linux 5.10 or later, and pins that can be inputs and outputs.',
      );
    default:
      return unexpected(device, error);
  }
}

export function chipMissing(device: string): BusError {
  return new BusError(
    'bus-missing',
    `The GPIO chip ${device} does not exist.`,
    `\`lcdhub scan\` lists the chips. ${mapIntoContainer(device)}`,
  );
}

export function headerMissing(others: readonly string[]): BusError {
  return new BusError(
    'bus-missing',
    `No GPIO chip here is a Raspberry Pi's header${others.length > 0 ? `; there is ${others.join(', ')}` : ''}.`,
    `On another computer, set \`bus\` to the chip's path. ${mapIntoContainer('/dev/gpiochip0')}`,
  );
}

export function noSuchPin(device: string, pin: number, lines: number): BusError {
  return new BusError(
    'bus-missing',
    `${device} has no GPIO ${pin}: its pins are 0 to ${lines - 1}.`,
    "Give each pin's GPIO (BCM) number, not its place on the header.",
  );
}

export function lineBusy(device: string, pin: number, consumer: string): BusError {
  return new BusError(
    'port-locked',
    `GPIO ${pin} on ${device} is held by ${consumer === '' ? 'the kernel or another program' : `"${consumer}"`}.`,
    'Use another pin, or stop the program or remove the overlay that holds it; `gpioinfo` lists them. SPI takes ' +
      'GPIO 7 to 11, and 1-Wire GPIO 4.',
  );
}
