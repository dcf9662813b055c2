import type { Clock } from '../../drivers/clock.js';

const LARGEST_REPLY_BYTES = 256 * 1024;

/** Its message never holds the URL or a header, since either may be a secret. */
export class CallError extends Error {}

export interface HttpRequest {
  url: string;
  headers: Readonly<Record<string, string>>;
  timeoutMs: number;
  method?: string;
  body?: string | undefined;
}

export interface HttpReply {
  status: number;
  /** The Content-Type header. */
  type: string;
  bytes: Buffer;
}

const CAUSES: Record<string, string | undefined> = {
  ECONNREFUSED: 'connection refused',
  ENOTFOUND: 'host not found',
  EAI_AGAIN: 'host not found',
  ECONNRESET: 'connection lost',
  UND_ERR_SOCKET: 'connection lost',
  EHOSTUNREACH: 'host unreachable',
  ENETUNREACH: 'no network',
};

/**
 * One request, with a time limit and a size limit. It follows no redirect, so that only the config file decides
 * which URL is called. Rejects with `CallError`.
 */
export async function httpCall(request: HttpRequest, clock: Clock, stopped: AbortSignal): Promise<HttpReply> {
  const { url, headers, method, body, timeoutMs } = request;
  const abort = new AbortController();
  const end = abort.abort.bind(abort);
  const timer = clock.after(timeoutMs, () => {
    end(new CallError('no answer in time'));
  });
  stopped.addEventListener('abort', end);
  try {
    const response = await fetch(url, { method, headers, body, redirect: 'manual', signal: abort.signal });
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
      size += chunk.length;
      if (size > LARGEST_REPLY_BYTES) throw new CallError(`reply over ${LARGEST_REPLY_BYTES / 1024} KiB`);
      chunks.push(chunk);
    }
    return {
      status: response.status,
      type: response.headers.get('content-type') ?? '',
      bytes: Buffer.concat(chunks),
    };
  } catch (error) {
    if (error instanceof CallError) throw error;
    const { code = 'no connection' } = (error as { cause?: { code?: string } }).cause ?? {};
    throw new CallError(CAUSES[code] ?? code);
  } finally {
    timer.cancel();
    stopped.removeEventListener('abort', end);
  }
}
