import type { Display } from '../../display/display.js';
import { emptied, fillingProblem, withTextAsString } from '../../screens/live.js';
import { prepare } from '../../screens/prepare.js';
import type { ScreenContent } from '../../screens/screen-content.js';
import type { Widget } from '../../screens/widgets/schema.js';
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
    const [input, display] = perform(onlyChecks, displayId, readInput, call) as [ScreenContent, Display?];
    yield;
    if (display && operation.bodyField === undefined)
      yield* prepare(widgetsIn(input, display), display.surface, call.hub.clock.wall());
    return perform(operation, displayId, () => input, call);
  }
  return call.hub.turns.finish(from.source, steps());
}

/** What templates make is not known yet, so it is prepared when it is drawn. */
function widgetsIn({ widgets, text = '', lines = [text] }: ScreenContent, { surface }: Display): Widget[] {
  if (!widgets) return lines.slice(0, surface.rows).map((line) => ({ type: 'text', text: String(line) }));
  return widgets
    .slice(0, LIMITS.widgetsPerScreen)
    .filter((widget) => !fillingProblem(widget))
    .map(withTextAsString)
    .map(emptied);
}
