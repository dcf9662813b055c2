import { Type } from '@sinclair/typebox';
import { hex } from '../../drivers/bytes.js';
import type { Board, I2cBoard } from '../../drivers/driver.js';
import type { DisplayConfig } from '../config.js';
import type { Setting } from '../setting.js';
import type { DisplaySettings } from '../display/schema.js';

export const VIRTUAL = 'virtual';
const MUX_ADDRESSES = [0x70, 0x71, 0x72, 0x73, 0x74, 0x75, 0x76, 0x77];
const addressSchema = Type.Integer({ minimum: 0, examples: ['0x27'] });

type Wiring = Pick<DisplayConfig, 'bus' | 'busHz' | 'address' | 'mux'>;

/** Where the board is connected. */
export function readWiring(board: Board, given: DisplaySettings, display: Setting): Wiring {
  const bus = readBus(board, String(given.bus).trim(), display.child('bus'));
  if (board.bus === 'serial') return { bus };
  const wiring: Wiring = { bus, address: boardAddress(board, given, display.child('address')) };
  if (given.busHz !== undefined) wiring.busHz = given.busHz;
  if (given.mux) {
    const setting = display.at(['mux', 'address']);
    const address = readAddress(setting, MUX_ADDRESSES) ?? Number(given.mux.address);
    if (!setting.failed && !MUX_ADDRESSES.includes(address)) {
      setting.fail(`a TCA9548A cannot be at ${hex(address)}. Use 0x70 to 0x77, as its A0 to A2 pins say.`);
    }
    wiring.mux = { address, channel: given.mux.channel };
  }
  return wiring;
}

/** `1`, `i2c-1` and `/dev/i2c-1` all give the last. */
export function i2cDeviceNamed(name: string): string | undefined {
  const number = /^(?:(?:\/dev\/)?i2c-?)?(\d{1,7})$/i.exec(name.trim())?.[1];
  return number && `/dev/i2c-${Number(number)}`;
}

function readBus(board: Board, name: string, setting: Setting): string {
  if (name.toLowerCase() === VIRTUAL) return VIRTUAL;
  const device = i2cDeviceNamed(name);
  if (board.bus === 'i2c') {
    if (device) return device;
    setting.fail(`${board.name} needs an I2C bus. Name one such as /dev/i2c-1, or virtual.`);
  } else if (device || !/^\/\P{C}+$/u.test(name)) {
    setting.fail(`${board.name} needs a serial port. Give its path, such as /dev/ttyUSB0, or virtual.`);
  }
  return name;
}

function boardAddress(board: I2cBoard, given: DisplaySettings, setting: Setting): number {
  const usual = [board.defaultAddress, ...board.usualAddresses];
  const address = given.address === undefined ? undefined : readAddress(setting, usual);
  const problem = address === undefined ? undefined : board.addressProblem?.(address);
  if (problem) setting.fail(problem);
  return address ?? board.defaultAddress;
}

function readAddress(setting: Setting, usual: readonly number[]): number | undefined {
  // i2cdetect prints hex without its prefix, and people copy that.
  const bare = typeof setting.value === 'string' ? /^([\da-f]{2})h?$/i.exec(setting.value.trim()) : null;
  const asHex = bare && parseInt(bare[0], 16);
  if (
    bare &&
    asHex !== null &&
    !usual.includes(Number(bare[0])) &&
    (usual.includes(asHex) || /\D/.test(bare[0]))
  ) {
    setting.fail(
      `without 0x, an address is decimal. If this is hex, as i2cdetect prints, write ${hex(asHex)}.`,
    );
    return undefined;
  }
  const address = setting.read(addressSchema);
  if (address === undefined || (address >= 0x08 && address <= 0x7f)) return address;
  setting.fail(
    address > 0x7f && address <= 0xff
      ? `${hex(address)} is an 8-bit address, as datasheets print it. Write the 7-bit one, ${hex(address >> 1)}.`
      : `${hex(address)} is not a device address. Use 0x08 to 0x7F; \`lcdhub scan\` lists those that answer.`,
  );
  return undefined;
}
