import type { Message } from './api.js';
import type { Endpoint } from './endpoint.js';
import { LcdhubError } from './error.js';
import { readSocket } from './socket.js';

const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 10_000;

export interface EventOptions {
  /** Default: all that the token may use. */
  displays?: readonly string[];
  /** Default: all that the token may get. `hello`, `gap` and `disconnected` always come. */
  types?: readonly Exclude<Message['type'], 'hello' | 'gap'>[];
  /** Ends the stream, without an error. */
  signal?: AbortSignal;
}

/** Comes after each connection that ended or failed. The stream tries again by itself. */
export interface Disconnected {
  type: 'disconnected';
  error: LcdhubError;
}

export type LcdhubEvent = Message | Disconnected;

/** How far the stream has got. */
interface Position {
  boot?: string;
  seq: number;
  /** The daemon has restarted, and the reader has not been told yet. */
  restarted?: boolean;
}

export async function* streamEvents(
  endpoint: Endpoint,
  options: EventOptions,
): AsyncGenerator<LcdhubEvent, void> {
  const position: Position = { seq: 0 };
  let retryMs = FIRST_RETRY_MS;
  while (!options.signal?.aborted) {
    try {
      for await (const message of resume(endpoint, options, position)) {
        retryMs = FIRST_RETRY_MS;
        yield message;
      }
    } catch (error) {
      if (!(error instanceof LcdhubError) || isFinal(error, position)) throw error;
      yield { type: 'disconnected', error };
      // Spread out, so that a restarted daemon's clients do not all return at once.
      await pause(retryMs * (0.5 + Math.random() / 2), options.signal);
      retryMs = Math.min(retryMs * 2, LONGEST_RETRY_MS);
    }
  }
}

/** One connection. It returns when the next should be made at once. */
async function* resume(
  endpoint: Endpoint,
  { displays, types, signal }: EventOptions,
  position: Position,
): AsyncGenerator<Message, void> {
  const query = {
    ...(displays && { displays: displays.join() }),
    ...(types && { types: types.join() }),
    ...(position.boot !== undefined && { boot: position.boot, since: String(position.seq) }),
  };
  let helloSeq = 0;
  for await (const message of readSocket(endpoint, query, signal)) {
    if (message.type === 'result') {
      // Only the answer to the opening ping shows that the replay is over.
      position.seq = Math.max(position.seq, helloSeq);
    } else if (message.type !== 'hello') {
      if ('seq' in message) position.seq = message.seq;
      yield message;
    } else if (position.boot !== undefined && position.boot !== message.boot) {
      // The new daemon holds the keys since it started, and replays them only for its own `boot`.
      Object.assign(position, { boot: message.boot, seq: 0, restarted: true });
      return;
    } else {
      helloSeq = message.seq;
      if (position.boot === undefined) Object.assign(position, { boot: message.boot, seq: message.seq });
      yield message;
      if (position.restarted) yield { type: 'gap' };
      position.restarted = false;
    }
  }
}

/** A proxy may answer anything while the daemon is down, so its refusal counts only if the URL never worked. */
function isFinal({ code, status }: LcdhubError, { boot }: Position): boolean {
  if (code === 'unreachable' || status >= 500 || status === 408 || status === 429) return false;
  return code !== 'bad-response' || boot === undefined;
}

function pause(ms: number, signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve) => {
    const done = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', done);
      resolve();
    };
    const timer = setTimeout(done, signal?.aborted ? 0 : ms);
    signal?.addEventListener('abort', done);
  });
}
