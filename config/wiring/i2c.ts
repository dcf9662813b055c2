import { Type, type Static, type TObject } from '@sinclair/typebox';
import type { MuxChannel } from '../../drivers/bus/bus.js';
import { hex } from '../../drivers/bytes.js';
import type { Model } from '../../drivers/device.js';
import type { Setting } from '../setting.js';
import { reportI2cConflicts } from './i2c-conflicts.js';
import type { BusRules } from './rules.js';

const MUX_ADDRESSES = [0x70, 0x71, 0x72, 0x73, 0x74, 0x75, 0x76, 0x77];
const addressSchema = Type.Integer({ minimum: 0, examples: ['0x27'] });

const settings = {
  address: Type.Optional(
    Type.Unsafe<string | number>({
      type: ['string', 'integer'],
      description: "The 7-bit address. Default: the driver's.",
      examples: ['0x27'],
    }),
  ),
  busHz: Type.Optional(
    Type.Integer({
      minimum: 1000,
      maximum: 3_400_000,
      description: 'The clock that the bus runs at; this does not set it. Default: what the kernel reports.',
    }),
  ),
  mux: Type.Optional(
    Type.Object(
      {
        address: Type.Unsafe<string | number>({ type: ['string', 'integer'], default: '0x70' }),
        channel: Type.Integer({ minimum: 0, maximum: 7 }),
      },
      {
        additionalProperties: false,
        description: 'The TCA9548A channel that the board is on.',
        examples: [{ address: '0x70', channel: 0 }],
      },
    ),
  ),
};

type Given = Static<TObject<typeof settings>>;

export const i2cRules: BusRules<'i2c'> = {
  settings,
  readPath(name, model, setting) {
    const device = i2cDeviceNamed(name);
    if (!device) setting.fail(`${model.name} needs an I2C bus. Name one such as /dev/i2c-1, or virtual.`);
    return device ?? name;
  },
  readPlace(model, given: Given, device) {
    const address = deviceAddress(model, given, device.child('address'));
    const { busHz } = given;
    const mux = given.mux && readMux(given.mux, device.at(['mux', 'address']));
    return { address, ...(busHz !== undefined && { busHz }), ...(mux && { mux }) };
  },
  reportConflicts: reportI2cConflicts,
};

/** `1`, `i2c-1` and `/dev/i2c-1` all give the last. */
export function i2cDeviceNamed(name: string): string | undefined {
  const number = /^(?:(?:\/dev\/)?i2c-?)?(\d{1,7})$/i.exec(name.trim())?.[1];
  return number && `/dev/i2c-${Number(number)}`;
}

function readMux(given: NonNullable<Given['mux']>, setting: Setting): MuxChannel {
  const address = readAddress(setting, MUX_ADDRESSES) ?? Number(given.address);
  if (!setting.failed && !MUX_ADDRESSES.includes(address)) {
    setting.fail(`a TCA9548A cannot be at ${hex(address)}. Use 0x70 to 0x77, as its A0 to A2 pins say.`);
  }
  return { address, channel: given.channel };
}

function deviceAddress(model: Model<'i2c'>, given: Given, setting: Setting): number {
  const usual = [model.defaultAddress, ...model.usualAddresses];
  const address = given.address === undefined ? undefined : readAddress(setting, usual);
  const problem = address === undefined ? undefined : model.addressProblem?.(address);
  if (problem) setting.fail(problem);
  return address ?? model.defaultAddress;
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
