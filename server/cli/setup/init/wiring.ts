import type { Board } from '../../../../drivers/board.js';
import { VIRTUAL } from '../../../../drivers/bus/bus.js';
import { hex } from '../../../../drivers/bytes.js';
import { GPIO_HEADER } from '../../../../drivers/device.js';
import { keypadModels } from '../../../../drivers/registry.js';
import type { FoundDevice } from '../../../client/index.js';
import { Failure } from '../../failure.js';
import type { DaemonOptions } from '../../options.js';
import { findDevices, i2cDevice } from '../scan-bus.js';
import { usbDisplayAt, usbDisplays } from '../usb-displays.js';
import { backlightChip, boardNamed, pickAddress, pickBoard } from './board.js';
import type { Plan } from './file.js';

export interface WiringOptions extends DaemonOptions {
  driver?: string;
  bus?: string;
  address?: string;
}

type Wiring = Omit<Plan, 'id' | 'size'>;

/** Which board it is, and where. What was guessed goes into `notes`. */
export async function findWiring(options: WiringOptions, notes: string[]): Promise<Wiring> {
  const { bus } = options;
  const given = options.driver === undefined ? undefined : boardNamed(options.driver);
  if (bus === VIRTUAL) return { board: given ?? boardNamed('bv4618'), bus, address: undefined, options: {} };
  if (given?.bus === 'gpio' || /^(\/dev\/)?gpio/.test(bus ?? '')) {
    notes.push(
      "Guessed: LCDproc's pins, which no scan can tell. Check them before you start, and ground RW.",
    );
    return { board: given ?? boardNamed('gpio'), bus: bus ?? GPIO_HEADER, address: undefined, options: {} };
  }
  if (given?.bus === 'serial' || /^\/dev\/(tty|serial)/.test(bus ?? '')) return onSerial(given, bus, notes);
  return onI2c(given, options, notes);
}

function onSerial(given: Board | undefined, port: string | undefined, notes: string[]): Wiring {
  const known =
    port === undefined ? usbDisplays().filter(({ driver }) => driver === given?.name) : [usbDisplayAt(port)];
  const usb = known.length === 1 ? known[0] : undefined;
  const bus = port ?? usb?.path;
  if (bus === undefined) throw new Failure('usage', 'Name the serial port, such as --bus /dev/ttyUSB0.');
  const board = given ?? boardNamed(usb?.driver ?? 'bv4618-serial');
  if (!given && !usb) {
    notes.push(
      `Guessed: driver ${board.name}. For a Matrix Orbital, an Adafruit backpack or a Crystalfontz, give --driver.`,
    );
  }
  if (board.name === 'matrix-orbital' && !usb)
    notes.push("For Adafruit's USB and serial backpack, set dialect to adafruit.");
  return { board, bus, address: undefined, options: { model: usb?.model } };
}

async function onI2c(given: Board | undefined, options: WiringOptions, notes: string[]): Promise<Wiring> {
  if (options.address !== undefined && !/^(0x)?[0-7][\da-f]$/i.test(options.address)) {
    throw new Failure(
      'usage',
      'Give --address in hex and with 7 bits, as `lcdhub scan` prints it, such as 0x27.',
    );
  }
  const found = await findDevices(i2cDevice(options.bus), undefined, options);
  const { bus, devices, through } = found;
  const address =
    options.address === undefined ? await pickAddress(found, given) : Number.parseInt(options.address, 16);
  const { board, guessed } = given ? { board: given, guessed: false } : await pickBoard(address, devices);
  if (guessed)
    notes.push(`Guessed from the address: driver ${board.name}. If the board is another, change it first.`);
  if (!devices.some((device) => device.address === address))
    notes.push(`Nothing answers at ${hex(address)} now.`);
  if (through !== undefined)
    notes.push(`The daemon at ${through} made the scan. Stop it before you start another.`);
  const keypadAddress = devices.find((device) => device.address !== address && mayBeKeypad(device))?.address;
  if (keypadAddress !== undefined && board.keyMap === undefined) {
    notes.push(
      `If the chip at ${hex(keypadAddress)} has a matrix keypad, take the # off that keypad's line.`,
    );
  }
  return { board, bus, address, keypadAddress, options: { backlightChip: backlightChip(devices) } };
}

function mayBeKeypad({ address, claimed }: FoundDevice): boolean {
  return (
    !claimed && keypadModels.some((model) => model.bus === 'i2c' && model.usualAddresses.includes(address))
  );
}
