import { Type } from '@sinclair/typebox';
import { displaySchema, faultSchema, type Fault } from '../../api/display-schemas.js';
import { isRecord } from '../../validation/schema-node.js';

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
    resultError: Type.Optional(
      Type.Union([Type.String(), faultSchema], {
        description: "The `error` of the REST body, such as a screen's. The operation itself has not failed.",
      }),
    ),
    body: Type.Optional(Type.String({ description: 'A REST body that is not JSON.' })),
    error: Type.Optional(
      Type.Object(
        { code: Type.String(), status: Type.Integer(), detail: Type.String() },
        { description: "Why `ok` is false. While `ok` is true, it is an offline display's fault." },
      ),
    ),
  },
  {
    title: 'Result',
    description: "The answer to an operation, with the fields of REST's body, or its problem.",
  },
);

/** The fields of a result, with those renamed that the envelope has a use for. */
export function resultFields(result: unknown): object {
  if (!isRecord(result)) return { body: result };
  const { id: resultId, error: resultError, ...rest } = result;
  // Programs read a display's fault from `error`, so it stays there too, with the fields that a problem has.
  const fault = isRecord(resultError) ? (resultError as Fault) : undefined;
  const error = fault && { ...fault, status: 503, detail: `${fault.message} ${fault.cure}` };
  return { resultId, ...rest, resultError, error };
}
