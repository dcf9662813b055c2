import type { Display, KeyEvent } from '../../client/index.js';
import { eventsOf, interruption, outage, target, type Target } from '../connect.js';
import { Failure } from '../failure.js';
import type { DisplayOptions } from '../options.js';
import { print, say } from '../output.js';

export interface KeysOptions extends DisplayOptions {
  count?: number;
  timeout?: number;
  all?: boolean;
  press?: string[];
}

export async function keys(options: KeysOptions): Promise<void> {
  const from = await target(options);
  const { client, display } = from;
  if (options.press) {
    for (const key of options.press) print(options, await client.call('key', { display, key, wait: true }));
    return;
  }
  const interrupted = interruption();
  const limit = options.timeout === undefined ? [] : [AbortSignal.timeout(options.timeout)];
  const ready = (): void => {
    if (process.stdout.isTTY) say(`Press keys on ${display}. Ctrl-C ends this.`);
  };
  let left = options.count ?? Infinity;
  for await (const event of keyEvents(from, AbortSignal.any([interrupted, ...limit]), ready)) {
    if (event.action !== 'press' && !options.all) continue;
    print(options, event, options.all ? `${event.key} ${event.action}` : event.key);
    if (--left === 0) return;
  }
  if (limit.some(({ aborted }) => aborted)) throw new Failure('timeout', 'The time is up.');
  // A script that waits for so many keys must not take an interruption for success.
  if (options.count !== undefined) interrupted.throwIfAborted();
}

/** `ready` is called once, as soon as no key can be missed. */
export async function* keyEvents(
  from: Target,
  signal: AbortSignal,
  ready: () => void,
): AsyncGenerator<KeyEvent, void> {
  let greeted = false;
  for await (const event of eventsOf(from, { types: ['key'], signal })) {
    if (event.type === 'key') yield event;
    if (event.type === 'gap') say('Keys may have been missed while the connection was down.');
    if (event.type === 'disconnected') say(outage(event));
    if (event.type !== 'hello' || greeted) continue;
    event.displays.forEach(requireKeypad);
    greeted = true;
    ready();
  }
}

export function requireKeypad({ id, capabilities }: Display): void {
  if (!capabilities.keypad)
    throw new Failure('failed', `Display ${id} has no keypad, or its config turns it off.`);
}
