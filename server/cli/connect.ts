import { LcdhubClient, type Disconnected, type EventOptions, type LcdhubEvent } from '../client/index.js';
import { Failure, hasCode } from './failure.js';
import { variable, type DaemonOptions, type DisplayOptions } from './options.js';

/** So that a daemon that has hung does not hang a script. */
const CALL_TIMEOUT_MS = 30_000;

export interface Target {
  client: LcdhubClient;
  display: string;
}

export function connect({ url }: DaemonOptions, token = variable('LCDHUB_TOKEN')): LcdhubClient {
  return new LcdhubClient({ url: url ?? variable('LCDHUB_URL'), token, timeoutMs: CALL_TIMEOUT_MS });
}

/** The display that is named, or else the only one. */
export async function target(options: DisplayOptions): Promise<Target> {
  const client = connect(options);
  return { client, display: options.display ?? variable('LCDHUB_DISPLAY') ?? (await onlyDisplay(client)) };
}

async function onlyDisplay(client: LcdhubClient): Promise<string> {
  const cure = 'Name one with --display or LCDHUB_DISPLAY.';
  const displays = await client.displays().catch((error: unknown) => {
    throw hasCode(error, 'forbidden')
      ? new Failure('usage', `This token may not list displays. ${cure}`)
      : error;
  });
  const [only, ...others] = displays.map(({ id }) => id);
  if (only === undefined) throw new Failure('failed', 'The daemon has no display that this token may use.');
  if (others.length === 0) return only;
  throw new Failure('usage', `There are several displays: ${[only, ...others].join(', ')}. ${cure}`);
}

/** Aborts on the first request to stop, so that a command can tidy up. A second one ends the process. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.once(signal, () => {
      controller.abort(new Failure('interrupted', 'Interrupted.'));
    });
  }
  return controller.signal;
}

/** One display's events. A daemon that is not there at the start is an error; a later outage is told once. */
export async function* eventsOf(
  { client, display }: Target,
  options: Omit<EventOptions, 'displays'>,
): AsyncGenerator<LcdhubEvent, void> {
  let last: LcdhubEvent['type'] | undefined;
  for await (const event of client.events({ ...options, displays: [display] })) {
    if (event.type === 'disconnected' && last === undefined) throw event.error;
    if (event.type !== 'disconnected' || last !== 'disconnected') yield event;
    last = event.type;
  }
}

export function outage({ error }: Pick<Disconnected, 'error'>): string {
  return `${error.detail} Trying again.`;
}
