import { accessSync, constants, existsSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Config } from '../../../../config/config.js';
import { ConfigError } from '../../../../config/load.js';
import { localUrl } from '../../../../config/schema.js';
import { VIRTUAL } from '../../../../drivers/bus/bus.js';
import { BUS_NAMES, type BusName } from '../../../../drivers/bus/kinds.js';
import { findBoard } from '../../../../drivers/registry.js';
import type { Display, LcdhubClient } from '../../../client/index.js';
import type { DisplayConfig } from '../../../display/config.js';
import { connect, variable } from '../../connect.js';
import { EXIT, explain } from '../../failure.js';
import type { DaemonOptions } from '../../options.js';
import { print } from '../../output.js';
import { whyNotAlive } from '../alive.js';
import { configFile, daemonConfig, isStateDirInUse } from '../local.js';
import { USUAL_BUS } from '../scan-bus.js';
import { wiredOf, type Wired } from '../wired.js';
import { checkEvdev } from './evdev.js';
import type { Finding } from './finding.js';
import { checkGpio, checkSharedPins } from './gpio.js';
import { checkBus, type DisplayOnBus } from './i2c-settings.js';
import { checkI2c } from './i2c.js';
import { findingsOf } from './running.js';
import { checkSerial } from './serial.js';

/** These use the bus themselves, so they run only while no daemon does. */
const BUS_CHECKS: Record<
  BusName,
  (device: string, sharing: readonly Wired[], displays: readonly DisplayConfig[]) => Promise<Finding[]>
> = {
  i2c: (device, sharing, displays) =>
    checkI2c(
      device,
      sharing,
      checkBus(
        device,
        displays.filter(({ bus }) => bus === device),
      ),
    ),
  serial: checkSerial,
  gpio: checkGpio,
  evdev: checkEvdev,
};

export interface DoctorOptions extends DaemonOptions {
  config?: string;
}

export async function doctor(options: DoctorOptions): Promise<void> {
  const findings = await examine(options);
  const [problems = 0, warnings = 0] = ['problem', 'warning'].map(
    (wanted) => findings.filter(({ level }) => level === wanted).length,
  );
  const lines = findings.flatMap(({ level, subject, message, cure }) => [
    `${level.padEnd(8)}${subject}: ${message}`,
    ...(cure === undefined ? [] : [`${' '.repeat(8)}${cure}`]),
  ]);
  const summary =
    problems + warnings === 0 ? 'Nothing to change.' : `Problems: ${problems}. Warnings: ${warnings}.`;
  print(options, { ok: problems === 0, findings }, ...lines, '', summary);
  if (problems > 0) process.exitCode = EXIT.failed;
}

async function examine(options: DoctorOptions): Promise<Finding[]> {
  let config: Config;
  try {
    config = daemonConfig(configFile(options.config));
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    return error.message.split('\n').map((message) => ({ level: 'problem', subject: 'config', message }));
  }
  const cure = 'Name one with --config, or write one with `lcdhub init`.';
  const onConfig: Finding =
    config.file === undefined
      ? { level: 'warning', subject: 'config', message: 'There is no config file.', cure }
      : { level: 'ok', subject: 'config', message: `${config.file} is valid.` };
  const client = clientFor(config, options);
  const running = !(await whyNotAlive(client.url)) || (await isStateDirInUse(config));
  return [
    onConfig,
    ...checkSharedPins(config.displays.flatMap(wiredOf)),
    ...(running ? await askDaemon(client, config) : await useBuses(client, config)),
  ];
}

/** A token from the config goes only to the address in that config. */
function clientFor(config: Config, { url = variable('LCDHUB_URL') }: DoctorOptions): LcdhubClient {
  if (url !== undefined) return connect({ url });
  const reader = config.tokens.find(({ scopes, displays }) => scopes.includes('read') && !displays);
  return connect({ url: localUrl(config.server) }, variable('LCDHUB_TOKEN') ?? reader?.token);
}

/** While a daemon runs, it alone touches the buses. */
async function askDaemon(client: LcdhubClient, config: Config): Promise<Finding[]> {
  const configured = config.file === undefined ? [] : config.displays;
  let displays: Display[];
  try {
    displays = await client.displays();
  } catch (error) {
    const message = 'It is running but cannot be asked, so its displays are not checked.';
    return [
      { level: 'problem', subject: 'daemon', message, cure: explain(error) },
      ...checkBuses(configured),
    ];
  }
  const cure = 'Reload it with SIGHUP, or restart it with this config.';
  const unknown = configured
    .filter(({ id }) => !displays.some((display) => display.id === id))
    .map(({ id }): Finding => ({
      level: 'problem',
      subject: id,
      message: 'The daemon lists no such display.',
      cure,
    }));
  const driven = displays.flatMap(({ id, driver, bus }) => {
    const board = findBoard(driver);
    return board && /^i2c-\d+$/.test(bus) ? [{ id, board, bus: `/dev/${bus}` }] : [];
  });
  return [
    {
      level: 'ok',
      subject: 'daemon',
      message: `It answers at ${client.url}, and was asked about its displays.`,
    },
    ...displays.flatMap(findingsOf),
    ...unknown,
    ...checkBuses(config.file === undefined ? driven : configured),
  ];
}

/** What is on each real bus, in the config's order. */
function byBus<T extends { bus: string }>(all: readonly T[]): [string, T[]][] {
  const paths = new Set(all.map(({ bus }) => bus).filter((bus) => bus !== VIRTUAL));
  return [...paths].map((path) => [path, all.filter(({ bus }) => bus === path)]);
}

function checkBuses(displays: readonly (DisplayOnBus & { bus: string })[]): Finding[] {
  const onI2c = displays.filter(({ board }) => board.bus === 'i2c');
  return byBus(onI2c).flatMap(([device, sharing]) => checkBus(device, sharing));
}

async function useBuses(client: LcdhubClient, { file, displays, stateDir }: Config): Promise<Finding[]> {
  const findings: Finding[] = [
    {
      level: 'ok',
      subject: 'daemon',
      message: `None runs at ${client.url}, so the buses were checked directly.`,
    },
    checkStateDir(stateDir),
  ];
  if (file === undefined) return [...findings, ...(await BUS_CHECKS.i2c(USUAL_BUS, [], []))];
  const wired = displays.flatMap(wiredOf);
  for (const kind of BUS_NAMES) {
    for (const [device, sharing] of byBus(wired.filter(({ model }) => model.bus === kind)))
      findings.push(...(await BUS_CHECKS[kind](device, sharing, displays)));
  }
  for (const { subject } of wired.filter(({ bus }) => bus === VIRTUAL))
    findings.push({ level: 'ok', subject, message: 'It is virtual.' });
  return findings;
}

function checkStateDir(stateDir: string): Finding {
  let nearest = stateDir;
  while (!existsSync(nearest)) nearest = dirname(nearest);
  try {
    accessSync(nearest, constants.W_OK);
    return { level: 'ok', subject: 'state', message: `${stateDir} can be written.` };
  } catch {
    const message = `This user cannot write to ${nearest}, so content would not outlast a restart.`;
    return {
      level: 'warning',
      subject: 'state',
      message,
      cure: "Give it to the daemon's user, or set stateDir.",
    };
  }
}
