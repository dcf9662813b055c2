import { STATUS_CODES } from 'node:http';
import { Type } from '@sinclair/typebox';
import { oneOf } from '../drivers/schema.js';
import { faultSchema } from '../server/api/display-schemas.js';
import { Problem, PROBLEM_STATUS, type ProblemCode } from '../server/api/problem.js';
import type { Components } from './components.js';

const CODES = Object.keys(PROBLEM_STATUS) as ProblemCode[];

const problemSchema = Type.Object(
  {
    type: Type.String(),
    title: Type.String(),
    status: Type.Integer(),
    code: oneOf(CODES, { description: 'Stable. Later releases may add codes.' }),
    detail: Type.String({ description: 'The cause, and what to do.' }),
    errors: Type.Optional(Type.Array(Type.Object({ field: Type.String(), message: Type.String() }))),
    error: Type.Optional(faultSchema),
    displays: Type.Optional(Type.Array(Type.String(), { description: 'Those that are not online.' })),
  },
  { title: 'Problem', description: 'RFC 9457.' },
);

const EXAMPLES = [
  new Problem('invalid-request', 'algn: unknown field "algn". Did you mean "align"?'),
  new Problem('unauthorized', 'This daemon needs a token.'),
  new Problem('forbidden', "This token lacks the write scope. Add it to the token's scopes."),
  new Problem('not-found', 'There is no display "hal". Use one of: hall.'),
  new Problem('address-in-use', 'Something already answers at 0x27.'),
  new Problem('body-too-large', 'The body is over 65536 bytes. Send less.'),
  new Problem('unsupported-media-type', 'Send JSON or plain text.'),
  new Problem('rate-limited', 'Over 1000 requests a second. Slow down, or raise server.rateLimit.'),
  new Problem('verify-failed', 'The EEPROM does not hold what was written.'),
  new Problem('display-offline', 'The display is offline. Nothing answers at 0x27.'),
];

export function problemResponses(components: Components): Record<string, object> {
  const entries = EXAMPLES.map((problem) => {
    const codes = CODES.filter((code) => PROBLEM_STATUS[code] === problem.status).map(
      (code) => `\`${code}\``,
    );
    const response = {
      description: `${STATUS_CODES[problem.status] ?? ''}: ${codes.join(', ')}.`,
      ...(problem.status === 429 && { headers: { 'Retry-After': { schema: { type: 'integer' } } } }),
      content: {
        'application/problem+json': { schema: components.use(problemSchema), example: problem.toJSON() },
      },
    };
    return [`Problem${problem.status}`, response] as const;
  });
  return Object.fromEntries(entries);
}

export function problemRefs(statuses: readonly number[]): Record<number, object> {
  return Object.fromEntries(
    statuses.map((status) => [status, { $ref: `#/components/responses/Problem${status}` }]),
  );
}
