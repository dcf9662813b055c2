import { Type } from '@sinclair/typebox';
import { givenWidgetSchema, orNumber, templateSchema, whenSchema } from '../screens/live.js';
import { DEFAULT_DURATION_MS, DEFAULT_PRIORITY } from '../screens/stack.js';
import { alignSchema, MAX_ROWS, overflowSchema } from '../screens/widgets/schema.js';
import { MAX_TEXT_LENGTH } from '../text/clean.js';
import { duration, priority } from '../validation/common-schemas.js';
import { LIMITS } from './limits.js';

const text = orNumber(
  Type.String({ maxLength: MAX_TEXT_LENGTH, description: 'Any language. It is never markup.' }),
);

/** What fills a screen, in a request or in the config. */
export const contentFields = {
  text: Type.Optional(text),
  lines: Type.Optional(Type.Array(text, { maxItems: MAX_ROWS, description: 'One string a row.' })),
  template: Type.Optional(templateSchema),
  widgets: Type.Optional(
    Type.Array(givenWidgetSchema, { description: `At most ${LIMITS.widgetsPerScreen}.` }),
  ),
  align: Type.Optional(alignSchema),
  overflow: Type.Optional(overflowSchema),
};

/** A named screen. */
export const screenFields = {
  priority: Type.Optional(priority(DEFAULT_PRIORITY.screen)),
  durationMs: Type.Optional(
    duration(
      `How long it shows when screens of one priority take turns. Default: the rotation's turnMs, or ${DEFAULT_DURATION_MS}.`,
    ),
  ),
  ttlMs: Type.Optional(duration('It goes away this long after its last PUT. Default: never.')),
  ttlWhileVisible: Type.Optional(Type.Boolean({ description: '`ttlMs` counts only the time on show.' })),
  backlight: Type.Optional(Type.Boolean({ description: "Overrides the display's while it is visible." })),
  when: Type.Optional(whenSchema),
  ...contentFields,
};
