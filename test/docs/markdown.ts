import { branchesOf, choicesOf } from '../../server/validation/schema-node.js';

const MOST_CHOICES = 8;

export const code = (text) => `\`${text}\``;
export const codes = (texts) => texts.map(code).join(', ');

export function table(head, rows) {
  const lines = [head, head.map(() => '-'), ...rows];
  return lines
    .map((cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`)
    .join('\n');
}

/** A default that needs words is in the description, as a sentence that starts with "Default". */
const DEFAULT_IN_WORDS = / ?\bDefault:? (.*?)\.(?= |$)/;

/** The values that a field takes, where its description and its default leave some out. */
function rangeOf(schema, told) {
  const choices = choicesOf(schema);
  if (choices.length > MOST_CHOICES) return '';
  if (choices.some((choice) => !told.includes(choice))) return `One of ${codes(choices)}.`;
  if (schema.description) return '';
  if (schema.type === 'boolean') return '`true` or `false`.';
  if (schema.items?.enum) return `Any of ${codes(schema.items.enum)}.`;
  return schema.maximum === undefined ? '' : `${schema.minimum} to ${schema.maximum}.`;
}

function fieldLine(name, schema) {
  const described = schema.description ?? branchesOf(schema).map((branch) => branch.description ?? '');
  const description = [described].flat().filter(Boolean).join(' Or: ');
  const plain = ['undefined', 'object'].includes(typeof schema.default) ? '' : code(schema.default);
  const usual = DEFAULT_IN_WORDS.exec(description)?.[1] ?? plain;
  const meaning =
    `${description.replace(DEFAULT_IN_WORDS, '')} ${rangeOf(schema, description + usual)}`.trim();
  return `- ${code(name)}${usual && ` (${usual})`}${meaning && `: ${meaning}`}`;
}

/** A line for each field, with its default and its description. A section's explained fields follow it. */
export function fieldList(properties, prefix = '') {
  const lines = Object.entries(properties).flatMap(([name, schema]) => {
    const inner = Object.entries(schema.properties ?? {}).filter(([, { description }]) => description);
    return [fieldLine(prefix + name, schema), fieldList(Object.fromEntries(inner), `${prefix}${name}.`)];
  });
  return lines.filter(Boolean).join('\n');
}

export function without(properties, names) {
  return Object.fromEntries(Object.entries(properties).filter(([name]) => !names.includes(name)));
}

/** Takes the fields that several kinds have alike out of each, so that they are explained once. */
export function splitShared(kinds, atLeast) {
  const all = kinds.flatMap(Object.entries);
  const alike = ([name, schema], [otherName, other]) =>
    name === otherName && schema.description === other.description;
  const shared = Object.fromEntries(
    all.filter((field) => all.filter((other) => alike(field, other)).length >= atLeast),
  );
  return { shared, own: kinds.map((kind) => without(kind, Object.keys(shared))) };
}
