import type { LcdhubEvent } from '../../client/index.js';
import { h, part } from './dom.js';
import type { Session } from './session.js';

const MAX_ENTRIES = 200;

function describe(event: LcdhubEvent): [type: string, text: string] {
  switch (event.type) {
    case 'frame': {
      const rows = event.lines.map((line) => line.trim().replace(/\s+/g, ' ')).filter(Boolean);
      return ['frame', rows.join(' / ') || '(blank)'];
    }
    case 'key':
      return ['key', `${event.key} ${event.action} (code 0x${event.code.toString(16).padStart(2, '0')})`];
    case 'status':
    case 'keypad':
      return [event.type, event.error ? `${event.status}: ${event.error.message}` : event.status];
    case 'prompt':
      return ['prompt', `${event.prompt} ${event.outcome ?? event.state}`];
    case 'hello':
      return ['link', 'connected'];
    case 'disconnected':
      return ['link', 'lost; trying again'];
    case 'gap':
      return ['link', 'some events were missed'];
  }
}

function entry(event: LcdhubEvent): HTMLElement {
  const [type, text] = describe(event);
  const time = ('time' in event ? new Date(event.time) : new Date()).toTimeString().slice(0, 8);
  const display = 'display' in event ? [h('span', { className: 'display' }, `${event.display} `)] : [];
  return h(
    'li',
    {},
    h('time', {}, time),
    h('span', { className: 'type' }, type),
    h('span', {}, ...display, text),
  );
}

/** Newest first. A display's run of frames is one entry, so that a marquee cannot push the keys out. */
export function mountEventLog(session: Session): void {
  const log = part('events');
  const runs = new Map<string, HTMLElement>();
  let wasLost = false;

  session.on('event', (event) => {
    const isLost = event.type === 'disconnected';
    if (isLost && wasLost) return;
    wasLost = isLost;
    const item = entry(event);
    const run = event.type === 'frame' ? runs.get(event.display) : undefined;
    if (event.type === 'frame') runs.set(event.display, item);
    else runs.clear();
    if (run) run.replaceWith(item);
    else log.prepend(item);
    log.children[MAX_ENTRIES]?.remove();
  });
}
