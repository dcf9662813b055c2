import { existsSync } from 'node:fs';
import { constants } from 'node:os';
import { hex } from '../../bytes.js';
import { BusError } from '../error.js';
import { mapIntoContainer, notGranted, permissionDenied, unexpected } from '../explain.js';
import { controllerOf } from './sysfs.js';

const { EACCES, EAGAIN, EBUSY, EIO, ENODEV, ENOENT, ENXIO, EOPNOTSUPP, EPERM, ETIMEDOUT } = constants.errno;
/** Linux only, so Node has no name for it. */
const EREMOTEIO = 121;

/** The delay keeps it at or under 100 kHz. */
export const SOFTWARE_BUS =
  'Add `dtoverlay=i2c-gpio,bus=3,i2c_gpio_delay_us=5` to /boot/firmware/config.txt and reboot. Move SDA to GPIO23 ' +
  '(pin 16) and SCL to GPIO24 (pin 18), give each a pull-up to 3.3 V, and set `bus: /dev/i2c-3`.';

const BACKLIGHT_CHIP = 'If this is the backlight of an RGB display, check `backlightChip`.';

/** Why a board that is wired as it should be can be silent, by the address that it is sold at. */
const SILENT_BOARDS: Partial<Record<number, string>> = {
  0x20: 'An MCP23008 or MCP23017 that runs at 5 V needs a level shifter.',
  0x30: BACKLIGHT_CHIP,
  0x31:
    'A BV4618 starts in serial mode unless SDA is pulled high when it gets power, so connect the bus and then ' +
    'power-cycle it. On its PCB revision e, the labels of SDA and V+ are wrong.',
  0x3e:
    "Some ST7032 modules, such as the AQM0802, cannot pull SDA low against a Pi's own 1.8 kΩ pull-ups. Put a " +
    'PCA9515 repeater in between, or try a software bus (i2c-gpio) with 10 kΩ pull-ups.',
  0x60: BACKLIGHT_CHIP,
  0x62: BACKLIGHT_CHIP,
  0x7f: 'A Channaa adapter takes 3.3 V for low, so on a Pi it needs a level shifter.',
};

export function explainI2c(error: unknown, device: string, address: number, sysfsRoot?: string): BusError {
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
      return syscall === 'setAddr' ? addressClaimed(device, address) : lostArbitration(device);
    case ENXIO:
      return syscall === 'open' ? i2cMissing(device) : noAnswer(device, address);
    case EREMOTEIO:
      return noAnswer(device, address);
    case EIO:
      return inputOutputError(device, address, sysfsRoot);
    case ETIMEDOUT:
      return timedOut(device, address, sysfsRoot);
    case EAGAIN:
      return lostArbitration(device);
    case EOPNOTSUPP:
      return unsupported(device, 'make this kind of transfer');
    default:
      return unexpected(device, error);
  }
}

export function unsupported(device: string, action: string): BusError {
  return new BusError(
    'bus-error',
    `The adapter behind ${device} cannot ${action}.`,
    'Use another adapter. On a Raspberry Pi, `dtoverlay=i2c-gpio,bus=3` in config.txt gives one that can.',
  );
}

export function noAnswer(device: string, address: number): BusError {
  // No board is sold below 0x20, so a lower address is not the 8-bit form of one.
  const eightBit =
    address % 2 === 0 && address >> 1 >= 0x20
      ? `If ${hex(address)} comes from a datasheet, it may be the 8-bit form: the 7-bit address is ${hex(address >> 1)}.`
      : undefined;
  const usual = 'Check the wiring (power, ground, SDA and SCL), and run `lcdhub scan` to see what answers.';
  const cure = [usual, SILENT_BOARDS[address], eightBit].filter(Boolean).join(' ');
  return new BusError('no-answer', `Nothing answers at ${hex(address)} on ${device}.`, cure);
}

const FREE_SDA =
  'Look for a short from SDA to ground, a board or level shifter without power, or a missing pull-up. Unplug the ' +
  'boards one at a time to find which holds it, and power-cycle that one.';

export function sdaHeldLow(device: string): BusError {
  const message = `SDA is held low on ${device}: every address seems to answer, and only zeros are read.`;
  return new BusError('bus-stuck', message, FREE_SDA);
}

export function addressClaimed(device: string, address: number): BusError {
  return new BusError(
    'address-claimed',
    `A kernel driver holds ${hex(address)} on ${device}.`,
    'Remove the overlay or module that claims it (`i2cdetect` shows the address as UU), or move the board ' +
      'to another address. If it is a multiplexer, leave out `mux` and set `bus` to the channel that the kernel made.',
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

/** It means something else to each controller. Many adapters give it for an absent address. */
function inputOutputError(device: string, address: number, sysfsRoot?: string): BusError {
  const { kind } = controllerOf(device, sysfsRoot);
  if (kind === 'bcm2835') return timedOut(device, address, sysfsRoot);
  if (kind !== 'software') return noAnswer(device, address);
  return new BusError(
    'no-answer',
    `The board at ${hex(address)} on ${device} answers to its address, but not to the data.`,
    'Check `driver`, the pull-ups and the cable, and slow the bus with `i2c_gpio_delay_us=5` on its dtoverlay line.',
  );
}

function timedOut(device: string, address: number, sysfsRoot?: string): BusError {
  const { kind } = controllerOf(device, sysfsRoot);
  const stretching = ['bcm2835', 'unknown'].includes(kind)
    ? ` On a Pi 4 or older, a board that stretches the clock needs a software bus. ${SOFTWARE_BUS}`
    : '';
  return new BusError(
    'bus-stuck',
    `A transfer to ${hex(address)} on ${device} timed out: SCL or SDA is held low.`,
    `Look for a short circuit, a missing pull-up or a board without power, and power-cycle the boards.${stretching}`,
  );
}

function lostArbitration(device: string): BusError {
  return new BusError(
    'bus-stuck',
    `SDA is held low on ${device}, or a second master uses the bus.`,
    FREE_SDA,
  );
}
