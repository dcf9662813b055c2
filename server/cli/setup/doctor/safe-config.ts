import { readDocument } from '../../../../config/files.js';
import { configJsonSchema } from '../../../../config/json-schema.js';
import { Setting } from '../../../../config/setting.js';
import { isRecord } from '../../../validation/schema-node.js';

/**
 * A config file for a report. Only what is known to be harmless is copied: the names that the schema has, and the
 * numbers, switches and choices that it expects under them. So the file need not be valid.
 */

const HIDDEN = '(hidden)';

interface Schema {
  type?: string | string[];
  enum?: unknown[];
  const?: unknown;
  properties?: Record<string, Schema | boolean>;
  additionalProperties?: Schema | boolean;
  patternProperties?: Record<string, Schema>;
  items?: Schema;
  anyOf?: Schema[];
  allOf?: Schema[];
  then?: Schema;
}

const NUMBER = /^(0x[\da-f]{1,2}|-?\d{1,8}(\.\d{1,4})?)$/i;
const DEVICE = /^(\/dev\/[\w./:-]+|virtual|gpio|i2c-?\d{1,3})$/;
/** The few settings whose text is wanted, if it looks as it should. */
const TEXTS: Partial<Record<string, RegExp>> = {
  bus: DEVICE,
  device: DEVICE,
  size: /^\d{1,3}\s*[xX×*]\s*\d{1,2}$/,
  rom: /^(a00|a02|st7032|ks0073|winstar-cyrillic)$/i,
  host: /^(127\.0\.0\.1|0\.0\.0\.0|::1?|localhost)$/,
};
const DISPLAY_ID = /^[A-Za-z0-9][\w-]{0,63}$/;
/** What a display says and where that comes from. Only the number of entries is given. */
const CONTENT = ['values', 'screens', 'onKey', 'glyphs', 'idle', 'farewell'];

/** Undefined if the file cannot be read or parsed. */
export function safeConfig(file: string): unknown {
  const root = readDocument(file, new Setting(file, {}, []));
  return root && copy(root.value, [JSON.parse(configJsonSchema()) as Schema], []);
}

/** A schema, and those that it is made of. */
function formsOf(schema: Schema | boolean | undefined): Schema[] {
  if (typeof schema !== 'object') return [];
  return [schema, ...[...(schema.anyOf ?? []), ...(schema.allOf ?? []), schema.then].flatMap(formsOf)];
}

function copy(
  value: unknown,
  schemas: readonly (Schema | boolean | undefined)[],
  path: readonly string[],
): unknown {
  const forms = schemas.flatMap(formsOf);
  if (value === null) return null;
  if (forms.length === 0) return HIDDEN;
  if (path.length === 3 && path[0] === 'displays' && CONTENT.includes(path[2] ?? ''))
    return isRecord(value) ? `(${Object.keys(value).length} hidden)` : HIDDEN;
  if (Array.isArray(value)) {
    const items = forms.map((form) => form.items);
    return value.map((item: unknown) => copy(item, items, path));
  }
  if (isRecord(value)) return copySection(value, forms, path);
  return forms.some((form) => isExpected(value, form, path.at(-1) ?? '')) ? value : HIDDEN;
}

function copySection(
  section: Record<string, unknown>,
  forms: readonly Schema[],
  path: readonly string[],
): object {
  const anyName = forms.flatMap((form) => [
    form.additionalProperties,
    ...Object.values(form.patternProperties ?? {}),
  ]);
  const entries = Object.entries(section).map(([name, value], index): [string, unknown] => {
    const known = forms.flatMap(({ properties = {} }) =>
      Object.hasOwn(properties, name) ? [properties[name]] : [],
    );
    if (known.length > 0) return [name, copy(value, known, [...path, name])];
    const isDisplay =
      path.join() === 'displays' && DISPLAY_ID.test(name) && isRecord(value) && 'driver' in value;
    return [isDisplay ? name : `(name ${index + 1})`, copy(value, anyName, [...path, ''])];
  });
  return Object.fromEntries(entries);
}

/** The loader keeps numbers as text until a schema asks for one. */
function isExpected(value: unknown, form: Schema, name: string): boolean {
  const types = [form.type].flat();
  if (typeof value !== 'string') return typeof value === 'boolean' && types.includes('boolean');
  const choices = [...(form.enum ?? []), form.const].filter((one) =>
    ['string', 'number'].includes(typeof one),
  );
  if (choices.some((choice) => String(choice).toLowerCase() === value.toLowerCase())) return true;
  if (types.some((type) => type === 'integer' || type === 'number') && NUMBER.test(value)) return true;
  return TEXTS[name]?.test(value) ?? false;
}
