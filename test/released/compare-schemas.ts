import { isDeepStrictEqual } from 'node:util';
import { Ajv } from 'ajv';
import { alternatives, fieldOf, LOWER, UPPER } from './alternatives.js';

/**
 * An `input` must accept all that it did, and an `output` must promise all that it did. An `echo` is an
 * output that a client sent, so it takes a new shape only if a client sent that shape.
 */
export type Role = 'input' | 'output' | 'echo';

const ECHOED_FIELD = 'widgets';
/** A widget's `template` may stand in for these. */
const REPLACEABLE = ['text', 'value', 'values'];

const COMPARED = ['type', 'enum', 'default', 'required', 'properties', 'patternProperties', 'items'];
const OPEN_ENDED = ['additionalProperties', 'propertyNames'];
const NOTES = ['$schema', '$id', '$comment', '$defs', 'definitions', 'title', 'description', 'examples'];
const UNDERSTOOD = new Set([...COMPARED, ...OPEN_ENDED, ...NOTES, ...LOWER, ...UPPER]);

const ajv = new Ajv({ strict: false });
const show = JSON.stringify;
const under = (step, breaks) => breaks.map((text) => step + text);
const results = { input: new WeakMap(), output: new WeakMap(), echo: new WeakMap() };

/** What `now` has lost of `old`, each as `.path.to.field: what happened`. Both are dereferenced. */
export function schemaBreaks(old, now, role: Role): string[] {
  if (typeof old === 'boolean' || typeof now === 'boolean') return compareUnions(old, now, role);
  if (!results[role].has(old)) results[role].set(old, new WeakMap());
  const known = results[role].get(old);
  // The empty entry ends the descent into a recursive schema.
  if (!known.has(now)) known.set(now, []).set(now, [...new Set(compareUnions(old, now, role))]);
  return known.get(now);
}

function compareUnions(old, now, role) {
  const [olds, nows] = [alternatives(old), alternatives(now)];
  const breaks = olds.flatMap((was) =>
    was.enum ? was.enum.flatMap((value) => keepValue(value, was, nows)) : keepShape(was, nows, role),
  );
  if (role !== 'output') return breaks;
  const added = nows.filter((is) => !olds.some((was) => holdsType(typeOf(was), typeOf(is))));
  return [...breaks, ...added.map((is) => `: may now be ${typeOf(is) ?? 'anything'}`)];
}

const typeOf = (schema) => schema.type ?? (schema.enum && typeof schema.enum[0]);
const holdsType = (wide, narrow) => !wide || wide === narrow || (wide === 'number' && narrow === 'integer');

function keepValue(value, was, nows) {
  const listing = nows.filter((is) => is.enum?.includes(value));
  const homes = listing.length > 0 ? listing : nows.filter((is) => !is.enum && ajv.validate(is, value));
  return homes.length > 0 ? fewest(homes.map((is) => keepDefault(was, is))) : [`: ${show(value)} is gone`];
}

const fewest = (lists) => lists.reduce((best, list) => (list.length < best.length ? list : best));

function keepDefault(was, is) {
  if (was.default === undefined || isDeepStrictEqual(was.default, is.default)) return [];
  return [`: the default was ${show(was.default)}, and is ${show(is.default) ?? 'gone'}`];
}

/** The required field with one value that tells a union's objects apart, such as a widget's `type`. */
function tagOf({ required = [], properties = {} }) {
  for (const field of required) {
    const [choice, ...more] = alternatives(properties[field] ?? true);
    if (choice?.enum?.length === 1 && more.length === 0) return { field, value: choice.enum[0] };
  }
}

function keepShape(was, nows, role) {
  const tag = tagOf(was);
  const label = tag ? `(${tag.value})` : '';
  const candidates = nows.filter(
    (is) =>
      (holdsType(typeOf(is), was.type) || (role !== 'input' && holdsType(was.type, typeOf(is)))) &&
      (!tag || keepValue(tag.value, {}, alternatives(fieldOf(is, tag.field))).length === 0),
  );
  if (candidates.length === 0)
    return [tag ? `${label}: is gone` : `: is no longer ${was.type ?? 'anything'}`];
  const compare = (is) => [
    ...(role === 'input' ? acceptsLess(was, is) : noLongerRequired(was, is, role)),
    ...compareMembers(was, is, role),
  ];
  return under(label, fewest(candidates.map(compare)));
}

function acceptsLess(was, is) {
  const tighter = [
    ...LOWER.filter((key) => is[key] > (was[key] ?? (/^min[A-Z]/.test(key) ? 0 : -Infinity))),
    ...UPPER.filter((key) => is[key] < (was[key] ?? Infinity)),
    // Whether one pattern holds another is not worked out, so any new pattern or unknown rule counts.
    ...Object.keys(is).filter((key) => !UNDERSTOOD.has(key) && !isDeepStrictEqual(was[key], is[key])),
    ...(is.enum ? ['enum'] : []),
  ];
  const required = (is.required ?? []).filter((name) => !was.required?.includes(name));
  return [
    ...tighter.map((key) => `: ${key} was ${show(was[key]) ?? 'not set'}, and is ${show(is[key])}`),
    ...required.map((name) => `.${name}: is now required`),
    ...keepDefault(was, is),
    ...OPEN_ENDED.filter((key) => is[key] !== undefined).flatMap((key) => {
      const unset = key === 'propertyNames' ? { type: 'string' } : true;
      return under(`{${key}}`, schemaBreaks(was[key] ?? unset, is[key], 'input'));
    }),
  ];
}

function noLongerRequired({ required = [] }, is, role) {
  return required
    .filter((name) => is.properties?.[name] && !is.required?.includes(name))
    .filter((name) => !(role === 'echo' && REPLACEABLE.includes(name)))
    .map((name) => `.${name}: is no longer required`);
}

function compareMembers(was, is, role) {
  const fields = Object.entries(was.properties ?? {}).flatMap(([name, field]) => {
    if (!is.properties?.[name]) return [`.${name}: is gone`];
    const inner = role === 'output' && name === ECHOED_FIELD ? 'echo' : role;
    return under(`.${name}`, schemaBreaks(field, is.properties[name], inner));
  });
  const patterns = Object.entries(was.patternProperties ?? {}).flatMap(([pattern, field]) => {
    const now = is.patternProperties?.[pattern] ?? is.additionalProperties ?? true;
    return under(`./${pattern}/`, now ? schemaBreaks(field, now, role) : [': is gone']);
  });
  const others = role !== 'input' && typeof was.additionalProperties === 'object';
  return [
    ...fields,
    ...patterns,
    ...(others
      ? under('.*', schemaBreaks(was.additionalProperties, is.additionalProperties ?? true, role))
      : []),
    ...(was.items || is.items ? under('[]', schemaBreaks(was.items ?? true, is.items ?? true, role)) : []),
  ];
}
