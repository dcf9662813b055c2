import type { Glyph } from '../../client/index.js';
import { byId, h, part, renderer, rowButton } from './dom.js';
import { DotGrid, glyphPicture } from './dot-grid.js';
import type { Session } from './session.js';
import { watchList } from './watch-list.js';

const STARTER: Glyph = { name: 'flag', char: '⚑', rows: [16, 28, 31, 28, 16, 16, 16, 0] };
const SHOW_MS = 3000;

export function mountGlyphs(session: Session): void {
  const grid = new DotGrid(part('dots'));
  const nameField = byId('glyph-name', HTMLInputElement);
  const charField = byId('glyph-char', HTMLInputElement);
  const edit = ({ name, char = '', rows }: Glyph): void => {
    nameField.value = name;
    charField.value = char;
    grid.load(rows);
  };
  const show = ({ name, char }: Glyph): Promise<boolean> =>
    char === undefined
      ? session.act('screen', {
          name: 'glyph',
          priority: 80,
          ttlMs: SHOW_MS,
          widgets: [{ type: 'icon', name }],
        })
      : session.act('notify', { text: char, ttlMs: SHOW_MS });

  const row = (glyph: Glyph): Node => {
    const { name, char = '', rows } = glyph;
    return h(
      'li',
      {},
      glyphPicture(rows),
      h('span', { className: 'name', title: name }, `${name} ${char}`),
      rowButton('Show', name, () => show(glyph)),
      rowButton('Edit', name, () => {
        edit(glyph);
      }),
      rowButton('Delete', name, () => session.act('deleteGlyph', { name })),
    );
  };
  const render = renderer(part('glyphs'), (glyphs: Glyph[]) => glyphs.map(row));
  watchList(session, 'listGlyphs', (list) => {
    render(list?.glyphs ?? []);
  });

  edit(STARTER);
  part('glyph-new').onclick = () => {
    edit({ name: '', rows: [] });
  };
  part('glyph-form').onsubmit = (event) => {
    event.preventDefault();
    const [name, char] = [nameField.value.trim(), charField.value.trim() || undefined];
    void session.act('glyph', { name, rows: grid.rows(), char });
  };
}
