import { readMsOf } from '../screens/notification.js';
import type { Surface } from '../screens/render.js';
import { DEFAULT_DURATION_MS, type ScreenSpec } from '../screens/stack.js';
import type { Widget } from '../screens/widgets/schema.js';

export const ALERT_PREFIX = 'alert:';
/** Above other screens, and below notifications and prompts. */
const PRIORITY = 70;

function widgetsFor(title: string, text: string, { rows }: Surface): Widget[] {
  if (rows === 1)
    return [{ type: 'text', text: `${title} ${text}`.replaceAll('\n', ' '), overflow: 'scroll' }];
  if (text === '') return [{ type: 'text', text: title, overflow: 'page' }];
  return [
    { type: 'text', height: 1, text: title.replaceAll('\n', ' '), overflow: 'scroll' },
    { type: 'text', row: 1, text, overflow: 'page' },
  ];
}

/** The title stays on the first row while the rest turns its pages. Its turn lasts until it has been read. */
export function alertScreen(
  id: string,
  { title, text }: { title: string; text: string },
  surface: Surface,
): ScreenSpec {
  const widgets = widgetsFor(title, text, surface);
  const durationMs = Math.max(DEFAULT_DURATION_MS, Math.ceil(readMsOf(widgets, surface)));
  return {
    name: ALERT_PREFIX + id,
    kind: 'screen',
    transient: true,
    priority: PRIORITY,
    durationMs,
    widgets,
  };
}
