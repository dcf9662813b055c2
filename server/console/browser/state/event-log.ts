import { signal } from '@preact/signals';
import type { LcdhubEvent } from '../../../client/index.js';
import { hex } from '../format.js';
import { events } from './session.js';

const MAX_ENTRIES = 200;

export interface LogEntry {
  id: number;
  time: string;
  type: string;
  display: string | undefined;
  text: string;
}

/** Newest first. */
export const eventLog = signal<readonly LogEntry[]>([]);

function describe(event: LcdhubEvent): [type: string, text: string] {
  switch (event.type) {
    case 'frame': {
      const rows = event.lines.map((line) => line.trim().replace(/\s+/g, ' ')).filter(Boolean);
      return ['frame', rows.join(' / ') || '(blank)'];
    }
    case 'key':
      return ['key', `${event.key} ${event.action} (code ${hex(event.code)})`];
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

/** A display's run of frames is one entry, so that a marquee cannot push the keys out. */
export function followEvents(): void {
  const runs = new Map<string, number>();
  let count = 0;
  let wasLost = false;

  events.listen((event) => {
    const isLost = event.type === 'disconnected';
    if (isLost && wasLost) return;
    wasLost = isLost;
    const [type, text] = describe(event);
    const time = ('time' in event ? new Date(event.time) : new Date()).toTimeString().slice(0, 8);
    const run = event.type === 'frame' ? runs.get(event.display) : undefined;
    const display = 'display' in event ? event.display : undefined;
    const entry = { id: run ?? ++count, time, type, display, text };
    if (event.type === 'frame') runs.set(event.display, entry.id);
    else runs.clear();
    eventLog.value =
      run === undefined
        ? [entry, ...eventLog.value].slice(0, MAX_ENTRIES)
        : eventLog.value.map((old) => (old.id === run ? entry : old));
  });
}
