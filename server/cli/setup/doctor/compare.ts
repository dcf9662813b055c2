import { realpathSync } from 'node:fs';
import { basename } from 'node:path';
import type { Config } from '../../../../config/config.js';
import { orElse } from '../../../../drivers/or-else.js';
import type { Display } from '../../../client/index.js';
import type { DisplayConfig } from '../../../display/config.js';
import type { Finding } from './finding.js';

export interface Diagnostics {
  version: string;
  node: string;
  uptimeMs: number;
  configFile?: string;
  configChanged: boolean;
  faults: { ageMs: number; display: string; keypad?: string; error: { code: string; message: string } }[];
}

const RELOAD = 'Reload it with `sudo systemctl reload lcdhub` or SIGHUP, and look in its log for a refusal.';
const RESTART = 'Stop it, and start it with `lcdhub serve --config` and this file.';

const samePath = (a: string, b: string): boolean =>
  orElse(() => realpathSync(a), a) === orElse(() => realpathSync(b), b);

/** Whether the daemon has this display as the config describes it. It warns by itself of a board that has moved. */
export function isDriven({ id, board, geometry, bus }: DisplayConfig, displays: readonly Display[]): boolean {
  return displays.some(
    (display) =>
      display.id === id &&
      display.driver === board.name &&
      display.cols === geometry.cols &&
      display.rows === geometry.rows &&
      [basename(bus), `${basename(bus)}-${id}`].includes(display.bus),
  );
}

/** Whether the daemon runs on the file that was checked, as that is now. */
export function compareConfig(
  { file, displays: configured }: Config,
  displays: readonly Display[],
  diagnostics: Diagnostics | undefined,
): Finding[] {
  const subject = 'daemon';
  const theirs = diagnostics?.configFile;
  if (diagnostics && theirs === undefined) {
    const message = 'It runs the demo and has read no config file, so text goes to a virtual display.';
    return file === undefined ? [] : [{ level: 'problem', subject, message, cure: RESTART }];
  }
  const findings: Finding[] = [];
  if (diagnostics?.configChanged)
    findings.push({
      level: 'warning',
      subject,
      message: 'Its config file has changed since it was read.',
      cure: RELOAD,
    });
  if (file === undefined) return findings;

  // In a container the same file has another path, so that alone is no problem.
  const isOther = theirs !== undefined && !samePath(file, theirs);
  const cure = isOther ? `Edit the daemon's file and name it with --config. Or: ${RESTART}` : RELOAD;
  if (isOther) {
    const message = `It has read ${theirs}, not ${file}.`;
    findings.push({
      level: 'warning',
      subject,
      message,
      cure,
      forReport: 'It has read another config file.',
    });
  }
  for (const { id } of configured.filter((one) => !isDriven(one, displays))) {
    const message = displays.some((display) => display.id === id)
      ? 'The daemon has it with another driver, bus or size.'
      : 'The daemon lists no such display.';
    findings.push({ level: 'problem', subject: id, message, cure });
  }
  return findings;
}
