import fc from 'fast-check';
import { expect, test } from 'vitest';
import { boards } from '../../drivers/registry.js';
import { readBody } from '../../server/api/operations/body.js';
import { operations } from '../../server/api/operations/index.js';
import { Problem } from '../../server/api/problem.js';
import { findProblems } from '../../server/validation/validate.js';
import { displayOf, WIRINGS } from '../conformance/boards.js';
import { testDaemon } from '../support/daemon.js';
import { openSocket } from '../support/socket.js';
import { describedRoutes } from './routes.js';

const WORDS = ['main', 'a', '__proto__', 'constructor', 'bell', 'UTC', 'HH:mm', '#ff8000', '..#..', '5', ''];
const word = fc.oneof(
  fc.constantFrom(...WORDS),
  fc.string({ unit: 'grapheme' }),
  fc.string({ unit: 'binary' }),
);
const junk = fc.jsonValue({ maxDepth: 2 });

/** Mostly values that fit, so that the fuzzing gets past validation. */
function near(schema) {
  return fc.oneof({ arbitrary: fitting(schema), weight: 30 }, { arbitrary: junk, weight: 1 });
}

function fitting(schema) {
  const { type, minimum: min = -1000, maximum: max = 1000 } = schema;
  if ('const' in schema || schema.enum) return fc.constantFrom(...(schema.enum ?? [schema.const]));
  if (schema.anyOf ?? schema.oneOf) return fc.oneof(...(schema.anyOf ?? schema.oneOf).map(fitting));
  if (type === 'integer')
    return fc.oneof(fc.integer({ min, max }), fc.integer({ min, max: Math.min(max, min + 3) }));
  if (type === 'number') return fc.double({ min, max, noNaN: true });
  if (type === 'boolean') return fc.boolean();
  if (type === 'string') return word;
  if (type === 'array') {
    const { minItems: minLength = 0, maxItems = 9 } = schema;
    return fc.array(near(schema.items), { minLength, maxLength: Math.min(maxItems, minLength + 4) });
  }
  if (type !== 'object') return junk;
  const fields = Object.entries(schema.properties ?? {}).map(([name, field]) => [name, near(field)]);
  return fc.record(Object.fromEntries(fields), { requiredKeys: schema.required ?? [] });
}

function requestFor(route) {
  const value = ({ name, schema }) =>
    ({ id: fc.constant('lcd'), bus: fc.constant('virtual-lcd') })[name] ?? near(schema);
  const parameters = (route.parameters ?? []).filter(({ name }) => name !== 'wait');
  const given = Object.fromEntries(parameters.map((parameter) => [parameter.name, value(parameter)]));
  const requiredKeys = parameters.filter(({ required }) => required).map(({ name }) => name);
  const schema = route.requestBody?.content['application/json'].schema;
  return fc
    .tuple(fc.record(given, { requiredKeys }), schema ? near(schema) : fc.constant(undefined))
    .map(([values, body]) => {
      const text = (name) =>
        encodeURIComponent(JSON.stringify(values[name]).replace(/^"|"$/g, '').replace(/^\.*$/, 'x'));
      const query = Object.keys(values)
        .filter((name) => !requiredKeys.includes(name))
        .map((name) => `${name}=${text(name)}`);
      const path = route.path.replace(/\{(\w+)\}/g, (_, name) => text(name));
      return { route, url: `${path}?${query.join('&')}`, body: JSON.stringify(body) };
    });
}

test.each(boards.map((board) => [board.name, board]))(
  '%s: every answer is one that the document describes',
  async (driver, board) => {
    const wiring = WIRINGS.find((candidate) => candidate.driver === driver);
    const lcd = displayOf(wiring, '20x4', { bus: 'virtual' });
    const t = await testDaemon({ displays: { lcd } });
    const own = ({ tags, path }) =>
      tags[0] === 'Device commands'
        ? board.commands.some(({ name }) => path.endsWith(`/${name}`))
        : tags[0] !== 'Service';
    const routes = (await describedRoutes()).filter(own);
    let accepted = 0;
    for (const { route, url, body } of fc.sample(fc.oneof(...routes.map(requestFor)), {
      seed: 8420,
      numRuns: 500,
    })) {
      const answer = await t.answer(
        t.request(route.method, url, body, { 'content-type': 'application/json' }),
      );
      const described = route.responses[answer.status]?.content[answer.headers['content-type'].split(';')[0]];
      expect(described, `${route.method} ${url} ${body}: ${JSON.stringify(answer.body)}`).toBeDefined();
      expect(findProblems(described.schema, answer.body), url).toEqual([]);
      if (answer.status < 300) accepted++;
      await t.clock.advance(20);
    }
    expect(accepted).toBeGreaterThan(150);
    expect(t.events.filter(({ error }) => error?.code === 'driver-fault')).toEqual([]);
    // Raw instructions and odd board settings are allowed to upset a board.
    t.emulator().lcd.violations.length = 0;
    t.emulator().lcd.report = () => undefined;
  },
);

test('any WebSocket message gets a result, and never an internal error', async () => {
  const t = await testDaemon();
  const client = await openSocket(t.daemon.url);
  const known = operations.filter(({ name }) => !['scan', 'key'].includes(name));
  const message = ({ name, input }) =>
    fitting(input).map((fields) => ({ ...fields, op: name, display: 'demo' }));
  const arbitrary = fc.oneof(junk, ...known.map(message)).map((value) => JSON.stringify(value));
  const messages = fc.sample(fc.oneof(arbitrary, fc.uint8Array()), { seed: 13666, numRuns: 1000 });
  for (const data of messages) client.socket.send(data);
  const results = () => client.messages.filter(({ type }) => type === 'result');
  await client.find((last) => last === client.messages.at(-1) && results().length >= messages.length);
  expect(results()).toHaveLength(messages.length);
  expect(results().filter(({ error }) => error?.status >= 500)).toEqual([]);
});

test('any bytes with any content type give fields or a refusal', () => {
  const starts = fc.constantFrom('', 'text=', '{"text":', 'text=%', '\uFEFF', 'a=%E4&b');
  const bytes = fc
    .tuple(starts, fc.uint8Array())
    .map(([start, rest]) => Buffer.concat([Buffer.from(start), rest]));
  const types = fc.constantFrom('text/plain', 'application/json', 'application/x-www-form-urlencoded', '');
  const charsets = fc.oneof(
    fc.constantFrom('', ';charset=utf-16', ';charset=latin1'),
    fc.string().map((s) => `;charset=${s}`),
  );
  const property = fc.property(
    fc.constantFrom(...operations),
    bytes,
    types,
    charsets,
    (operation, body, type, charset) => {
      try {
        return (
          typeof readBody(operation, {
            bytes: body,
            type: type + charset,
            headers: {},
            query: {},
            warn: () => undefined,
          }) === 'object'
        );
      } catch (error) {
        return error instanceof Problem && error.status < 500;
      }
    },
  );
  fc.assert(property, { seed: 9457, numRuns: 3000 });
});
