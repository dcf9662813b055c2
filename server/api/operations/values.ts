import { Type, type Static } from '@sinclair/typebox';
import { fields, oneOf } from '../../../drivers/schema.js';
import type { Display } from '../../display/display.js';
import { duration, valueNameSchema } from '../../validation/common-schemas.js';
import { parseValue } from '../../values/parse.js';
import { SYSTEM } from '../../values/values.js';
import { ifReader } from '../access.js';
import { receiptSchema, type Receipt } from '../display-schemas.js';
import { notFound, Problem } from '../problem.js';
import type { RawRequest } from '../raw-request.js';
import { bodyText } from './body.js';
import { LOOKS_LIKE_JSON } from './misread.js';
import { displayOperation, noInput, whenPainted, type Call } from './operation.js';

const named = fields({ name: valueNameSchema });

const valueSchema = Type.Object(
  {
    name: Type.String(),
    source: oneOf(['pushed', 'url', 'file', 'topic', 'system']),
    value: Type.Optional(Type.Unknown({ description: 'The last that there was, even if it is stale.' })),
    ageMs: Type.Optional(Type.Integer()),
    ttlMs: Type.Optional(Type.Integer()),
    stale: Type.Boolean({ description: 'Templates print it as `--`.' }),
    lastError: Type.Optional(Type.String({ description: 'Why it cannot be read or used.' })),
  },
  { title: 'Value' },
);

const NOT_JSON = 'It is not JSON, but a template reads fields of it. Check what its source sends.';

/** `text/plain` keeps a number such as 1.10 as it is written. */
function readValue(request: RawRequest): unknown {
  const { type, text } = bodyText(request);
  const value = parseValue(text);
  if (typeof value !== 'string')
    return type === 'text/plain' && typeof value !== 'object' ? text.trimEnd() : value;
  if (type.endsWith('json') && !/^\s*"/.test(text)) {
    throw new Problem(
      'invalid-body',
      'The body is not JSON. Check its syntax, or send bare text as text/plain.',
    );
  }
  if (LOOKS_LIKE_JSON.test(text))
    request.warn('The body looks like JSON, but is kept as text. Check its syntax.');
  return value;
}

function describe(display: Display, name: string, { hub }: Call): Static<typeof valueSchema> {
  const { values, live } = hub.feedsOf(display);
  if (name === SYSTEM)
    return { name, source: SYSTEM, value: live.scope.read([[SYSTEM]])[SYSTEM], ageMs: 0, stale: false };
  const entry = values.entries.get(name);
  if (!entry) throw notFound('value', name, [...values.entries.keys(), SYSTEM]);
  const { source, value, ttlMs, stale, updatedAtMs } = entry;
  const lacksFields =
    typeof value === 'string' &&
    live.usedPaths().some(([first, field = 'size']) => first === name && field !== 'size');
  const ageMs = updatedAtMs === undefined ? undefined : Math.round(hub.clock.now() - updatedAtMs);
  return {
    name,
    source,
    value,
    ageMs,
    ttlMs,
    stale,
    lastError: entry.lastError ?? (lacksFields ? NOT_JSON : undefined),
  };
}

/** It is visible if the screen that is showing uses the value. */
function receiptFor(display: Display, name: string, { hub, wait }: Call): Receipt | Promise<Receipt> {
  const { live } = hub.feedsOf(display);
  const receipt = (): Receipt => ({ ...display.receipt(), visible: live.shows(name) });
  return wait ? live.drawn().then(() => whenPainted(display, receipt())) : receipt();
}

export const valueOperations = [
  displayOperation({
    name: 'value',
    summary: 'Set a value for templates to show',
    description: 'The body is the value: any JSON, or bare text.',
    methods: ['PUT', 'POST'],
    path: '/values/{name}',
    scopes: ['write'],
    tokenInUrl: true,
    input: fields({
      ...named.properties,
      value: Type.Unknown({ description: 'Any JSON.' }),
      ttlMs: Type.Optional(duration('It goes stale after this long. Default: never.')),
    }),
    bodyField: 'value',
    readBody: (request) => ({ value: readValue(request) }),
    example: { temp: 21.5, sky: 'Sunny' },
    result: receiptSchema,
    deferred: true,
    run(display, { name, value, ttlMs }, call) {
      call.hub.feedsOf(display).values.push(name, value, ttlMs);
      return receiptFor(display, name, call);
    },
  }),
  displayOperation({
    name: 'listValues',
    summary: 'List the values, with their ages and errors',
    methods: ['GET'],
    path: '/values',
    scopes: ['read'],
    tokenInUrl: true,
    input: noInput,
    result: Type.Object({ values: Type.Array(valueSchema) }),
    run: (display, _input, call) => ({
      values: [...call.hub.feedsOf(display).values.entries.keys()].map((name) =>
        describe(display, name, call),
      ),
    }),
  }),
  displayOperation({
    name: 'getValue',
    summary: 'Get a value, or the built-in `system`',
    methods: ['GET'],
    path: '/values/{name}',
    scopes: ['read'],
    tokenInUrl: true,
    input: named,
    result: valueSchema,
    run: (display, { name }, call) => describe(display, name, call),
  }),
  displayOperation({
    name: 'deleteValue',
    summary: 'Remove a value',
    methods: ['DELETE'],
    path: '/values/{name}',
    scopes: ['write'],
    tokenInUrl: true,
    input: named,
    result: receiptSchema,
    deferred: true,
    run(display, { name }, call) {
      const { values } = call.hub.feedsOf(display);
      if (!values.delete(name)) throw notFound('value', name, ifReader(call.caller, values.entries.keys()));
      return receiptFor(display, name, call);
    },
  }),
];
