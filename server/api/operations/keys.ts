import { Type, type Static } from '@sinclair/typebox';
import { fields, oneOf } from '../../../drivers/schema.js';
import type { Display } from '../../display/display.js';
import type { Input } from '../../input/input.js';
import type { Prompt } from '../../input/prompts.js';
import { offlineProblem } from '../../panel/faults.js';
import { answerSchema, OUTCOMES, questionProblem, questionSchema } from '../../screens/prompts/schema.js';
import { receiptSchema, type Receipt } from '../display-schemas.js';
import { promptStateSchema } from '../event-schemas.js';
import { Problem } from '../problem.js';
import { displayOperation, refuse, type Call } from './operation.js';

const onePrompt = fields({ promptId: Type.String({ maxLength: 64 }) });

const promptSchema = Type.Object(
  {
    id: Type.String(),
    state: promptStateSchema,
    outcome: Type.Optional(oneOf(OUTCOMES)),
    value: Type.Optional(answerSchema),
    index: Type.Optional(Type.Integer({ description: "The place of a menu's chosen item, from 0." })),
  },
  {
    title: 'Prompt',
    examples: [{ id: 'c1f0…', state: 'ended', outcome: 'answered', value: 'Tea', index: 0 }],
  },
);

function inputOf(display: Display, { hub }: Call): Input {
  if (display.capabilities.keypad) return hub.inputOf(display);
  throw new Problem('not-supported', `Display ${display.id} has no keypad, or its config turns it off.`);
}

function describe({ id, state, ending }: Prompt): Static<typeof promptSchema> {
  return { id, state, ...ending };
}

/** Another token's prompt does not exist, as far as this caller can tell. */
function find(display: Display, id: string, call: Call): Prompt {
  const prompt = inputOf(display, call).prompts.find(id);
  if (prompt?.owner === call.caller.name) return prompt;
  throw new Problem('not-found', 'This token has no such prompt. Use the id that creating the prompt gave.');
}

function receipt(display: Display, visible: boolean): Receipt {
  const { revision, status } = display.describe();
  return { revision, status, visible, warnings: visible ? display.showing.frame.warnings : [] };
}

export const keyOperations = [
  displayOperation({
    name: 'prompt',
    summary: 'Ask the person at the keypad',
    description: 'With `wait`, the answer comes when the prompt has ended, and disconnecting cancels it.',
    methods: ['POST'],
    path: '/prompts',
    scopes: ['write', 'keys'],
    input: questionSchema,
    example: { type: 'menu', title: 'Drink?', items: ['Tea', 'Coffee'], timeoutMs: 30_000 },
    result: Type.Object({ ...promptSchema.properties, ...receiptSchema.properties }),
    deferred: true,
    async run(display, question, call) {
      const { prompts, fault = display.panel.fault } = inputOf(display, call);
      refuse(questionProblem(question));
      if (call.wait && fault) throw offlineProblem(fault);
      const prompt = prompts.ask(question, call.caller.name);
      const accepted = receipt(display, prompt.state === 'active' && prompts.isVisible);
      if (call.wait) {
        const withdraw = call.onAbandon(() => {
          prompts.cancel(prompt);
        });
        await prompt.ended;
        withdraw();
      }
      return { ...describe(prompt), ...accepted };
    },
  }),
  displayOperation({
    name: 'getPrompt',
    summary: 'Get a prompt that this token made, with its answer once it has ended',
    methods: ['GET'],
    path: '/prompts/{promptId}',
    scopes: ['keys'],
    input: onePrompt,
    result: promptSchema,
    async run(display, { promptId }, call) {
      const prompt = find(display, promptId, call);
      if (call.wait) await prompt.ended;
      return describe(prompt);
    },
  }),
  displayOperation({
    name: 'cancelPrompt',
    summary: 'Cancel a prompt that this token made',
    methods: ['DELETE'],
    path: '/prompts/{promptId}',
    scopes: ['keys'],
    input: onePrompt,
    result: promptSchema,
    run(display, { promptId }, call) {
      const prompt = find(display, promptId, call);
      inputOf(display, call).prompts.cancel(prompt);
      return describe(prompt);
    },
  }),
  displayOperation({
    name: 'key',
    summary: 'Press a key of a virtual display',
    description:
      'The press goes through the emulated board. With `wait`, the answer comes once it was polled.',
    methods: ['POST'],
    path: '/keys',
    scopes: ['keys'],
    input: fields({
      key: Type.Union([Type.String({ maxLength: 64 }), Type.Integer({ minimum: 0, maximum: 9 })], {
        description: 'A name from the key map.',
      }),
      holdMs: Type.Optional(
        Type.Integer({ minimum: 50, maximum: 5000, description: 'How long it is down.' }),
      ),
    }),
    example: { key: '5' },
    result: receiptSchema,
    deferred: true,
    async run(display, { key, holdMs }, call) {
      const emulated = inputOf(display, call).keypads.filter(({ virtual }) => virtual);
      const { virtual } =
        emulated.find(({ config }) => Object.values(config.map).includes(String(key))) ?? emulated[0] ?? {};
      if (!virtual) {
        throw new Problem(
          'not-supported',
          'Only the keys of a display or a keypad with `bus: virtual` can be pressed from here.',
        );
      }
      // Start-up drops the presses that it finds.
      await display.panel.painted(0);
      const { seen } = await virtual.press(String(key), holdMs);
      if (call.wait) await seen;
      return { ...receipt(display, false), visible: true };
    },
  }),
];
