import {
  branchesOf,
  choicesOf,
  hasTypeOf,
  isRecord,
  type SchemaNode,
} from '../server/validation/schema-node.js';

const NUMBER = /^(0x[\da-f]+|0b[01]+|[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?)$/;
const TRUE = ['true', 'yes', 'on', 'y', '1'];
const FALSE = ['false', 'no', 'off', 'n', '0'];

/**
 * A copy of the value as its schema wants it, with defaults filled in: `"0x27"` as a number, `yes` as true,
 * `LEFT` as `left`, one item as a list. What cannot be converted is left for validation to explain.
 */
export function tidy(schema: SchemaNode, value: unknown): unknown {
  const branches = branchesOf(schema);
  if (isRecord(value) || Array.isArray(value)) {
    const branch = branches.find((candidate) => hasTypeOf(candidate, value) && hasTagOf(candidate, value));
    if (branch && isRecord(value)) return tidyObject(branch, value);
    if (branch && Array.isArray(value)) return value.map((item) => tidy(itemsOf(branch), item));
  } else if (typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean') {
    const readings = readingsOf(value);
    const listed = choicesOf(schema).find((option) => readingsOf(option).some((r) => readings.includes(r)));
    if (listed !== undefined) return listed;
    const open = branches.filter((branch) => choicesOf(branch).length === 0);
    // `idle: false` must not put the word on the glass.
    const asText = typeof value !== 'boolean' || branches.length === 1 ? [String(value)] : [];
    for (const reading of [value, ...asText, ...readings.slice(1)]) {
      const branch = open.find((candidate) => hasTypeOf(candidate, reading));
      if (branch) return typeof reading === 'string' && branch.pattern ? reading.trim() : reading;
    }
  }
  const list = branches.find((branch) => branch.type === 'array');
  return list && value !== null && value !== undefined ? tidy(list, itemsIn(value, itemsOf(list))) : value;
}

/** A scalar as a lower-case word, then as the number and the truth value that it may stand for. */
function readingsOf(value: unknown): unknown[] {
  const word = String(value).trim().toLowerCase();
  return [
    word,
    ...(NUMBER.test(word) ? [Number(word)] : []),
    ...(TRUE.includes(word) || FALSE.includes(word) ? [TRUE.includes(word)] : []),
  ];
}

function tidyObject(schema: SchemaNode, given: Record<string, unknown>): Record<string, unknown> {
  const { properties = {}, patternProperties = {} } = schema;
  const result = new Map(Object.entries(given));
  for (const [key, value] of result) {
    const match = Object.entries(patternProperties).find(([pattern]) => new RegExp(pattern).test(key));
    if (match) result.set(key, tidy(match[1], value));
  }
  for (const [key, property] of Object.entries(properties)) {
    const value = tidy(property, orDefault(property, result.get(key)));
    if (value === undefined) result.delete(key);
    else result.set(key, value);
  }
  return Object.fromEntries(result);
}

/** A setting that is left empty counts as left out, unless null means something there. */
export function orDefault(schema: SchemaNode, value: unknown): unknown {
  if (value === null && branchesOf(schema).some((branch) => hasTypeOf(branch, null))) return null;
  return value ?? schema.default;
}

/** Whether the object is of the kind that a branch's fixed field, such as `type`, names. */
function hasTagOf({ properties = {}, required = [] }: SchemaNode, value: object): boolean {
  return Object.entries(value).every(([key, given]) => {
    const tag = required.includes(key) ? properties[key] : undefined;
    const [only, other] = tag ? choicesOf(tag) : [];
    return !tag || only === undefined || other !== undefined || tidy(tag, given) === only;
  });
}

function itemsOf({ items }: SchemaNode): SchemaNode {
  return isRecord(items) ? items : {};
}

/** Commas part words, but belong to free text. */
function itemsIn(value: unknown, item: SchemaNode): unknown[] {
  const freeText = item.type === 'string' && !item.pattern && choicesOf(item).length === 0;
  return typeof value === 'string' && !freeText ? value.split(/[\s,]+/).filter(Boolean) : [value];
}
