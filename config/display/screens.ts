import { Type, type Static } from '@sinclair/typebox';
import { fields, oneOf } from '../../drivers/schema.js';
import { LIMITS } from '../../server/api/limits.js';
import type { DisplayConfig, ScreenConfig } from '../../server/display/config.js';
import { mainFromText } from '../../server/screens/main-screen.js';
import { widgetProblem } from '../../server/screens/widgets/problems.js';
import { alignSchema, MAX_ROWS, overflowSchema, widgetSchema } from '../../server/screens/widgets/schema.js';
import { Charset } from '../../server/text/charset.js';
import { MAX_TEXT_LENGTH } from '../../server/text/clean.js';
import type { Setting } from '../setting.js';

type Glass = Pick<DisplayConfig, 'board' | 'geometry' | 'rom' | 'glyphSlots'>;

const text = Type.String({ maxLength: MAX_TEXT_LENGTH });
const content = Type.Partial(
  fields({
    text,
    lines: Type.Array(text, { maxItems: MAX_ROWS }),
    widgets: Type.Array(widgetSchema, { maxItems: LIMITS.widgetsPerScreen }),
    align: alignSchema,
    overflow: overflowSchema,
  }),
);

export const idleSchema = Type.Union([text, content], {
  description: 'Shown while there is no other screen.',
});

export const farewellSchema = Type.Union(
  [oneOf(['keep']), text, fields({ ...content.properties, backlight: Type.Optional(Type.Boolean()) })],
  { description: 'Left on the glass at shutdown; `keep` leaves what is showing. Default: a blank glass.' },
);

export function screenOf(given: Static<typeof idleSchema>, glass: Glass, setting: Setting): ScreenConfig {
  const screen = typeof given === 'string' ? { text: given } : given;
  const { board, geometry, rom, glyphSlots } = glass;
  const charset = new Charset({ rom, slots: glyphSlots, reservedCodes: board.reservedCodes });
  const surface = { cols: geometry.cols, rows: geometry.rows, charset };

  const [, extra] = (['text', 'lines', 'widgets'] as const).filter((key) => key in screen);
  if (extra)
    setting.child(extra).fail('a screen has only one of text, lines and widgets. Remove the others.');
  if (screen.lines && screen.lines.length > geometry.rows) {
    setting.child('lines').fail(`has more lines than the display has rows. Keep at most ${geometry.rows}.`);
  }
  if (!screen.widgets) return { widgets: mainFromText(screen, surface) };

  for (const key of ['align', 'overflow']) {
    if (key in screen) setting.child(key).fail('applies to text and lines. Set it on each widget instead.');
  }
  screen.widgets.forEach((widget, index) => {
    const problem = widgetProblem(widget, surface);
    if (problem) setting.at(['widgets', index]).fail(problem);
  });
  return { widgets: screen.widgets };
}

export function farewellOf(
  given: Static<typeof farewellSchema> | undefined,
  glass: Glass,
  setting: Setting,
): DisplayConfig['farewell'] {
  if (given === undefined) return { widgets: [] };
  if (given === 'keep') return given;
  const backlight = typeof given === 'string' ? undefined : given.backlight;
  return { ...screenOf(given, glass, setting), ...(backlight !== undefined && { backlight }) };
}
