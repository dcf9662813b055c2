import type { InputOf, Screen, Widget } from '../../../client/index.js';

type Fields = 'name' | 'priority' | 'durationMs' | 'ttlMs' | 'ttlWhileVisible' | 'backlight' | 'when';

/** A screen, as it is put. A field that is undefined keeps the daemon's default. */
export type Design = Pick<InputOf<'screen'>, Fields> & { widgets: Widget[] };

export const USUAL = { name: 'my-screen', priority: 50, durationMs: 5000 };

/** Leaves out what is the default, where `turnMs` is the display's own default for `durationMs`. */
export function designOf(screen: Screen, turnMs = USUAL.durationMs): Design {
  const { name, priority, durationMs, ttlMs, ttlWhileVisible, backlight, when, widgets } = screen;
  return {
    // Names with a colon are the daemon's own, so such a screen opens as a copy.
    name: name.includes(':') ? USUAL.name : name,
    priority: priority === USUAL.priority ? undefined : priority,
    durationMs: durationMs === turnMs ? undefined : durationMs,
    ...{ ttlMs, ttlWhileVisible, backlight, when, widgets },
  };
}
