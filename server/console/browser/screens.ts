import type { Display, Screen } from '../../client/index.js';
import { h, part, renderer, rowButton } from './dom.js';
import type { Session } from './session.js';
import { watchList } from './watch-list.js';

type Row = Pick<Screen, 'name' | 'kind' | 'priority' | 'visible'>;

/** A clock with a bar under it, for any size of display. */
function exampleWidgets({ rows }: Display): Screen['widgets'] {
  const clock = { type: 'clock', align: 'center' } as const;
  if (rows === 1) return [clock];
  const bar = { type: 'bar', row: rows - 1, value: 0.62 } as const;
  return [rows > 2 ? { ...clock, big: true, height: 2 } : { ...clock, format: 'HH:mm:ss' }, bar];
}

export function mountScreens(session: Session): void {
  const row = ({ name, kind, priority, visible }: Row): Node => {
    const item = h('li', {}, h('span', { className: 'name', title: name }, name));
    if (visible) item.append(h('span', { className: 'badge' }, 'showing'));
    item.append(h('span', { className: 'hint' }, `priority ${priority}`));
    const verb = name === 'main' ? 'Clear' : kind === 'notification' ? 'Dismiss' : 'Delete';
    if (kind !== 'prompt') item.append(rowButton(verb, name, () => session.act('deleteScreen', { name })));
    return item;
  };
  const render = renderer(part('screens'), (rows: Row[]) => rows.map(row));

  watchList(session, 'listScreens', (list) => {
    const rows = list?.screens.map(({ name, kind, priority, visible }) => ({
      name,
      kind,
      priority,
      visible,
    }));
    render(rows?.toSorted((a, b) => b.priority - a.priority) ?? []);
  });
  part('example').onclick = () => {
    if (!session.selected) return;
    const widgets = exampleWidgets(session.selected);
    void session.act('screen', { name: 'example', priority: 60, ttlMs: 20_000, widgets });
  };
}
