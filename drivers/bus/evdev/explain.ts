import { constants } from 'node:os';
import { errnoOf } from '../device-file/file.js';
import { BusError } from '../error.js';
import { notGranted, permissionDenied, unexpected } from '../explain.js';

const { EACCES, EBUSY, EINVAL, EISDIR, ENODEV, ENOENT, ENOTTY, ENXIO, EPERM } = constants.errno;

export function explainEvdev(error: unknown, device: string): BusError {
  if (error instanceof BusError) return error;
  switch (errnoOf(error)) {
    case ENOENT:
    case ENODEV:
    case ENXIO:
      return inputMissing(device);
    case EACCES:
      return permissionDenied(device, 'input');
    case EPERM:
      return notGranted(device);
    case EBUSY:
      return new BusError(
        'port-locked',
        `Another program has grabbed ${device}.`,
        `Stop it; \`sudo fuser -v ${device}\` names it. A second lcdhub, a key remapper and Kodi are the usual ones.`,
      );
    case ENOTTY:
    case EINVAL:
    case EISDIR:
      return new BusError(
        'bus-missing',
        `${device} is not an input event device.`,
        'Set `device` to one that `lcdhub scan` lists. Its name has "event" in it.',
      );
    default:
      return unexpected(device, error);
  }
}

export function inputMissing(device: string): BusError {
  return new BusError(
    'bus-missing',
    `The input device ${device} does not exist.`,
    'Plug it in, and prefer its name under /dev/input/by-id/ or by-path/, which does not change; ' +
      "`lcdhub scan` lists them. In a container, mount /dev/input and add the device cgroup rule 'c 13:* r'.",
  );
}
