import { setTimeout as sleep } from 'node:timers/promises';
import type { Receipt } from '../../client/index.js';
import { outage, type Target } from '../connect.js';
import { Failure, hasCode } from '../failure.js';
import { print, say } from '../output.js';
import { readEscapes, readLines } from './input.js';
import { putScreen } from './screens.js';
import type { WriteOptions } from './write-options.js';

/** No glass shows more than this many updates, and it keeps a flood below any rate limit. */
const PAUSE_MS = 30;
const RETRY_MS = 1000;
const MOST_ROWS = 8;

/** Tails standard input. Reading never waits for the daemon: each request carries the newest lines. */
export async function follow(to: Target, options: WriteOptions): Promise<void> {
  const { client, display } = to;
  const { row, align, overflow } = options;
  const count = row === undefined ? Math.min(options.tail ?? (await rowsOf(to)), MOST_ROWS) : 1;
  const state = { lines: [] as string[], unsent: false, ended: false, wake: (): void => undefined };
  const send = (wait: boolean): Promise<Receipt> =>
    options.screen !== undefined
      ? putScreen(to, state.lines, { ...options, wait })
      : row === undefined
        ? client.text(display, state.lines, { align, overflow, wait })
        : client.line(display, row, state.lines.join(''), { align, overflow, wait });

  const read = async (): Promise<void> => {
    for await (const lines of readLines(process.stdin)) {
      state.lines = [...state.lines, ...(options.escapes ? lines.map(readEscapes) : lines)].slice(-count);
      state.unsent ||= lines.length > 0;
      state.wake();
    }
    state.ended = true;
    state.wake();
  };

  const relay = async (): Promise<void> => {
    let link: 'untried' | 'up' | 'down' = 'untried';
    while (!state.ended) {
      if (!state.unsent) {
        await new Promise<void>((resolve) => (state.wake = resolve));
        continue;
      }
      state.unsent = false;
      try {
        print(options, await send(false));
        link = 'up';
      } catch (error) {
        if (link === 'untried' || !hasCode(error, 'unreachable', 'bad-response', 'rate-limited')) throw error;
        if (link === 'up') say(outage({ error }));
        link = 'down';
        state.unsent = true;
      }
      await sleep(link === 'up' ? PAUSE_MS : RETRY_MS);
    }
    // The exit code tells whether the last lines arrived.
    if (state.lines.length > 0) print(options, await send(options.wait));
  };
  await Promise.all([read(), relay()]);
}

async function rowsOf({ client, display }: Target): Promise<number> {
  try {
    return (await client.call('getDisplay', { display })).rows;
  } catch (error) {
    if (!hasCode(error, 'forbidden')) throw error;
    throw new Failure('token', `${error.detail} Or give the display's number of rows with --tail.`);
  }
}
