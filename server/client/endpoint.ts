import type { Problem } from './api.js';
import { LcdhubError, refusal } from './error.js';

const DEFAULT_URL = 'http://127.0.0.1:8420';

/** Where a daemon is, and the token for it. */
export class Endpoint {
  /** Without a final slash. */
  readonly url: string;
  readonly #token: string;

  constructor(
    url = DEFAULT_URL,
    token = '',
    private readonly timeoutMs?: number,
  ) {
    this.url = baseOf(url.trim());
    this.#token = token.trim();
  }

  /** A browser cannot set headers on a WebSocket, so there the token is a subprotocol. */
  get protocols(): string[] {
    const base64 = btoa(String.fromCharCode(...new TextEncoder().encode(this.#token)));
    const encoded = base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
    return encoded === '' ? ['lcdhub'] : ['lcdhub', `bearer.${encoded}`];
  }

  /** Gives the body of a good answer: parsed if it is JSON, else as text. */
  async request(method: string, path: string, body?: unknown, signal?: AbortSignal): Promise<unknown> {
    // The error from `fetch` would quote the token.
    if (/[^ -~]/.test(this.#token)) {
      throw new LcdhubError(
        'unauthorized',
        0,
        'The token holds a character that no token has. Copy it again.',
      );
    }
    const headers = {
      ...(this.#token !== '' && { authorization: `Bearer ${this.#token}` }),
      ...(body !== undefined && { 'content-type': 'application/json' }),
    };
    const limit = this.timeoutMs === undefined ? undefined : AbortSignal.timeout(this.timeoutMs);
    const either = signal && limit ? AbortSignal.any([signal, limit]) : (signal ?? limit);
    const init = { method, headers, signal: either, body: body === undefined ? body : JSON.stringify(body) };
    let response: Response, text: string;
    try {
      response = await fetch(this.url + path, init);
      text = await response.text();
    } catch (error) {
      signal?.throwIfAborted();
      throw this.unreachable(limit?.aborted ? 'timed out' : causeOf(error));
    }
    return this.read(response, text);
  }

  unreachable(cause: string): LcdhubError {
    const detail = `No answer from ${this.url} (${cause}). Check that lcdhub is running there.`;
    return new LcdhubError('unreachable', 0, detail);
  }

  private read({ ok, status, headers }: Response, text: string): unknown {
    const type = headers.get('content-type') ?? '';
    if (ok && /^(image\/svg|text\/plain; version=)/.test(type)) return text;
    const value = type.includes('json') ? parseObject(text) : undefined;
    if (ok && value) return value;
    if (typeof value?.code === 'string' && typeof value.detail === 'string') {
      throw refusal(value as unknown as Problem);
    }
    const detail = `The answer from ${this.url} (HTTP ${status}) is not lcdhub's. Check the URL, and any proxy.`;
    throw new LcdhubError('bad-response', status, detail);
  }
}

export function parseObject(text: string): Record<string, unknown> | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return typeof value === 'object' && value !== null ? (value as Record<string, unknown>) : undefined;
  } catch {
    return undefined;
  }
}

function baseOf(url: string): string {
  const full = url.includes('://') ? url : `http://${url}`;
  const parsed = URL.canParse(full) ? new URL(full) : undefined;
  if (parsed && /^https?:$/.test(parsed.protocol)) return parsed.origin + parsed.pathname.replace(/\/+$/, '');
  const detail = `${JSON.stringify(url)} is not the URL of a daemon. Use one such as ${DEFAULT_URL}.`;
  throw new LcdhubError('invalid-request', 0, detail);
}

/** Node says only "fetch failed", and keeps the reason in `cause`. */
function causeOf(error: unknown): string {
  const { message, cause } = error as { message: string; cause?: { code?: string; message?: string } };
  return cause?.code ?? cause?.message ?? message;
}
