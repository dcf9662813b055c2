import { useEffect, useState } from 'preact/hooks';
import type { InputOf, OperationName, ResultOf } from '../../../client/index.js';
import { newestWins } from '../newest-wins.js';
import { call, whenVisible } from './client.js';
import { changes, lacking } from './session.js';

/** A marquee sends frames far more often than a list is worth fetching. */
const REST_MS = 500;

/**
 * The answer to a call that needs `read`, fetched again whenever it may differ. It is undefined until it has come
 * for this very input, since the buttons of one display's list must not act on another. A failure keeps the last
 * answer: the next poll asks again, and the page already shows an outage.
 */
export function useAnswer<Name extends OperationName>(
  name: Name,
  input: InputOf<Name>,
  restMs = REST_MS,
): ResultOf<Name> | undefined {
  const key = lacking(['read']) ? undefined : JSON.stringify([name, input]);
  const [latest, setLatest] = useState<{ key: string; answer: ResultOf<Name> }>();

  useEffect(() => {
    if (key === undefined) return undefined;
    const ended = new AbortController();
    const isWanted = (): boolean => !ended.signal.aborted;
    const refresh = newestWins(async () => {
      await whenVisible();
      if (!isWanted()) return;
      const answer = await call(name, input);
      if (isWanted() && !(answer instanceof Error)) setLatest({ key, answer });
    }, restMs);
    const stopListening = changes.listen((id) => {
      if (id === undefined || ('display' in input && id === input.display)) refresh();
    });
    refresh();
    return () => {
      ended.abort();
      stopListening();
    };
  }, [key]);

  return latest?.key === key ? latest?.answer : undefined;
}
