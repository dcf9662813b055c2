import { signal } from '@preact/signals';
import type { InputOf, OperationName, ResultOf } from '../../../client/index.js';
import { curlLine } from '../curl.js';
import { DAEMON_URL } from '../daemon.js';
import { call, token } from './client.js';
import { listDisplays } from './connection.js';
import { target } from './session.js';

export type FieldsOf<Name extends OperationName> = Omit<InputOf<Name>, 'display'>;

export const lastAction = signal<{ curl: string; outcome: ResultOf<OperationName> | Error }>();

let queue: Promise<unknown> = Promise.resolve();

/** For the chosen display, unless the fields name a bus. */
function inputOf<Name extends OperationName>(fields: FieldsOf<Name>): InputOf<Name> {
  return ('bus' in fields ? fields : { ...fields, display: target.value }) as InputOf<Name>;
}

export function curlFor<Name extends OperationName>(name: Name, fields: FieldsOf<Name>): string {
  return curlLine(DAEMON_URL, name, inputOf(fields), token.value !== undefined);
}

/**
 * Something that the user did. Actions reach the daemon in order, and each shows as a `curl` line with its outcome.
 * Resolves to undefined if it failed.
 */
export function act<Name extends OperationName>(
  name: Name,
  fields: FieldsOf<Name>,
  curl = curlFor(name, fields),
): Promise<ResultOf<Name> | undefined> {
  const input = inputOf(fields);
  const done = queue.then(async () => {
    const outcome = await call(name, input);
    // An offline display sends no frame.
    await listDisplays();
    lastAction.value = { curl, outcome };
    return outcome instanceof Error ? undefined : outcome;
  });
  queue = done;
  return done;
}
