import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { machine, release, type } from 'node:os';
import { stringify } from 'yaml';
import { busClockHz, adapterName } from '../../../../drivers/bus/i2c/sysfs.js';
import { machineModel } from '../../../../drivers/bus/machine.js';
import { hex } from '../../../../drivers/bytes.js';
import { orElse } from '../../../../drivers/or-else.js';
import { packageVersion } from '../../../util/package-files.js';
import type { Examination } from './examine.js';
import { linesOf, type Finding } from './finding.js';
import type { DaemonView } from './running.js';
import { safeConfig } from './safe-config.js';

export interface Report {
  versions: Record<string, string>;
  buses: string[];
  /** A sentence if there is none to show. */
  config: unknown;
  findings: Finding[];
  daemon: string[];
  faults: string[];
}

const BUS_DEVICES = /^(i2c-\d+|gpiochip\d+|serial\d|tty(AMA|USB|ACM)\d+)$/;

/** A URL can hold a password, a token or a private name. */
const withoutUrls = (text: string): string => text.replace(/\b([a-z]+:\/\/)\S*[^\s.,]/gi, '$1(hidden)');
const seconds = (ms: number): string => `${Math.round(ms / 1000)} s`;

/** All of it is meant to be posted in public, so it takes nothing from the environment or from what displays show. */
export function reportOf({ file, findings, daemon }: Examination): Report {
  const osRelease = orElse(() => readFileSync('/etc/os-release', 'utf8'), '');
  return {
    versions: {
      lcdhub: packageVersion(),
      node: `${process.version} (${process.arch})`,
      kernel: `${type()} ${release()} (${machine()})`,
      os: /^PRETTY_NAME="?([^"\n]*)/m.exec(osRelease)?.[1] ?? 'unknown',
      model: machineModel() ?? 'unknown',
      container: ['/.dockerenv', '/run/.containerenv'].some((mark) => existsSync(mark)) ? 'yes' : 'no',
    },
    buses: orElse(() => readdirSync('/dev'), [])
      .filter((name) => BUS_DEVICES.test(name))
      .map(describeBus),
    config:
      file === undefined
        ? 'No file was named.'
        : (safeConfig(file) ?? 'The file cannot be read as YAML or JSON, so none of it is shown.'),
    findings: findings.map(({ level, subject, message, cure, forReport = message }) => ({
      ...{ level, subject, message: withoutUrls(forReport) },
      ...(cure !== undefined && { cure: withoutUrls(cure) }),
    })),
    daemon: daemon ? describeDaemon(daemon) : [],
    faults: (daemon?.diagnostics?.faults ?? []).map(
      ({ ageMs, display, keypad, error }) =>
        `${seconds(ageMs)} ago, ${display}${keypad === undefined ? '' : ` (${keypad} keypad)`}: ${error.code}: ${error.message}`,
    ),
  };
}

function describeBus(name: string): string {
  const hz = busClockHz(name);
  return [`/dev/${name}`, adapterName(name), hz && `${hz / 1000} kHz`].filter(Boolean).join(', ');
}

function describeDaemon({ diagnostics, displays, buses }: DaemonView): string[] {
  return [
    diagnostics
      ? `lcdhub ${diagnostics.version} on Node ${diagnostics.node}, up for ${seconds(diagnostics.uptimeMs)}`
      : 'It does not tell its version or its faults.',
    ...displays.map((display) => {
      const { id, cols, rows, driver, bus, address, rom, status } = display;
      // A daemon of the first release does not tell it.
      const { timing } = display as Partial<typeof display>;
      const at = address === undefined ? '' : ` at ${hex(address)}`;
      const delays = timing ? `, timing ${timing.preset} (${timing.inUse})` : '';
      return `${id}: ${cols}x${rows} ${driver} on ${bus}${at}, ROM ${rom.replace(/.*\//, '')}${delays}, ${status}`;
    }),
    ...buses.map(
      ({ id, kind, transfers, errors }) => `${id} (${kind}): ${errors} of ${transfers} transfers failed`,
    ),
  ];
}

export function reportLines({ versions, buses, config, findings, daemon, faults }: Report): string[] {
  const section = (title: string, lines: readonly string[]): string[] => [
    `# ${title}`,
    ...(lines.length > 0 ? lines : ['None.']),
    '',
  ];
  const yaml =
    typeof config === 'string'
      ? config
      : stringify(config, { schema: 'failsafe', customTags: ['null', 'bool'] });
  return [
    ...section(
      'Versions',
      Object.entries(versions).map(([name, version]) => `${name}: ${version}`),
    ),
    ...section('Buses', buses),
    ...section('Config, without its secrets and texts', [yaml.trimEnd()]),
    ...section('Findings', linesOf(findings)),
    ...section('Daemon', daemon),
    ...section('Recent faults', faults),
  ];
}
