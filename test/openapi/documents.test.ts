import { readFileSync } from 'node:fs';
import { Parser } from '@asyncapi/parser';
import { Validator } from '@seriousme/openapi-schema-validator';
import { expect, test } from 'vitest';
import { boards } from '../../drivers/registry.js';
import { asyncapiDocument } from '../../openapi/asyncapi.js';
import { openapiDocument } from '../../openapi/openapi.js';
import { eventSchemas } from '../../server/api/event-schemas.js';
import { helloSchema } from '../../server/http/socket/messages.js';
import { findProblems } from '../../server/validation/validate.js';
import { testDaemon } from '../support/daemon.js';
import { openSocket } from '../support/socket.js';
import { describedRoutes } from './routes.js';

const committed = (name) => readFileSync(new URL(`../../openapi/${name}.json`, import.meta.url), 'utf8');

test.each([
  ['openapi', openapiDocument],
  ['asyncapi', asyncapiDocument],
])('%s.json is current (else run `npm run generate`), and is served', async (name, generate) => {
  expect(committed(name) === `${JSON.stringify(generate(), null, 2)}\n`).toBe(true);
  expect(await (await testDaemon()).call('GET', `/${name}.json`)).toEqual(JSON.parse(committed(name)));
});

test('a validator accepts the OpenAPI document', async () => {
  const validator = new Validator();
  expect([await validator.validate(JSON.parse(committed('openapi'))), validator.version]).toEqual([
    { valid: true },
    '3.1',
  ]);
});

test('the AsyncAPI parser accepts the other', async () => {
  const { document, diagnostics } = await new Parser().parse(committed('asyncapi'));
  expect(diagnostics.filter(({ severity }) => severity <= 1)).toEqual([]);
  expect(document.channels().get('events').address()).toBe('/v1/events');
});

test('every example fits its schema, and every device command has a path', async () => {
  const routes = await describedRoutes();
  const examples = routes
    .flatMap(({ requestBody }) => Object.values(requestBody?.content ?? {}))
    .filter((c) => c.example);
  expect(examples.length).toBeGreaterThan(50);
  for (const { schema, example } of examples)
    expect(findProblems(schema, example), JSON.stringify(example)).toEqual([]);
  const commands = boards.flatMap((board) =>
    board.commands.map(({ name }) => `/v1/displays/{id}/device/${name}`),
  );
  expect(routes.map(({ path }) => path)).toEqual(expect.arrayContaining(commands));
});

test('real events fit their schemas', async () => {
  const t = await testDaemon({
    displays: { lcd: { driver: 'bv4618', bus: 'virtual', size: '20x4', keypad: { driver: 'matrix' } } },
  });
  const { hello } = await openSocket(t.daemon.url);
  await t.press(['1']);
  await t.call('POST', '~/prompts', { type: 'confirm' });
  await t.press(['#']);
  expect(findProblems(helloSchema, hello)).toEqual([]);
  expect(new Set(t.events.map(({ type }) => type))).toEqual(new Set(Object.keys(eventSchemas)));
  for (const event of t.events)
    expect(findProblems(eventSchemas[event.type], JSON.parse(JSON.stringify(event)))).toEqual([]);
});
