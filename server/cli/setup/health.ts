import { readDocument } from '../../../config/files.js';
import { ConfigError } from '../../../config/load.js';
import { localUrl } from '../../../config/schema.js';
import { server as section } from '../../../config/sections/server.js';
import { Setting } from '../../../config/setting.js';
import { connect } from '../connect.js';
import { Failure } from '../failure.js';
import type { DaemonOptions } from '../options.js';
import { print } from '../output.js';
import { whyNotAlive } from './alive.js';
import { configFile } from './local.js';
import type { ServeOptions } from './serve.js';

export interface HealthOptions extends DaemonOptions, ServeOptions {}

/** Fails only with 1, as Docker's health checks must. */
export async function health(options: HealthOptions): Promise<void> {
  const url = options.url === undefined ? configuredUrl(options) : connect(options).url;
  const cause = await whyNotAlive(url);
  if (cause)
    throw new Failure('failed', `lcdhub does not answer at ${url} (${cause}). Start it, or read its log.`);
  print(options, { status: 'ok', url }, `lcdhub answers at ${url}`);
}

/** Reads only the `server` section: a running daemon is healthy whatever has become of the rest of its file. */
function configuredUrl({ config: named, host, port }: HealthOptions): string {
  const file = configFile(named);
  const empty = new Setting({}, {}, []);
  const root = file === undefined ? empty : readDocument(empty.resolvePath(file), empty);
  const context = root && { root, env: process.env, flags: { host, port }, config: {} };
  const { server } = (context && section.read(root.child('server'), context)) ?? {};
  if (!server || empty.findings.length > 0) throw new ConfigError(empty.findings);
  if (server.port !== 0) return localUrl(server);
  throw new Failure('failed', 'With port 0 the daemon picks its own. Give that one with --port.');
}
