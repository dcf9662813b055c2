import { distance } from 'fastest-levenshtein';
import { branchesOf, choicesOf, type SchemaNode } from './schema-node.js';

const LONGEST_NAME = 40;

export function listOf(words: readonly string[], last: 'and' | 'or'): string {
  if (words.length < 2) return words.join('');
  return `${words.slice(0, -1).join(', ')} ${last} ${words.at(-1) ?? ''}`;
}

/** A name that came from outside: short, and on one line. */
export function quoted(name: string): string {
  return JSON.stringify(name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME)}...` : name);
}

/** A question that offers the nearest known word, if one is near. */
export function didYouMean(word: unknown, known: readonly unknown[]): string | undefined {
  if (typeof word !== 'string' || word.length > LONGEST_NAME) return undefined;
  const bare = (text: string): string => text.toLowerCase().replace(/[-_ ]/g, '');
  const given = bare(word);
  const gap = (name: string): number =>
    given.length > 2 && name.startsWith(given) && name !== given ? 1 : distance(given, name);
  const [best] = known
    .filter((name) => typeof name === 'string')
    .map((name) => ({ name, gap: gap(bare(name)) }))
    .sort((a, b) => a.gap - b.gap);
  return best && best.gap <= Math.min(2, given.length / 2) ? `Did you mean "${best.name}"?` : undefined;
}

/** What a schema allows, to follow "must be". */
export function expected(schema: SchemaNode): string {
  const phrases = branchesOf(schema).flatMap((branch) => {
    const choices = choicesOf(branch).map((choice) => JSON.stringify(choice));
    return choices.length > 0 ? choices : [branch.type].flat().map((type) => phraseFor(type, branch));
  });
  const example = choicesOf(schema).length === 0 ? schema.examples?.[0] : undefined;
  const suchAs = example === undefined ? '' : `, such as ${JSON.stringify(example)}`;
  return listOf([...new Set(phrases)], 'or') + suchAs;
}

function phraseFor(type: string | undefined, schema: SchemaNode): string {
  switch (type) {
    case 'boolean':
      return 'true or false';
    case 'integer':
      return `a whole number${range(schema)}`;
    case 'number':
      return `a number${range(schema)}`;
    case 'string': {
      const form = schema.pattern && !schema.examples ? ` that matches ${schema.pattern}` : '';
      return `text${count(schema.minLength, schema.maxLength, 'character')}${form}`;
    }
    case 'array':
      return `a list${count(schema.minItems, schema.maxItems, 'item')}`;
    case 'object':
      return `an object${count(schema.minProperties, schema.maxProperties, 'field')}`;
    default:
      return type ?? 'a value';
  }
}

function range({ minimum, maximum, exclusiveMinimum, exclusiveMaximum }: SchemaNode): string {
  if (minimum !== undefined && maximum !== undefined) return ` from ${minimum} to ${maximum}`;
  const bounds = {
    'of at least': minimum,
    above: exclusiveMinimum,
    'up to': maximum,
    below: exclusiveMaximum,
  };
  return Object.entries(bounds)
    .flatMap(([words, bound]) => (bound === undefined ? [] : ` ${words} ${bound}`))
    .join(' and');
}

function count(least: number | undefined, most: number | undefined, unit: string): string {
  const units = (amount: number): string => `${amount} ${unit}${amount === 1 ? '' : 's'}`;
  if (most === undefined) return least ? ` of at least ${units(least)}` : '';
  if (!least) return ` of at most ${units(most)}`;
  return least === most ? ` of ${units(most)}` : ` of ${least} to ${units(most)}`;
}

export function mustBe(schema: SchemaNode, value: unknown): string {
  const hint = didYouMean(value, choicesOf(schema)) ?? textHint(schema, value);
  return `must be ${expected(schema)}.${hint ? ` ${hint}` : ''}`;
}

/** "Must be text" helps nobody who sent a number, or text of the wrong form. */
function textHint(schema: SchemaNode, value: unknown): string | undefined {
  const texts = branchesOf(schema).filter((branch) => branch.type === 'string' && !choicesOf(branch).length);
  if (typeof value === 'string')
    return texts.find(({ pattern, examples }) => pattern && examples)?.description;
  const takesNumbers = branchesOf(schema).some(({ type }) => type === 'integer' || type === 'number');
  return typeof value === 'number' && texts.length > 0 && !takesNumbers
    ? 'Put the number in quotes.'
    : undefined;
}

export function missing(schema: SchemaNode = {}): string {
  return `is missing. Set it to ${expected(schema)}.`;
}

export function unknownField(name: string, schema: SchemaNode): string {
  const known = Object.keys(schema.properties ?? {});
  const [pattern] = Object.keys(schema.patternProperties ?? {});
  if (pattern) return `${quoted(name)} is not a valid name. ${schema.description ?? `Match ${pattern}.`}`;
  const cure = known.length > 0 ? `The known fields are ${listOf(known, 'and')}.` : 'Remove it.';
  return `unknown field ${quoted(name)}. ${didYouMean(name, known) ?? cure}`;
}
