import { cleanText, isPlain } from '../text/clean.js';
import { shape, withGranted } from '../text/shape.js';
import type { Surface } from './widgets/box.js';
import { clockProblem, clockText } from './widgets/clock.js';
import type { Widget } from './widgets/schema.js';

/** Fills the caches that drawing these widgets will use, a little at each step. It changes no result. */
export function* prepare(widgets: readonly Widget[], surface: Surface, wallMs: number): Generator<void> {
  for (const widget of widgets) {
    if (widget.type === 'clock' && !clockProblem(widget)) clockText(widget, wallMs);
    yield;
    if (widget.type !== 'text' || isPlain(widget.text)) continue;
    for (const line of cleanText(widget.text).split('\n', surface.rows)) {
      // Without any slot, so that every glyph's stand-in is known too.
      withGranted(shape(line, surface.charset), surface.charset, new Set());
      yield;
    }
  }
}
