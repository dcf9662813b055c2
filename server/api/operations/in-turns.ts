import type { Display } from '../../display/display.js';
import { prepare } from '../../screens/prepare.js';
import type { Source } from '../../util/turns.js';
import { LIMITS } from '../limits.js';
import { perform } from './index.js';
import type { Call, Operation } from './operation.js';

/** An input of this size is quick to draw, whatever is in it. */
const SMALL_BYTES = 256;

/** Its result can be many megabytes, so it is sent with `jsonParts`. */
export function hasLongResult(operationName: unknown): boolean {
  return operationName === 'listScreens';
}

/**
 * `perform`, for a task of `from.source`. Other clients get turns while a large input's text is prepared. The
 * operation itself still happens all at once.
 */
export function performInTurns(
  operation: Operation,
  displayId: string | undefined,
  readInput: () => unknown,
  call: Call,
  from: { source: Source; bytes: number },
): unknown {
  if (from.bytes <= SMALL_BYTES) return perform(operation, displayId, readInput, call);
  function* steps(): Generator<void, unknown> {
    const onlyChecks: Operation = { ...operation, run: (input, _call, display) => [input, display] };
    const [input, display] = perform(onlyChecks, displayId, readInput, call) as [Content, Display?];
    yield;
    if (display) yield* prepare(widgetsIn(input, display), display.surface, call.hub.clock.wall());
    return perform(operation, displayId, () => input, call);
  }
  return call.hub.turns.finish(from.source, steps());
}

type Widgets = Parameters<typeof prepare>[0];

interface Content {
  widgets?: Widgets;
  text?: string;
  lines?: string[];
}

function widgetsIn({ widgets, text = '', lines = [text] }: Content, { surface }: Display): Widgets {
  if (widgets) return widgets.slice(0, LIMITS.widgetsPerScreen);
  return lines.slice(0, surface.rows).map((line) => ({ type: 'text', text: line }));
}
