import { directionOf, inVisualOrder } from '../text/bidi.js';
import type { Charset } from '../text/charset.js';
import { cleanText, isPlain } from '../text/clean.js';
import { NO_FALLBACK, withFallback } from '../text/fallback.js';
import { shape } from '../text/shape.js';
import { searchInSteps } from './fit.js';
import { place } from './render.js';
import type { Surface } from './widgets/box.js';
import { clockProblem, clockText } from './widgets/clock.js';
import type { Widget } from './widgets/schema.js';

/** Enough of a text to load the tables of its script, which takes a step of its own. */
const SAMPLE_LENGTH = 8;

function* prepareLine(line: string, charset: Charset): Generator<void> {
  const pieces = shape(line, charset);
  yield;
  inVisualOrder(pieces.slice(0, SAMPLE_LENGTH), directionOf(pieces), charset);
  if (!pieces.some(({ kind }) => kind === 'glyph')) return;
  // In capitals, then without any slot, so that every form that the search may try is known too.
  for (const granted of [undefined, new Set<number>()]) {
    withFallback([pieces], charset, { ...NO_FALLBACK, letters: 'capitals', granted });
    yield;
  }
}

/** Fills the caches that drawing these widgets will use, a little at each step. It changes no result. */
export function* prepare(widgets: readonly Widget[], surface: Surface, wallMs: number): Generator<void> {
  let hasLoop = false;
  for (const widget of widgets) {
    if (widget.type === 'clock' && !clockProblem(widget)) clockText(widget, wallMs);
    yield;
    if (widget.type !== 'text' || isPlain(widget.text)) continue;
    hasLoop ||= widget.overflow === 'scroll' || widget.overflow === 'page';
    const text = cleanText(widget.text);
    const lines = text.split('\n', widget.overflow === 'page' ? undefined : surface.rows);
    for (const line of [text.slice(0, SAMPLE_LENGTH), ...lines]) yield* prepareLine(line, surface.charset);
  }
  if (hasLoop && !widgets.some(({ type }) => type === 'clock')) {
    yield* searchInSteps(place(widgets, [], 0), { ...surface, nowMs: 0, wallMs });
    yield;
  }
}
