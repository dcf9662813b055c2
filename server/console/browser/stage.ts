import type { Display } from '../../client/index.js';
import { byId, h, part, renderer, setText } from './dom.js';
import type { Session } from './session.js';

const PAUSED =
  'A device command has drawn on the glass, so it differs from this picture until the next write.';

function facts({ driver, cols, rows, bus, address, rom, capabilities }: Display): string {
  const at = address === undefined ? '' : ` 0x${address.toString(16).padStart(2, '0')}`;
  const letters = rom === 'font' ? [] : [`ROM ${rom}`];
  return [driver, `${cols}×${rows}`, ...letters, capabilities.virtual ? 'virtual' : bus + at].join(' · ');
}

/** A cure puts what to type between backticks. */
function withCode(text: string): (Node | string)[] {
  return text.split('`').map((piece, index) => (index % 2 === 1 ? h('code', {}, piece) : piece));
}

function troubles({ error, warnings, paused }: Pick<Display, 'error' | 'warnings' | 'paused'>): Node[] {
  const notes = [...warnings, ...(paused ? [PAUSED] : [])].map((text) =>
    h('p', { className: 'notice' }, ...withCode(text)),
  );
  if (!error) return notes;
  return [
    h('p', { className: 'notice fault' }, h('strong', {}, error.message), ...withCode(error.cure)),
    ...notes,
  ];
}

/** What surrounds the chosen display's picture: its name, its wiring, its light and what is wrong with it. */
export function mountStage(session: Session): void {
  const stage = part('stage');
  const showTroubles = renderer(part('troubles'), troubles);
  session.on('change', () => {
    const display = session.selected;
    if (!display) return;
    const { id, status, error, warnings, paused, lit, settings, lines, capabilities, rom } = display;
    document.title = `${id} · lcdhub`;
    setText(part('name'), id);
    setText(part('status'), status);
    setText(part('facts'), facts(display));
    stage.dataset.state = part('status').dataset.state = status;
    stage.classList.toggle('graphic', rom === 'font');
    const backlit = lit && status === 'online' && !capabilities.oled;
    const light = backlit ? (settings.color ?? 'var(--lcd)') : 'transparent';
    stage.style.setProperty('--glow', `color-mix(in srgb, ${light} 45%, transparent)`);
    const showing = settings.power && (lit || !capabilities.oled);
    const text = showing ? lines.map((line) => line.trim()).join('\n') : '';
    byId('glass', HTMLImageElement).alt = text.trim() || 'Blank';
    showTroubles({ error, warnings, paused });
  });
}
