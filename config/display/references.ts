import { isRecord } from '../../server/validation/schema-node.js';
import { didYouMean, listOf, quoted } from '../../server/validation/wording.js';
import type { Context } from '../sections/section.js';
import type { Setting } from '../setting.js';

/** Includes displays that failed to load, so that a reference to one draws no second error. */
export function displayIds({ root, config }: Context): string[] {
  const { value } = root.child('displays');
  const listed = Object.keys(isRecord(value) ? value : {});
  return listed.length > 0 ? listed : (config.displays ?? []).map(({ id }) => id);
}

/** Fails `setting` unless `id` names a display. */
export function checkDisplayId(id: string, setting: Setting, context: Context): void {
  const ids = displayIds(context);
  if (ids.includes(id)) return;
  setting.fail(`there is no display ${quoted(id)}. ${didYouMean(id, ids) ?? `Use ${listOf(ids, 'or')}.`}`);
}
