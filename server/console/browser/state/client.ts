import { signal } from '@preact/signals';
import { LcdhubClient } from '../../../client/index.js';
import type { InputOf, OperationName, ResultOf } from '../../../client/index.js';
import { DAEMON_URL } from '../daemon.js';

const TIMEOUT_MS = 10_000;

export const token = signal<string>();

export function client(): LcdhubClient {
  return new LcdhubClient({ url: DAEMON_URL, token: token.peek() });
}

/** Never rejects: a failure is the result. */
export function call<Name extends OperationName>(
  name: Name,
  input: InputOf<Name>,
): Promise<ResultOf<Name> | Error> {
  const answer = client().call<OperationName>(name, input, { signal: AbortSignal.timeout(TIMEOUT_MS) });
  return (answer as Promise<ResultOf<Name>>).catch((error: unknown) => error as Error);
}

/** It waits for as long as the browser's tab is hidden, which spares the Pi. */
export function whenVisible(): Promise<unknown> {
  return new Promise(requestAnimationFrame);
}
