import { Type } from '@sinclair/typebox';
import { oneOf } from '../../../drivers/schema.js';
import { ANYONE, SCOPES } from '../access.js';
import { hubOperation, noInput } from './operation.js';

/** It needs no scope: a caller learns only what it could find out by trying. */
export const tokenOperation = hubOperation({
  name: 'getToken',
  summary: 'Get what this token may do',
  methods: ['GET'],
  path: '/v1/token',
  scopes: [],
  input: noInput,
  result: Type.Object(
    {
      required: Type.Boolean({ description: 'False while the daemon has no tokens, and lets anyone in.' }),
      scopes: Type.Array(oneOf(SCOPES)),
      displays: Type.Optional(Type.Array(Type.String(), { description: 'It may use only these.' })),
    },
    { title: 'Token' },
  ),
  run: (_, { caller }) => ({
    required: caller !== ANYONE,
    scopes: [...caller.scopes],
    displays: caller.displays && [...caller.displays],
  }),
});
