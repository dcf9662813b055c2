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

/** Checks what values and actions name in the rest of the config: other displays, and the broker. */
export function checkReferences(context: Context): void {
  const { root, config } = context;
  const hasBroker = config.mqtt !== undefined || root.child('mqtt').failed;
  const visit = (setting: Setting): void => {
    if (!isRecord(setting.value)) return;
    const { op, display, topic } = setting.value;
    if (typeof op === 'string') {
      if (typeof display === 'string') checkDisplayId(display, setting.child('display'), context);
      return;
    }
    if (typeof topic === 'string' && !hasBroker)
      setting.child('topic').fail('needs a broker. Add an mqtt section with its url.');
    for (const [key, child] of setting.entries()) if (key !== 'headers') visit(child);
  };
  for (const id of displayIds(context)) {
    for (const section of ['values', 'onKey']) visit(root.at(['displays', id, section]));
  }
}
