import type { Config } from '../../../../config/config.js';
import { ConfigError } from '../../../../config/load.js';
import { localUrl } from '../../../../config/schema.js';
import type { LcdhubClient } from '../../../client/index.js';
import { isLoopback } from '../../../util/loopback.js';
import { connect } from '../../connect.js';
import { variable } from '../../options.js';
import { whyNotAlive } from '../alive.js';
import { configFile, daemonConfig, isStateDirInUse } from '../local.js';
import { wiredOf } from '../wired.js';
import { checkProcessor } from './advice.js';
import { useBuses } from './direct.js';
import type { Finding } from './finding.js';
import { checkSharedPins } from './gpio.js';
import { askDaemon, type DaemonView } from './running.js';

export interface Examination {
  /** Whether or not it is valid. */
  file: string | undefined;
  findings: Finding[];
  daemon?: DaemonView | undefined;
}

interface Given {
  config?: string;
  url?: string;
  report?: boolean;
}

export async function examine(options: Given): Promise<Examination> {
  const file = configFile(options.config);
  const url = options.url ?? variable('LCDHUB_URL');
  let config: Config;
  try {
    config = daemonConfig(file);
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    const mistakes = error.message.split('\n').map((line) => configFinding('problem', line));
    // A daemon keeps its old config when the new one is bad, and a report should say how it is doing.
    const client = connect({ ...(url !== undefined && { url }) });
    if (!options.report || (await whyNotAlive(client.url))) return { file, findings: mistakes };
    const { findings, daemon } = await askDaemon(client, undefined, false);
    return { file, findings: [...mistakes, ...findings], daemon };
  }
  const client = clientFor(config, url);
  const running = !(await whyNotAlive(client.url)) || (await isStateDirInUse(config));
  const isHere = url === undefined || isLoopback(new URL(client.url).hostname.replace(/^\[|\]$/g, ''));
  const { findings, daemon }: Omit<Examination, 'file'> = running
    ? await askDaemon(client, config, isHere)
    : { findings: await useBuses(client.url, config) };
  const general = [
    ...checkProcessor(),
    checkFile(config, daemon),
    ...config.warnings.map((line) => configFinding('warning', line)),
    ...checkSharedPins(config.displays.flatMap(wiredOf)),
  ];
  return { file, findings: [...general, ...findings], daemon };
}

/** The loader's words can quote what the file holds, so a report gets only the line's number. */
function configFinding(level: Finding['level'], message: string): Finding {
  const line = /^[^:]*:(\d{1,6}): /.exec(message)?.[1];
  const place = line === undefined ? 'the file or a variable' : `line ${line}`;
  return { level, subject: 'config', message, forReport: `See what \`lcdhub check\` says about ${place}.` };
}

function checkFile({ file }: Config, daemon: DaemonView | undefined): Finding {
  const subject = 'config';
  if (file !== undefined)
    return { level: 'ok', subject, message: `${file} is valid.`, forReport: 'It is valid.' };
  const theirs = daemon?.diagnostics?.configFile;
  if (theirs === undefined) {
    const cure = 'Name one with --config, or write one with `lcdhub init`.';
    return { level: 'warning', subject, message: 'There is no config file.', cure };
  }
  const forReport = 'The daemon has a config file. To check that too, name it with --config.';
  return { level: 'ok', subject, message: forReport.replace('a config file', `read ${theirs}`), forReport };
}

/** A token from the config goes only to the address in that config. One with `admin` can also scan. */
function clientFor(config: Config, url: string | undefined): LcdhubClient {
  if (url !== undefined) return connect({ url });
  const readers = config.tokens.filter(({ scopes, displays }) => scopes.includes('read') && !displays);
  const best = readers.find(({ scopes }) => scopes.includes('admin')) ?? readers[0];
  return connect({ url: localUrl(config.server) }, variable('LCDHUB_TOKEN') ?? best?.token);
}
