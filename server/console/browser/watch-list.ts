import type { ResultOf } from '../../client/index.js';
import { newestWins } from './newest-wins.js';
import type { Session } from './session.js';

/** A marquee sends frames far more often than a list is worth fetching. */
const REST_MS = 500;

/** Calls `show` with a list of the chosen display whenever it may differ, and with none while it is unknown. */
export function watchList<Name extends 'listScreens' | 'listGlyphs'>(
  session: Session,
  name: Name,
  show: (list: ResultOf<Name> | undefined) => void,
): void {
  let shownId: string | undefined;
  const refresh = newestWins(async () => {
    await new Promise(requestAnimationFrame);
    const id = shownId;
    const list = id === undefined ? undefined : await session.read(name, id);
    if (list && id === shownId) show(list);
  }, REST_MS);

  session.on('change', (changed) => {
    const id = session.selected?.id;
    // The old list's buttons would act on the new display.
    if (id !== shownId) show(undefined);
    shownId = id;
    if ((changed ?? id) === id) refresh();
  });
}
