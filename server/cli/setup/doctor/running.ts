import { basename } from 'node:path';
import type { Config } from '../../../../config/config.js';
import { findBoard } from '../../../../drivers/registry.js';
import type { Display, LcdhubClient } from '../../../client/index.js';
import { LcdhubError } from '../../../client/error.js';
import { explain, hasCode } from '../../failure.js';
import { byBus, keypadSubject, wiredOf, type Wired } from '../wired.js';
import { adviceFor } from './advice.js';
import { compareConfig, isDriven, type Diagnostics } from './compare.js';
import type { Finding } from './finding.js';
import { checkBus } from './i2c-settings.js';
import { judgeAnswer } from './i2c.js';

export interface DaemonView {
  displays: Display[];
  /** A daemon of the first release has none to give, and a token may be refused them. */
  diagnostics: Diagnostics | undefined;
  buses: { id: string; kind: string; transfers: number; errors: number }[];
}

const SCAN_NEEDS_ADMIN =
  'To look for it at other addresses, set LCDHUB_TOKEN to a token with the admin scope.';

/** While a daemon runs, it alone touches the buses. `isHere`: this machine's sysfs describes them. */
export async function askDaemon(
  client: LcdhubClient,
  config: Config | undefined,
  isHere: boolean,
): Promise<{ findings: Finding[]; daemon?: DaemonView }> {
  const configured = config?.file === undefined ? undefined : config.displays;
  const settingsOf = (devices: readonly Wired[]): Finding[] =>
    byBus(devices.filter(({ model }) => isHere && model.bus === 'i2c')).flatMap((on) => checkBus(...on));
  let daemon: DaemonView;
  try {
    daemon = {
      displays: await client.displays(),
      diagnostics: await client.call('getDiagnostics').catch(() => undefined),
      buses: (await client.call('listBuses')).buses,
    };
  } catch (error) {
    const message = 'It is running but cannot be asked, so its displays are not checked.';
    const refusal: Finding = { level: 'problem', subject: 'daemon', message, cure: explain(error) };
    return { findings: [refusal, ...settingsOf(configured?.flatMap(wiredOf) ?? [])] };
  }

  const { displays } = daemon;
  const undriven = configured?.filter((one) => !isDriven(one, displays)).flatMap(wiredOf) ?? [];
  const driven = displays.flatMap((display) => {
    const described = configured?.find((one) => isDriven(one, [display]));
    return described ? wiredOf(described) : wiredFrom(display);
  });
  const all = [...driven, ...undriven];
  const findings: Finding[] = [
    {
      level: 'ok',
      subject: 'daemon',
      message: `It answers at ${client.url}, and was asked about its displays.`,
    },
    ...(config ? compareConfig(config, displays, daemon.diagnostics) : []),
  ];
  for (const { finding, isSilent } of displays.flatMap(statusesOf)) {
    const wired = isSilent ? driven.find(({ subject }) => subject === finding.subject) : undefined;
    const scanned = wired && (await lookFor(client, wired, all));
    const cure = scanned === 'refused' ? `${finding.cure ?? ''} ${SCAN_NEEDS_ADMIN}` : scanned?.cure;
    findings.push(cure === undefined ? finding : { ...finding, cure });
  }
  for (const wired of undriven) {
    const scanned = await lookFor(client, wired, all);
    if (typeof scanned === 'object') findings.push(scanned);
  }
  findings.push(...settingsOf(configured?.flatMap(wiredOf) ?? driven));
  return { findings: [...findings, ...adviceFor(driven, findings)], daemon };
}

/** The same judgement as without a daemon, from a scan that the daemon makes. */
async function lookFor(
  client: LcdhubClient,
  wired: Wired,
  all: readonly Wired[],
): Promise<Finding | 'refused' | undefined> {
  const { subject, bus, model, mux } = wired;
  if (model.bus !== 'i2c' || !bus.startsWith('/dev/')) return undefined;
  try {
    const { devices } = await client.call('scan', { bus: basename(bus), mux });
    const unclaimed = devices.filter(
      ({ display, address }) => display === undefined || address === wired.address,
    );
    return judgeAnswer(wired, unclaimed, all);
  } catch (error) {
    if (!(error instanceof LcdhubError)) throw error;
    const fault = error.problem?.error;
    if (fault) return { level: 'problem', subject, message: fault.message, cure: fault.cure };
    return hasCode(error, 'forbidden') ? 'refused' : undefined;
  }
}

/** As much as the daemon tells of a display on I2C whose config is not at hand. */
function wiredFrom({
  id,
  driver,
  bus,
  address,
  timing,
}: Partial<Display> & Pick<Display, 'id' | 'driver' | 'bus'>): Wired[] {
  const model = findBoard(driver);
  if (!model || !/^i2c-\d+$/.test(bus)) return [];
  const names = { subject: id, description: driver, addressSetting: `displays.${id}.address` };
  return [
    { ...names, role: 'display', model, bus: `/dev/${bus}`, address, options: {}, preset: timing?.preset },
  ];
}

interface Status {
  finding: Finding;
  isSilent?: boolean;
}

function statusOf(subject: string, { status, error }: Pick<Display, 'status' | 'error'>): Status {
  const finding: Finding = error
    ? { level: 'problem', subject, message: `It is offline. ${error.message}`, cure: error.cure }
    : { level: status === 'online' ? 'ok' : 'warning', subject, message: `It is ${status}.` };
  return { finding, isSilent: error?.code === 'no-answer' && error.message.startsWith('Nothing answers') };
}

/** What a running daemon says of a display and its keypads. */
function statusesOf(display: Display): Status[] {
  const { id, bus, address, driver, warnings } = display;
  // A daemon of the first release lists no keypads.
  const { keypads = [] } = display as Partial<Display>;
  return [
    statusOf(id, display),
    ...warnings.map((message): Status => ({ finding: { level: 'warning', subject: id, message } })),
    ...keypads.flatMap((keypad, index): Status[] => {
      const subject = keypadSubject(id, index, keypads.length);
      // The board's own keypad shares its status. A gpio keypad beside a gpio display does not.
      const isOwn =
        keypad.driver === driver && keypad.bus === bus && keypad.address === address && driver !== 'gpio';
      return [...(isOwn ? [] : [statusOf(subject, keypad)]), ...interruptOf(subject, keypad.interrupt)];
    }),
  ];
}

/** A fault of the line is among the display's warnings. */
function interruptOf(subject: string, line: { pin: number; inUse: boolean } | undefined): Status[] {
  if (!line) return [];
  const state = line.inUse
    ? 'is in use'
    : 'is not in use: the keypad is polled until a press proves the wire';
  return [{ finding: { level: 'ok', subject, message: `Its interruptPin, GPIO ${line.pin}, ${state}.` } }];
}
