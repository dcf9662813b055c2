import { cleanText } from '../text/clean.js';
import { drawToFit } from './fit.js';
import { mainFromText } from './main-screen.js';
import { place, type Surface } from './render.js';
import type { Widget } from './widgets/schema.js';

type Content = Parameters<typeof mainFromText>[0];

/** Only an `overflow` of `clip` may cut the text off. */
function overflowFor({ text = '', lines, overflow }: Content, { rows }: Surface): Content['overflow'] {
  if (overflow === 'clip') return overflow;
  const written = lines?.map(cleanText) ?? cleanText(text).split('\n');
  const hasRowEach = written.every((line, row) => (row < rows || line === '') && !line.includes('\n'));
  const prefersScroll = overflow ? overflow === 'scroll' : lines !== undefined || rows === 1;
  return hasRowEach && prefersScroll ? 'scroll' : 'page';
}

/**
 * The widgets of a notification that is to be read to its end, and the time that takes. A text that fits the
 * display stands still, and its `readMs` is 0.
 */
export function readableNotification(
  content: Content,
  surface: Surface,
): { widgets: Widget[]; readMs: number } {
  const widgets = mainFromText({ ...content, overflow: overflowFor(content, surface) }, surface);
  return { widgets, readMs: readMsOf(widgets, surface) };
}

/** The time that these take to page or scroll to their end. */
export function readMsOf(widgets: readonly Widget[], surface: Surface): number {
  const { loops } = drawToFit(place(widgets, [], 0), { ...surface, nowMs: 0, wallMs: 0 }).canvas;
  return Math.max(0, ...loops.map((loop) => loop.readMs));
}
