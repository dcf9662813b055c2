import { Type } from '@sinclair/typebox';
import { displaySchema } from '../../api/display-schemas.js';

/** What a message carries beside its operation's own fields. */
export const envelopeSchema = Type.Object({
  id: Type.Optional(
    Type.Union([Type.String({ maxLength: 200 }), Type.Number()], {
      description: 'Comes back in the result.',
    }),
  ),
  inputId: Type.Optional(
    Type.Unknown({ description: "The `id` of the REST body, such as a notification's." }),
  ),
  op: Type.String({ maxLength: 64, description: 'The name of an operation, or `ping`.', examples: ['text'] }),
  display: Type.Optional(Type.String({ maxLength: 200 })),
  wait: Type.Optional(Type.Boolean({ description: 'As `?wait=true`.' })),
});

export const helloSchema = Type.Object(
  {
    type: Type.Literal('hello'),
    boot: Type.String({ description: 'Changes when the daemon restarts.' }),
    seq: Type.Integer({ description: 'Of the latest event so far.' }),
    displays: Type.Array(displaySchema),
  },
  {
    title: 'Hello',
    description: 'The first message: a snapshot. Without the `read` scope it lists no display.',
  },
);

export const gapSchema = Type.Object(
  { type: Type.Literal('gap') },
  { title: 'Gap', description: 'Some of the keys that `since` asked for are no longer held.' },
);

export const resultSchema = Type.Object(
  {
    type: Type.Literal('result'),
    id: envelopeSchema.properties.id,
    ok: Type.Boolean(),
    resultId: Type.Optional(
      Type.Union([Type.String(), Type.Number()], {
        description: "The `id` of the REST body, such as a prompt's.",
      }),
    ),
    body: Type.Optional(Type.String({ description: 'A REST body that is not JSON.' })),
    error: Type.Optional(Type.Object({ code: Type.String(), status: Type.Integer(), detail: Type.String() })),
  },
  {
    title: 'Result',
    description: "The answer to an operation, with the fields of REST's body, or its problem.",
  },
);
