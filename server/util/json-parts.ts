import { isRecord } from '../validation/schema-node.js';

/** Small parts are joined up to this length. */
const PART_LENGTH = 16 * 1024;

/** What has widgets is a screen, which came in one request and so is quick to write. */
function isSmall(value: unknown): boolean {
  if (Array.isArray(value)) return !value.some(isRecord);
  return !isRecord(value) || 'widgets' in value || 'toJSON' in value;
}

function* tokens(value: unknown): Generator<string, void> {
  if (isSmall(value)) {
    yield JSON.stringify(value ?? null);
    return;
  }
  const isList = Array.isArray(value);
  const entries = Object.entries(value as object).filter(([, item]) => isList || item !== undefined);
  yield isList ? '[' : '{';
  for (const [index, [key, item]] of entries.entries()) {
    yield (index > 0 ? ',' : '') + (isList ? '' : `${JSON.stringify(key)}:`);
    yield* tokens(item);
  }
  yield isList ? ']' : '}';
}

/** The text of `JSON.stringify` in parts, since all of a display's screens can be many megabytes. */
export function* jsonParts(value: unknown): Generator<string, void> {
  let part = '';
  for (const token of tokens(value)) {
    if (part.length >= PART_LENGTH) {
      yield part;
      part = '';
    }
    part += token;
  }
  yield part;
}
