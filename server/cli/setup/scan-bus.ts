import { readdirSync } from 'node:fs';
import { basename } from 'node:path';
import { localUrl } from '../../../config/schema.js';
import { i2cDeviceNamed } from '../../../config/wiring/i2c.js';
import type { MuxChannel } from '../../../drivers/bus/bus.js';
import { BusError } from '../../../drivers/bus/error.js';
import { I2cBus } from '../../../drivers/bus/i2c/bus.js';
import { OpenI2cBus } from '../../../drivers/bus/i2c/index.js';
import { adapterName } from '../../../drivers/bus/i2c/sysfs.js';
import { systemClock } from '../../../drivers/clock.js';
import { scanBus } from '../../../drivers/scan.js';
import type { FoundDevice, LcdhubClient } from '../../client/index.js';
import { connect } from '../connect.js';
import { explain, Failure, hasCode } from '../failure.js';
import { variable, type DaemonOptions } from '../options.js';
import { whyNotAlive } from './alive.js';
import { configFile, daemonConfig, isStateDirInUse } from './local.js';

/** The header pins of every Pi. Other buses lead to HDMI, cameras or a PC's memory, and are scanned only by name. */
export const USUAL_BUS = '/dev/i2c-1';

export interface ScanResult {
  bus: string;
  devices: FoundDevice[];
  /** The daemon that scanned, if one did. */
  through?: string;
}

export function i2cDevice(name = USUAL_BUS): string {
  const device = i2cDeviceNamed(name);
  if (device) return device;
  throw new Failure(
    'usage',
    `${JSON.stringify(name)} is not an I2C bus. Name one such as 1 or ${USUAL_BUS}.`,
  );
}

export async function withBus<T>(device: string, work: (bus: I2cBus) => Promise<T>): Promise<T> {
  const bus = new OpenI2cBus({ bus: device }, systemClock);
  try {
    return await work(bus);
  } finally {
    await bus.close();
  }
}

/** A running daemon scans between its own transfers, so it is asked where there is one. */
export async function findDevices(
  bus: string,
  mux: MuxChannel | undefined,
  options: DaemonOptions,
): Promise<ScanResult> {
  const config = ownConfig();
  const client = connect({
    url: options.url ?? variable('LCDHUB_URL') ?? (config && localUrl(config.server)),
  });
  if (!(await whyNotAlive(client.url))) {
    const devices = await scanThrough(client, basename(bus), mux);
    if (devices) return { bus, devices, through: client.url };
  } else if (config && (await isStateDirInUse(config))) {
    // A probe could spoil a reply that the daemon waits for, and a switched channel misdirect its text.
    throw new Failure(
      'unreachable',
      `A daemon is running, but not at ${client.url}. Give its --url, or stop it.`,
    );
  }
  try {
    return { bus, devices: await withBus(bus, (i2c) => scanBus(i2c, mux)) };
  } catch (error) {
    if (!(error instanceof BusError)) throw error;
    throw new Failure('unavailable', [`${error.message} ${error.cure}`, ...otherBuses(bus)].join('\n'));
  }
}

/** A broken config must not stand in the way of the scan that mends it. */
function ownConfig(): ReturnType<typeof daemonConfig> | undefined {
  try {
    return daemonConfig(configFile(undefined));
  } catch {
    return undefined;
  }
}

/** Undefined if the daemon cannot open the bus, as in a container without it, and so is not using it. */
async function scanThrough(
  client: LcdhubClient,
  bus: string,
  mux: MuxChannel | undefined,
): Promise<FoundDevice[] | undefined> {
  try {
    return (await client.call('scan', { bus, mux })).devices;
  } catch (error) {
    const cannotOpen = ['bus-missing', 'permission-denied', 'device-not-granted', 'module-missing'];
    if (hasCode(error, 'bus-unavailable') && cannotOpen.includes(error.problem?.error?.code ?? ''))
      return undefined;
    if (!hasCode(error, 'unauthorized', 'forbidden')) throw error;
    throw new Failure(
      'token',
      `A daemon is running at ${client.url}, so the scan goes through it. ${explain(error)}`,
    );
  }
}

/** A line that names this machine's other I2C buses, if it has any. */
export function otherBuses(besides: string): string[] {
  const others = (process.platform === 'linux' ? readdirSync('/dev') : [])
    .filter((name) => /^i2c-\d+$/.test(name) && name !== basename(besides))
    .map((name) => [`/dev/${name}`, adapterName(name)].filter(Boolean).join(': '));
  return others.length > 0 ? [`Other buses here: ${others.join('; ')}.`] : [];
}
