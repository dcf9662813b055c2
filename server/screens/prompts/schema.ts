import { Type, type Static } from '@sinclair/typebox';
import { fields, oneOf } from '../../../drivers/schema.js';
import { duration, priority } from '../../validation/common-schemas.js';
import { listOf } from '../../validation/wording.js';
import { DEFAULT_PRIORITY } from '../stack.js';

export const DEFAULT_TIMEOUT_MS = 30_000;
export const DEFAULT_IDLE_MS = 10_000;
export const PROMPT_TYPES = ['menu', 'confirm', 'number', 'pin', 'text'] as const;
export const OUTCOMES = ['answered', 'cancelled', 'timeout'] as const;

const label = Type.String({ maxLength: 200 });
const bound = { minimum: -999_999_999, maximum: 999_999_999 };
const LONGEST = { pin: 32, text: 200 };
const length = { minimum: 0, maximum: LONGEST.text };

export const answerSchema = Type.Union([Type.String({ maxLength: 200 }), Type.Number(), Type.Boolean()]);

export const questionSchema = fields({
  type: oneOf(PROMPT_TYPES),
  title: Type.Optional(Type.String({ ...label, description: 'The question.' })),
  items: Type.Optional(
    Type.Array(Type.Union([label, fields({ label, value: answerSchema })]), {
      minItems: 1,
      maxItems: 99,
      description: 'The choices of a `menu`: strings, or each a `label` with the `value` to answer.',
    }),
  ),
  value: Type.Optional(
    Type.Union(answerSchema.anyOf, { description: 'The answer that it starts with. Not for `pin`.' }),
  ),
  min: Type.Optional(Type.Number({ ...bound, description: 'The lowest `number`. Default 0.' })),
  max: Type.Optional(Type.Number({ ...bound, description: 'The highest `number`.' })),
  decimals: Type.Optional(
    Type.Integer({
      minimum: 0,
      maximum: 4,
      description: 'For `number`: the digits after the point. Default 0.',
    }),
  ),
  step: Type.Optional(
    Type.Number({
      exclusiveMinimum: 0,
      maximum: bound.maximum,
      description: 'For `number`: what up and down add. Default: 1 in the last digit.',
    }),
  ),
  minLength: Type.Optional(
    Type.Integer({ ...length, description: 'The shortest `pin` or `text`. Default 1.' }),
  ),
  maxLength: Type.Optional(
    Type.Integer({ ...length, minimum: 1, description: 'The longest `pin` or `text`. Default 32.' }),
  ),
  timeoutMs: Type.Optional(
    duration(`How long it waits for an answer, once its turn has come. Default ${DEFAULT_TIMEOUT_MS}.`),
  ),
  idleMs: Type.Optional(
    duration(
      `What was typed is forgotten after this long without a key. 0 is never. Default ${DEFAULT_IDLE_MS}.`,
      0,
    ),
  ),
  priority: Type.Optional(priority(DEFAULT_PRIORITY.prompt)),
});

export type Question = Static<typeof questionSchema>;
export type Answer = Static<typeof answerSchema>;

/** Of a number, or of the length of a PIN or a text. */
export function rangeOf(question: Question): { min: number; max: number } {
  return question.type === 'number'
    ? { min: question.min ?? 0, max: question.max ?? bound.maximum }
    : { min: question.minLength ?? 1, max: question.maxLength ?? LONGEST.pin };
}

export function itemsOf({ items = [] }: Question): { label: string; value: Answer }[] {
  return items.map((item) => (typeof item === 'string' ? { label: item, value: item } : item));
}

const TYPES_WITH: Partial<Record<keyof Question, Question['type'][]>> = {
  items: ['menu'],
  value: ['menu', 'confirm', 'number', 'text'],
  min: ['number'],
  max: ['number'],
  decimals: ['number'],
  step: ['number'],
  minLength: ['pin', 'text'],
  maxLength: ['pin', 'text'],
};

/** What the schema cannot say. */
export function questionProblem(question: Question): string | undefined {
  for (const [field, types] of Object.entries(TYPES_WITH)) {
    if (field in question && !types.includes(question.type))
      return `${field} is only for a ${listOf(types, 'or')} prompt. Leave it out.`;
  }
  if (question.type === 'menu' && !question.items) return 'A menu needs items, such as ["Tea", "Coffee"].';
  const { min, max } = rangeOf(question);
  if (min > max) return `The minimum, ${min}, is above the maximum, ${max}. Swap or change them.`;
  if (question.type === 'pin' && (min < 1 || max > LONGEST.pin))
    return `A PIN has 1 to ${LONGEST.pin} digits. Change minLength or maxLength.`;
  return decimalsProblem(question) ?? startProblem(question);
}

function decimalsProblem(question: Question): string | undefined {
  const { type, decimals = 0 } = question;
  const tooFine = (['min', 'max', 'step', 'value'] as const).find((field) => {
    const number = question[field];
    return type === 'number' && typeof number === 'number' && Number(number.toFixed(decimals)) !== number;
  });
  return tooFine && `${tooFine} has more than ${decimals} decimals. Round it, or raise decimals.`;
}

function startProblem(question: Question): string | undefined {
  const { type, value } = question;
  const { min, max } = rangeOf(question);
  if (value === undefined) return undefined;
  if (type === 'menu' && !itemsOf(question).some((item) => item.value === value))
    return 'value is not among the items. Give the answer of the one that should be selected.';
  if (type === 'confirm' && typeof value !== 'boolean') return 'value must be true or false.';
  if (type === 'number' && !(typeof value === 'number' && value >= min && value <= max))
    return `value must be a number from ${min} to ${max}.`;
  if (type === 'text' && Array.from(String(value)).length > max)
    return `value is over ${max} characters. Shorten it, or raise maxLength.`;
  return undefined;
}
