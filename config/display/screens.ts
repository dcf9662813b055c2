import { Type, type Static } from '@sinclair/typebox';
import { fields, oneOf } from '../../drivers/schema.js';
import { LIMITS } from '../../server/api/limits.js';
import { contentFields, screenFields } from '../../server/api/screen-schemas.js';
import type { DeclaredScreen, DisplayConfig, ScreenConfig } from '../../server/display/config.js';
import { sourceWidgetSchema } from '../../server/screens/live.js';
import { contentProblems, widgetsOf, type ScreenContent } from '../../server/screens/screen-content.js';
import { BLANK_MAIN, MAIN } from '../../server/screens/stack.js';
import { MAX_ROWS } from '../../server/screens/widgets/schema.js';
import { Charset } from '../../server/text/charset.js';
import { MAX_TEXT_LENGTH } from '../../server/text/clean.js';
import { nameSchema } from '../../server/validation/common-schemas.js';
import { BadTemplate, LiveScreen } from '../../server/values/live-screen.js';
import { byName } from '../schema.js';
import type { Setting } from '../setting.js';

type Glass = Pick<DisplayConfig, 'board' | 'geometry' | 'rom' | 'glyphSlots' | 'glyphs'>;

const text = Type.String({ maxLength: MAX_TEXT_LENGTH });
/** Tidying turns a number into text, so the schema need not allow one. */
const asText = {
  text: Type.Optional(text),
  lines: Type.Optional(Type.Array(text, { maxItems: MAX_ROWS })),
  widgets: Type.Optional(Type.Array(sourceWidgetSchema, { maxItems: LIMITS.widgetsPerScreen })),
};
const content = fields({ ...contentFields, ...asText });
const screenSchema = fields({ ...screenFields, ...asText });
const NAME = nameSchema('status');

export const screensSchema = byName(screenSchema, 'Screens that are always there, by name.');

export const idleSchema = Type.Union([text, content], {
  description: 'Shown while there is no other screen.',
});

export const farewellSchema = Type.Union(
  [oneOf(['keep']), text, fields({ ...content.properties, backlight: Type.Optional(Type.Boolean()) })],
  {
    description: 'Left on the display at shutdown; `keep` leaves what is showing. Default: a blank display.',
  },
);

export function screenOf(
  given: (ScreenContent & { when?: string }) | string,
  glass: Glass,
  setting: Setting,
): ScreenConfig {
  const screen = typeof given === 'string' ? { text: given } : given;
  const { board, geometry, rom, glyphSlots, glyphs } = glass;
  const charset = new Charset({ rom, slots: glyphSlots, reservedCodes: board.reservedCodes, glyphs });
  const surface = { cols: geometry.cols, rows: geometry.rows, charset };

  for (const { path, message } of contentProblems(screen, surface)) setting.at(path).fail(message);
  if (screen.lines && screen.lines.length > geometry.rows) {
    setting.child('lines').fail(`has more lines than the display has rows. Keep at most ${geometry.rows}.`);
  }
  const widgets = widgetsOf(screen, surface);
  try {
    new LiveScreen({ widgets, when: screen.when });
  } catch (error) {
    if (!(error instanceof BadTemplate)) throw error;
    setting.at(error.pathIn(screen)).fail(error.message);
  }
  return { widgets };
}

export function readScreens(section: Setting, glass: Glass): DeclaredScreen[] {
  const entries = section.entries();
  if (entries.length > LIMITS.screens)
    section.fail(`a display holds at most ${LIMITS.screens} screens. Remove some.`);
  return entries.flatMap(([name, setting]) => {
    setting.checkName(NAME);
    if (name === MAIN) setting.fail('the main screen belongs to clients. Choose another name, or use idle.');
    const given = setting.fields(screenSchema);
    if (!given || setting.failed) return [];
    const { text, lines, template, widgets, align, overflow, ...spec } = given;
    if ((text ?? lines ?? template ?? widgets) === undefined)
      setting.fail('has nothing to show. Give it text, lines, template or widgets.');
    return { name, priority: BLANK_MAIN.priority, ...spec, ...screenOf(given, glass, setting) };
  });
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
