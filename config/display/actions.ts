import { Type, type TUnknown } from '@sinclair/typebox';
import { fields, oneOf } from '../../drivers/schema.js';
import { ANSWER_FIELDS } from '../../server/actions/send.js';
import { operations } from '../../server/api/operations/index.js';
import type { KeypadConfig } from '../../server/display/config.js';
import type { Action } from '../../server/display/source-config.js';
import { templateSchema } from '../../server/screens/live.js';
import { questionProblem, questionSchema, type Question } from '../../server/screens/prompts/schema.js';
import { didYouMean } from '../../server/validation/wording.js';
import { parseValue } from '../../server/values/parse.js';
import { Template, TemplateError } from '../../server/values/template.js';
import { byName } from '../schema.js';
import type { Setting } from '../setting.js';
import { httpFields, httpTargetOf, kindOf, topicSchema } from './targets.js';

const DIGITS = 'digits';
const MOST_ITEMS = 99;

const template = Type.Optional({
  ...templateSchema,
  description: 'The body, from `display`, `key`, `value` and the values. Default: the first three as JSON.',
});
const inner = (description: string): TUnknown => Type.Unknown({ description });

const ACTIONS = {
  url: fields({
    ...httpFields,
    method: oneOf(['GET', 'POST', 'PUT', 'PATCH', 'DELETE'], { default: 'POST' }),
    template,
  }),
  topic: fields({ topic: topicSchema, template }),
  menu: fields({ menu: inner('Actions by their labels.'), title: questionSchema.properties.title }),
  ask: fields({
    ask: inner('A question, as for a prompt.'),
    then: inner('The action that gets the answer.'),
  }),
};

const WRITES = operations.filter(({ scopes }) => scopes.length === 1 && scopes[0] === 'write');
const opSchema = Type.Object({
  op: oneOf(WRITES.map(({ name }) => name)),
  display: Type.Optional(Type.String()),
});

export const onKeySchema = byName(
  Type.Union([...Object.values(ACTIONS), opSchema]),
  'What keys set off, by their names, or `digits` for any digit.',
);

function checkTemplate(source: string | undefined, setting: Setting): string | undefined {
  try {
    if (source !== undefined) new Template(source);
  } catch (error) {
    if (!(error instanceof TemplateError)) throw error;
    setting.child('template').fail(error.message);
  }
  return source;
}

function readOp(setting: Setting, asked: Question | undefined): Action | undefined {
  if (asked?.type === 'pin')
    setting.fail('an operation would show the PIN or keep it. Send it to a url or a topic.');
  const name = setting.child('op').read(opSchema.properties.op);
  const operation = WRITES.find((candidate) => candidate.name === name);
  if (!operation) return undefined;
  const answered = (asked && ANSWER_FIELDS[operation.name]) ?? '';
  const own = Object.entries(operation.input.properties).map(
    ([field, schema]) => [field, field === answered ? Type.Optional(schema) : schema] as const,
  );
  const given = setting.fields(fields({ ...Object.fromEntries(own), ...opSchema.properties }));
  if (!given) return undefined;
  const { op, display, ...input } = given;
  const { value } = input as { value?: unknown };
  return {
    kind: 'op',
    op,
    display,
    input: typeof value === 'string' ? { ...input, value: parseValue(value) } : input,
  };
}

function readMenu(setting: Setting, asked: Question | undefined): Action | undefined {
  const given = setting.fields(ACTIONS.menu);
  const items: [string, Action][] = [];
  const entries = setting.child('menu').entries();
  if (entries.length === 0 || entries.length > MOST_ITEMS)
    setting.child('menu').fail(`needs 1 to ${MOST_ITEMS} items, each as \`Label: action\`.`);
  // JavaScript puts labels that are numbers first, so the order is taken from the file.
  const lineOf = ({ source, path }: Setting): number => source.lineOf?.(path) ?? 0;
  for (const [label, item] of entries.sort(([, a], [, b]) => lineOf(a) - lineOf(b))) {
    const action = readAction(item, asked);
    if (action) items.push([label, action]);
  }
  return given && { kind: 'menu', title: given.title, items };
}

function readAsk(setting: Setting): Action | undefined {
  if (!setting.fields(ACTIONS.ask)) return undefined;
  const question = setting.child('ask').fields(questionSchema);
  // YAML gives every scalar as text, which is also a valid answer.
  if (typeof question?.value === 'string' && question.type === 'number')
    question.value = Number(question.value);
  const problem = question && questionProblem(question);
  if (problem) setting.child('ask').fail(problem);
  const then = readAction(setting.child('then'), question);
  if (question?.type === 'pin' && (then?.kind === 'menu' || then?.kind === 'ask')) {
    setting.child('then').fail('a PIN must be checked at once. Send it to a url or a topic.');
  }
  return question && then && { kind: 'ask', question, then };
}

/** `asked` is the question whose answer it gets. */
function readAction(setting: Setting, asked?: Question): Action | undefined {
  const kind = kindOf(setting, ['url', 'topic', 'op', 'menu', 'ask']);
  if (kind === 'op') return readOp(setting, asked);
  if (kind === 'menu') return readMenu(setting, asked);
  if (kind === 'ask') return readAsk(setting);
  if (kind === 'url') {
    const given = setting.fields(ACTIONS.url);
    return (
      given && {
        kind,
        method: given.method,
        template: checkTemplate(given.template, setting),
        ...httpTargetOf(given, setting),
      }
    );
  }
  const given = kind && setting.fields(ACTIONS.topic);
  return given && { kind: 'topic', topic: given.topic, template: checkTemplate(given.template, setting) };
}

/** `keysUnsure` is for a keypad with problems of its own, whose names may be incomplete. */
export function readOnKey(
  section: Setting,
  keypads: readonly KeypadConfig[],
  keysUnsure: boolean,
): Map<string, Action> {
  const names = [...new Set(keypads.flatMap(({ map }) => Object.values(map)))];
  const actions = new Map<string, Action>();
  const entries = section.entries();
  if (entries.length > 0 && keypads.length === 0 && !keysUnsure)
    section.fail('this display has no keypad. Add one under keypad.');
  for (const [key, setting] of entries) {
    if (key !== DIGITS && names.length > 0 && !names.includes(key) && !keysUnsure) {
      setting.warn(
        `no key of the keypad's map has this name. ${didYouMean(key, names) ?? '`lcdhub keys` prints the names.'}`,
      );
    }
    const action = readAction(setting);
    if (action) actions.set(key, action);
  }
  return actions;
}
