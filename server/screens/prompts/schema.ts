import { Type, type Static } from '@sinclair/typebox';
import { fields, oneOf } from '../../../drivers/schema.js';
import { duration, priority } from '../../validation/common-schemas.js';
import { DEFAULT_PRIORITY } from '../stack.js';

export const DEFAULT_TIMEOUT_MS = 30_000;
export const DEFAULT_IDLE_MS = 10_000;
export const PROMPT_TYPES = ['menu', 'confirm', 'number', 'pin'] as const;
export const OUTCOMES = ['answered', 'cancelled', 'timeout'] as const;

const label = Type.String({ maxLength: 200 });
const bound = { minimum: -999_999_999, maximum: 999_999_999 };
const digits = { minimum: 1, maximum: 32 };

export const answerSchema = Type.Union([Type.String({ maxLength: 200 }), Type.Number(), Type.Boolean()]);

export const questionSchema = fields({
  type: oneOf(PROMPT_TYPES),
  title: Type.Optional(label),
  items: Type.Optional(
    Type.Array(Type.Union([label, fields({ label, value: answerSchema })]), {
      minItems: 1,
      maxItems: 99,
      description: 'For `menu`. The answer is the chosen string, or its `value`.',
    }),
  ),
  min: Type.Optional(Type.Integer({ ...bound, description: 'For `number`. Default 0.' })),
  max: Type.Optional(Type.Integer({ ...bound, description: 'For `number`.' })),
  minLength: Type.Optional(Type.Integer({ ...digits, description: 'For `pin`. Default 1.' })),
  maxLength: Type.Optional(Type.Integer({ ...digits, description: 'For `pin`. Default 32.' })),
  timeoutMs: Type.Optional(
    duration(`Runs from the prompt's turn in the queue. Default ${DEFAULT_TIMEOUT_MS}.`),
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

export function rangeOf(question: Question): { min: number; max: number } {
  return question.type === 'pin'
    ? { min: question.minLength ?? digits.minimum, max: question.maxLength ?? digits.maximum }
    : { min: question.min ?? 0, max: question.max ?? bound.maximum };
}

const OWNER = { items: 'menu', min: 'number', max: 'number', minLength: 'pin', maxLength: 'pin' };

/** What the schema cannot say. */
export function questionProblem(question: Question): string | undefined {
  for (const [field, type] of Object.entries(OWNER)) {
    if (field in question && question.type !== type)
      return `${field} is only for a ${type} prompt. Leave it out.`;
  }
  if (question.type === 'menu' && !question.items) return 'A menu needs items, such as ["Tea", "Coffee"].';
  const { min, max } = rangeOf(question);
  return min > max ? `The minimum, ${min}, is above the maximum, ${max}. Swap or change them.` : undefined;
}
