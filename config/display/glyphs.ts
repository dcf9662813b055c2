import { Type } from '@sinclair/typebox';
import { fields } from '../../drivers/schema.js';
import { LIMITS } from '../../server/api/limits.js';
import type { UserGlyph } from '../../server/text/charset.js';
import { charSchema, isOneVisibleChar, parseRows, rowsSchema } from '../../server/text/glyph-rows.js';
import { nameSchema } from '../../server/validation/common-schemas.js';
import { isRecord } from '../../server/validation/schema-node.js';
import { findProblems } from '../../server/validation/validate.js';
import { byName } from '../schema.js';
import type { Setting } from '../setting.js';

const glyphSchema = fields({ rows: rowsSchema, char: Type.Optional(charSchema) });
/** Tidying would turn the row "00100" into the number 100. */
const untidied = fields({ ...glyphSchema.properties, rows: Type.Unknown() });
const NAME = nameSchema('smile');

export const glyphsSchema = byName(
  Type.Union([glyphSchema, rowsSchema]),
  "The display's own glyphs, by name.",
);

/** A glyph is its rows, or a section with `rows` and `char`. */
export function readGlyphs(section: Setting): Map<string, UserGlyph> {
  const glyphs = new Map<string, UserGlyph>();
  for (const [name, setting] of section.entries()) {
    setting.checkName(NAME);
    const isSection = isRecord(setting.value);
    const char = isSection ? setting.fields(untidied)?.char : undefined;
    const given = isSection ? setting.child('rows') : setting;
    const rows =
      findProblems(rowsSchema, given.value).length === 0
        ? parseRows(given.value as string)
        : `must be a glyph's rows. ${rowsSchema.description ?? ''}`;
    if (typeof rows === 'string' && !given.failed) given.fail(rows);
    if (char !== undefined && !isOneVisibleChar(char))
      setting.child('char').fail('must be one visible character, such as 🔔.');
    if (char !== undefined && [...glyphs.values()].some((other) => other.char === char)) {
      setting.child('char').fail(`another glyph already stands for ${char}. Choose another character.`);
    }
    if (typeof rows !== 'string') glyphs.set(name, { rows, char });
  }
  if (glyphs.size > LIMITS.glyphs)
    section.fail(`a display holds at most ${LIMITS.glyphs} glyphs. Remove some.`);
  return glyphs;
}
