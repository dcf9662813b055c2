import { Type, type Static } from '@sinclair/typebox';
import { oneOf } from '../../drivers/schema.js';
import { OUTCOMES, PROMPT_TYPES } from '../screens/prompts/schema.js';
import { faultSchema, keypadProperties, statusSchema, viewProperties } from './display-schemas.js';

const stamp = {
  seq: Type.Integer({ description: 'Counts all events since the daemon started.' }),
  time: Type.String({ description: 'ISO 8601, in UTC.' }),
  display: Type.String(),
};

export const promptStateSchema = oneOf(['queued', 'active', 'ended']);

export const eventSchemas = {
  key: Type.Object(
    {
      type: Type.Literal('key'),
      ...stamp,
      key: Type.String({ description: 'The name from the key map, or the code in hex if it has none.' }),
      code: Type.Integer(),
      action: oneOf(['press', 'repeat', 'release']),
    },
    { title: 'KeyEvent', description: 'A key that no prompt took.' },
  ),
  frame: Type.Object(
    { type: Type.Literal('frame'), ...stamp, ...viewProperties },
    { title: 'FrameEvent', description: 'New content or settings have reached the display.' },
  ),
  status: Type.Object(
    { type: Type.Literal('status'), ...stamp, status: statusSchema, error: Type.Optional(faultSchema) },
    { title: 'StatusEvent', description: 'A display has come online or gone offline.' },
  ),
  keypad: Type.Object(
    { type: Type.Literal('keypad'), ...stamp, ...keypadProperties },
    {
      title: 'KeypadEvent',
      description: 'A keypad with a connection of its own has come online or gone offline.',
    },
  ),
  prompt: Type.Object(
    {
      type: Type.Literal('prompt'),
      ...stamp,
      id: Type.Optional(Type.String({ description: "Left out for a PIN, whose id is its caller's secret." })),
      prompt: oneOf(PROMPT_TYPES),
      state: promptStateSchema,
      outcome: Type.Optional(oneOf(OUTCOMES)),
    },
    { title: 'PromptEvent', description: 'A prompt has begun or ended. Its answer is never in an event.' },
  ),
};

export type EventType = keyof typeof eventSchemas;
export type EventOf<Name extends EventType> = Static<(typeof eventSchemas)[Name]>;
export type HubEvent = { [Name in EventType]: EventOf<Name> }[EventType];
/** An event before it is numbered and timed. */
export type EventDraft = { [Name in EventType]: Omit<EventOf<Name>, 'seq' | 'time'> }[EventType];
