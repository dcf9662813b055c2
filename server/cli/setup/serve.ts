import type { Logger } from 'pino';
import type { Config } from '../../../config/config.js';
import { ConfigError } from '../../../config/load.js';
import { Daemon } from '../../daemon.js';
import { ListenError } from '../../http/listen.js';
import { StateDirInUse } from '../../store/store.js';
import { createLogger } from '../../util/log.js';
import { configFile, daemonConfig, USUAL_FILE } from './local.js';

export interface ServeOptions {
  config?: string;
  host?: string;
  port?: string;
}

/** Runs the daemon until a signal stops it. */
export async function serve({ config: named, ...flags }: ServeOptions): Promise<void> {
  let file: string | undefined;
  // Once there is a file, a reload keeps to it: were it gone, the demo would replace the real displays.
  const load = (): Config => daemonConfig((file ??= configFile(named)), flags);
  try {
    const config = load();
    const log = await createLogger(config.server);
    log.info(origin(config));
    const starting = Daemon.start(config, { log });
    handleSignals(starting, load, log);
    announce(await starting, config, log);
  } catch (error) {
    if (!(error instanceof ConfigError || error instanceof ListenError || error instanceof StateDirInUse))
      throw error;
    process.stderr.write(`${error.message}\n`);
    process.exit(1);
  }
}

function origin({ file }: Config): string {
  if (file !== undefined) return `Read the config from ${file}`;
  return (
    `This is the demo, with a virtual display: there is no ${USUAL_FILE} in this folder, and neither --config ` +
    'nor LCDHUB_CONFIG names a file. For a real display, run `lcdhub init` and start again.'
  );
}

function announce({ url }: Daemon, { displays: [first], tokens }: Config, log: Logger): void {
  log.info({ url }, `lcdhub is listening on ${url}`);
  const auth = tokens.length > 0 ? ` -H "Authorization: Bearer $LCDHUB_TOKEN"` : '';
  if (first) log.info(`Try: curl${auth} -d 'Hello, world' ${url}/v1/displays/${first.id}/text`);
}

function handleSignals(starting: Promise<Daemon>, load: () => Config, log: Logger): void {
  let stopping = false;
  const stop = async (): Promise<void> => {
    // npm passes on the Ctrl-C that the terminal has already sent.
    if (stopping) return;
    stopping = true;
    log.info('Stopping.');
    const daemon = await starting;
    await daemon.stop();
    log.flush(() => {
      if (daemon.hub.buses.stuck) process.removeAllListeners('SIGTERM').kill(process.pid, 'SIGTERM');
      process.exit(0);
    });
  };
  const reload = async (): Promise<void> => {
    try {
      const daemon = await starting;
      if (!stopping) await daemon.reload(load());
    } catch (error) {
      log.error(`The config was not reloaded, and the old one stays in force. ${(error as Error).message}`);
    }
  };
  process.on('SIGTERM', () => void stop());
  process.on('SIGINT', () => void stop());
  process.on('SIGHUP', () => void reload());
}
