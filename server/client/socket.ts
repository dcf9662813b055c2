import type { Message, Problem } from './api.js';
import { parseObject, type Endpoint } from './endpoint.js';
import { LcdhubError } from './error.js';

/** A connection that stays silent for one whole interval after a ping is dead. */
const PING_MS = 10_000;
/** Above the daemon's key history, so that a replay always fits. */
const MAX_UNREAD = 4096;
const PING = { op: 'ping' };

export interface Result {
  type: 'result';
  id?: string;
  ok: boolean;
  resultId?: string;
  error?: Problem;
}

/** What the standard WebSocket and the `ws` package share. */
interface Socket {
  readonly readyState: number;
  onopen: () => void;
  onmessage: (event: { data: unknown }) => void;
  onerror: () => void;
  onclose: (event: { reason: string }) => void;
  send(data: string): void;
  close(): void;
  terminate?(): void;
}

type SocketClass = new (url: string, protocols: string[]) => Socket;

async function socketClass(): Promise<SocketClass> {
  const { WebSocket } = globalThis as { WebSocket?: unknown };
  return (WebSocket ?? (await import('ws')).WebSocket) as SocketClass;
}

/** The messages of one connection, which opens by sending `first`. It ends on `signal`, and otherwise throws. */
export async function* readSocket(
  endpoint: Endpoint,
  query: Record<string, string>,
  signal: AbortSignal | undefined,
  first: object = PING,
): AsyncGenerator<Message | Result, void> {
  const path = ['/v1/events', new URLSearchParams(query).toString()].filter(Boolean).join('?');
  const socket = new (await socketClass())(endpoint.url.replace('http', 'ws') + path, endpoint.protocols);
  const unread: (Message | Result)[] = [];
  const state: { opened?: true; ended?: string; silentTicks: number } = { silentTicks: 0 };
  let wake = (): void => undefined;

  const end = (cause: string): void => {
    if (state.ended !== undefined) return;
    state.ended = cause;
    clearInterval(heartbeat);
    // A polite close would wait for a peer that may be gone.
    if (socket.terminate) socket.terminate();
    else socket.close();
    wake();
  };
  const stop = (): void => {
    end('stopped');
  };
  const heartbeat = setInterval(() => {
    if (++state.silentTicks > 1) end('the connection went silent');
    else if (state.opened) socket.send(JSON.stringify(PING));
  }, PING_MS);
  socket.onopen = () => {
    state.opened = true;
    socket.send(JSON.stringify(first));
  };
  socket.onmessage = ({ data }) => {
    const message = parseObject(String(data));
    if (state.ended !== undefined || typeof message?.type !== 'string') return;
    state.silentTicks = 0;
    if (unread.push(message as unknown as Message) > MAX_UNREAD) end('its messages were not read in time');
    wake();
  };
  socket.onerror = () => {
    end('the connection failed');
  };
  socket.onclose = ({ reason }) => {
    end(reason.replace(/\.$/, '') || 'the connection closed');
  };
  signal?.addEventListener('abort', stop);

  try {
    while (!signal?.aborted) {
      const message = unread.shift();
      if (message) yield message;
      else if (state.ended === undefined) await new Promise<void>((resolve) => (wake = resolve));
      else if (state.opened) throw endpoint.unreachable(state.ended);
      else throw await whyRefused(endpoint, path);
    }
  } finally {
    signal?.removeEventListener('abort', stop);
    stop();
  }
}

/** A WebSocket does not tell why it was refused, but a plain request for the same URL meets the same checks. */
async function whyRefused(endpoint: Endpoint, path: string): Promise<LcdhubError> {
  try {
    await endpoint.request('GET', path, undefined, AbortSignal.timeout(PING_MS));
  } catch (error) {
    if (!(error instanceof LcdhubError)) return endpoint.unreachable('timed out');
    if (error.code !== 'upgrade-required') return error;
  }
  return new LcdhubError(
    'unreachable',
    0,
    `${endpoint.url} answers, but its WebSocket did not open. A proxy in between must pass upgrades on.`,
  );
}
