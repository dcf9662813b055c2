import type { Letters, Piece } from '../text/cell.js';
import type { Charset } from '../text/charset.js';
import { isAccentGlyph, isFallback, lacksAccent, NO_FALLBACK, type Fallback } from '../text/fallback.js';
import { draw, type Placed, type RenderContext } from './draw.js';
import { fitsSlots } from './glyph-budget.js';
import { glyphCount, grantSlots, wordsOn } from './glyph-ranking.js';
import { COARSEST } from './widgets/bars.js';
import type { Pen } from './widgets/box.js';
import type { Widget } from './widgets/schema.js';

/** It yields between two drawings, where a caller may let others have a turn. */
type Search = Generator<void, Pen>;

interface Outcome extends Pick<Pen, 'coarseness' | 'fallback'> {
  widgets: readonly Widget[];
}

/** Bounds the work on loops: long ones get fewer attempts at granting them more glyphs. */
const SEARCHED_CELLS = 8192;

/** What searches came to, by the last of their widgets, so that a screen's next turn is drawn only once. */
const outcomes = new WeakMap<Charset, WeakMap<Widget, Outcome>>();

function fits({ canvas, charset }: Pen): boolean {
  return fitsSlots(canvas, charset.slots);
}

function shows({ canvas }: Pen, test: (piece: Piece) => boolean): boolean {
  return canvas.texts.some((row) => row.some(test));
}

/** The rows of one message are often widgets of their own, and must not differ in their accents. */
function hasSomeAccents(pen: Pen): boolean {
  return shows(pen, lacksAccent) && shows(pen, isAccentGlyph);
}

/** A loop shows only part of its glyphs at a time, so it may have more than there are slots. */
function* grantMore(pen: Pen, more: readonly number[], redraw: (fallback: Fallback) => Pen): Search {
  const { fallback, canvas } = pen;
  const length = canvas.loops.reduce((sum, loop) => sum + loop.cells.length, 0);
  let attempts = length === 0 ? 0 : Math.floor(SEARCHED_CELLS / length);
  for (let enough = 0, tooMany = more.length + 1; tooMany - enough > 1 && attempts > 0; attempts--) {
    yield;
    // Often not even one more fits, so that is tried first.
    const count = enough === 0 ? 1 : Math.floor((enough + tooMany) / 2);
    const attempt = redraw({
      ...fallback,
      granted: new Set([...(fallback.granted ?? []), ...more.slice(0, count)]),
    });
    if (fits(attempt)) [pen, enough] = [attempt, count];
    else tooMany = count;
  }
  return pen;
}

/**
 * When slots run out, bars get coarser first. Then Greek loses its accents, and Greek and Cyrillic turn to
 * capitals. Last, the slots are shared out, and what gets none is replaced.
 */
function* search(placed: readonly Placed[], context: RenderContext, pen: Pen): Search {
  const redraw = (fallback: Fallback, coarseness = pen.coarseness): Pen =>
    draw(placed, context, coarseness, fallback);
  if (hasSomeAccents(pen)) {
    pen = redraw({ ...NO_FALLBACK, accents: false });
    if (fits(pen)) return pen;
  }

  const hasBars = placed.some(({ widget }) => widget.type === 'bar' || widget.type === 'sparkline');
  while (hasBars && pen.coarseness < COARSEST) {
    yield;
    pen = redraw(pen.fallback, pen.coarseness + 1);
    if (fits(pen)) return pen;
  }

  const words = wordsOn(pen.canvas);
  for (const letters of ['unaccented', 'capitals'] satisfies Letters[]) {
    if (glyphCount(words, letters) >= glyphCount(words, pen.fallback.letters)) continue;
    yield;
    pen = redraw({ ...pen.fallback, letters });
    if (!fits(pen)) continue;
    // That may have freed slots for finer bars.
    for (let coarseness = pen.coarseness - 1; coarseness >= 0; coarseness--) {
      yield;
      const finer = redraw(pen.fallback, coarseness);
      if (fits(finer)) pen = finer;
    }
    return pen;
  }

  yield;
  const { granted, more } = grantSlots(pen.canvas, pen.fallback.letters, context.charset);
  yield;
  pen = redraw({ ...pen.fallback, granted }, COARSEST);
  // No more was granted than fits, so only accents can be too many.
  if (shows(pen, isAccentGlyph) && !fits(pen)) pen = redraw({ ...pen.fallback, accents: false });
  return yield* grantMore(pen, more, redraw);
}

function* searchAndRemember(placed: readonly Placed[], context: RenderContext, first: Pen): Search {
  const pen = yield* search(placed, context, first);
  const widgets = placed.map(({ widget }) => widget);
  const last = widgets.at(-1);
  // What a clock needs changes with the time.
  if (last && isFallback(pen.fallback) && !widgets.some(({ type }) => type === 'clock')) {
    const known = outcomes.get(context.charset) ?? new WeakMap<Widget, Outcome>();
    outcomes.set(
      context.charset,
      known.set(last, { widgets, coarseness: pen.coarseness, fallback: pen.fallback }),
    );
  }
  return pen;
}

function remembered(placed: readonly Placed[], charset: Charset): Outcome | undefined {
  const last = placed.at(-1)?.widget;
  const outcome = last && outcomes.get(charset)?.get(last);
  const isSame =
    outcome?.widgets.length === placed.length &&
    placed.every(({ widget }, index) => widget === outcome.widgets[index]);
  return isSame ? outcome : undefined;
}

function isFinal(first: Pen): boolean {
  return !hasSomeAccents(first) && fits(first);
}

/** Does the search that `drawToFit` would do for these very widgets, a drawing at each step. */
export function* searchInSteps(placed: readonly Placed[], context: RenderContext): Generator<void> {
  const first = draw(placed, context, 0, NO_FALLBACK);
  yield;
  if (!isFinal(first)) yield* searchAndRemember(placed, context, first);
}

/** Draws as well as the glyph slots allow. The choices of an `earlier` drawing are kept if they still fit. */
export function drawToFit(placed: readonly Placed[], context: RenderContext, earlier?: Pen): Pen {
  const known = remembered(placed, context.charset);
  if (known) return draw(placed, context, known.coarseness, known.fallback);
  const again = earlier && draw(placed, context, earlier.coarseness, earlier.fallback);
  if (again && fits(again)) return again;
  const first = draw(placed, context, 0, NO_FALLBACK);
  if (isFinal(first)) return first;
  const steps = searchAndRemember(placed, context, first);
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}
