import type { MuxChannel } from '../../../drivers/bus/bus.js';
import { Failure } from '../failure.js';
import type { DaemonOptions } from '../options.js';
import { print, table } from '../output.js';
import { findDevices, i2cDevice, otherBuses, type ScanResult } from './scan-bus.js';
import { findOthers, linesOf } from './scan-others.js';

export interface ScanOptions extends DaemonOptions {
  mux?: number;
  channel?: number;
}

export function nothingAnswers(bus: string): string {
  return (
    `No display answers on ${bus}. Check power, ground, SDA and SCL: on a Raspberry Pi, SDA is pin 3 and ` +
    'SCL is pin 5 of /dev/i2c-1. Some boards stay silent even so: see docs/troubleshooting.md#nothing-answers.'
  );
}

/** No real bus has this many chips. */
const TOO_MANY = 100;

/** A line if the list means nothing. With a Pi's own controllers, SDA held low has failed the scan before this. */
export function allAnswer({ bus, devices }: ScanResult): string[] {
  const line =
    `Every address seems to answer on ${bus}. Either SDA is held low, or the adapter does not report a ` +
    'missing answer, so that no scan can find the display.';
  return devices.length >= TOO_MANY ? [line] : [];
}

export async function scan(name: string | undefined, options: ScanOptions): Promise<void> {
  const mux = muxOf(options);
  const others = name === undefined && !mux ? await findOthers() : [];
  const result = await findDevices(i2cDevice(name), mux, options).catch((error: unknown) => {
    // Someone with no I2C at all still needs to find their numpad.
    if (error instanceof Error) error.message = [error.message, ...linesOf(others)].join('\n');
    throw error;
  });
  const { bus, devices, through } = result;
  const rows = devices.map(({ hex, drivers, note, display }) => [
    hex,
    drivers.join(', ') || '-',
    display === undefined ? (note ?? '') : `In use as display ${display}.`,
  ]);
  const lines = [
    `${bus}${through === undefined ? '' : `, through the daemon at ${through}`}:`,
    ...(rows.length > 0 ? table([['ADDRESS', 'USUAL DRIVERS', 'NOTE'], ...rows]) : [nothingAnswers(bus)]),
    ...allAnswer(result),
    ...(name === undefined ? otherBuses(bus) : []),
    ...linesOf(others),
  ];
  print(options, { ...result, ...(others.length > 0 && { others }) }, ...lines);
}

function muxOf({ mux, channel }: ScanOptions): MuxChannel | undefined {
  if (mux === undefined && channel === undefined) return undefined;
  const address = mux ?? 0x70;
  if (channel !== undefined && channel >= 0 && channel <= 7 && address >= 0x70 && address <= 0x77) {
    return { address, channel };
  }
  throw new Failure('usage', 'Give --channel from 0 to 7, and --mux from 0x70 to 0x77.');
}
