import { describe, expect, test } from 'vitest';
import { SCOPES } from '../../server/api/access.js';
import { operations } from '../../server/api/operations/index.js';
import { testDaemon } from '../support/daemon.js';
import { openSocket } from '../support/socket.js';

/** Written out, so that a new operation fails here until someone has decided what it needs. */
const NEEDS = {
  read: 'listDisplays getDisplay getImage preview listIcons listScreens getScreen listGlyphs getGlyph listValues getValue listBuses listBridges getDiagnostics',
  write:
    'text clear line write settings repaint screen deleteScreen rotate notify glyph deleteGlyph value deleteValue webhook prompt',
  keys: 'prompt getPrompt cancelPrompt key',
  admin: 'getDevice command scan',
};
/** Fastify prints the console's `/assets/*` as `/*`. */
const OPEN_ROUTES = /^\/(healthz|readyz|openapi\.json|asyncapi\.json|docs|\*|)$/;

const secret = (name) => `secret-of-${name}`.padEnd(16, '.');
const as = (name) => ({ authorization: `Bearer ${secret(name)}` });
const needs = (name) => SCOPES.filter((scope) => NEEDS[scope].split(' ').includes(name));
const urlOf = (path) =>
  path
    .replace('{id}', 'hall')
    .replace('{bus}', 'virtual-hall')
    .replace(/\{\w+\}/, '1');

function start() {
  const virtual = { driver: 'bv4618', bus: 'virtual', size: '16x2' };
  const token = (name, scopes, displays = undefined) => ({ name, token: secret(name), scopes, displays });
  const tokens = [
    ...SCOPES.map((scope) =>
      token(
        `no-${scope}`,
        SCOPES.filter((other) => other !== scope),
      ),
    ),
    token('shed-only', SCOPES, ['shed']),
    token('all', SCOPES),
  ];
  return testDaemon({ displays: { hall: virtual, shed: virtual }, auth: { tokens } });
}

describe('with tokens', () => {
  test.each(operations.map((operation) => [operation.name, operation]))(
    '%s',
    async (name, { methods, path }) => {
      const t = await start();
      expect(needs(name).length === 0).toBe(name === 'getToken');
      const listsDisplays = ['listDisplays', 'listBuses', 'listBridges', 'getToken'].includes(name);
      const refused = [...needs(name).map((scope) => `no-${scope}`), ...(listsDisplays ? [] : ['shed-only'])];
      for (const token of [...SCOPES.map((scope) => `no-${scope}`), 'shed-only']) {
        const socket = await openSocket(t.daemon.url, '', { headers: as(token) });
        const message = { op: name, display: 'hall', ...(name === 'scan' && { bus: 'virtual-hall' }) };
        const codes = [(await t.clock.run(socket.ask(message))).error?.code];
        for (const method of methods)
          codes.push((await t.answer(t.request(method, urlOf(path), undefined, as(token)))).body.code);
        expect(
          codes.map((code) => code === 'forbidden'),
          token,
        ).toEqual(codes.map(() => refused.includes(token)));
      }
    },
  );

  test('every route but the public ones needs a token', async () => {
    const t = await start();
    const stack = [];
    const routes = t.daemon.app
      .printRoutes({ commonPrefix: false })
      .split('\n')
      .flatMap((line) => {
        const [, indent, part, methods = ''] = /^(.*?)── (\S+)(?: \((.*)\))?/.exec(line) ?? [];
        if (!part) return [];
        stack.splice((indent.length - 1) / 4, Infinity, part);
        return methods
          .split(', ')
          .filter(Boolean)
          .map((method) => [method, stack.join('')]);
      });
    const guarded = routes.filter(([, path]) => !OPEN_ROUTES.test(path));
    expect(guarded.length).toBeGreaterThan(operations.length);
    for (const [method, path] of guarded) {
      for (const headers of [{}, as('nobody')]) {
        const response = await t.daemon.app.inject({
          method,
          url: path.replace(/:\w+/g, 'hall').replace('*', '/more'),
          headers,
        });
        expect([response.statusCode, response.headers['www-authenticate']], `${method} ${path}`).toEqual([
          401,
          'Bearer',
        ]);
      }
    }
  });

  test('a token with a display list learns nothing of the others', async () => {
    const t = await start();
    const socket = await openSocket(t.daemon.url, '?since=0', { headers: as('shed-only') });
    await t.write('PUT', '~/text', 'Hi', as('all'));
    await t.press(['1']);
    const answers = ['/v1/displays', '/v1/buses', '/metrics'].map((path) =>
      t.request('GET', path, undefined, as('shed-only')),
    );
    await socket.received('key');
    expect(JSON.stringify([await Promise.all(answers), socket.messages])).not.toContain('hall');
    await expect(openSocket(t.daemon.url, '?displays=hall', { headers: as('shed-only') })).rejects.toThrow(
      '403',
    );
  });

  test('keys need the keys scope, live and replayed, and frames need read', async () => {
    const t = await start();
    await t.press(['1']);
    const open = (token, query = '?since=0') => openSocket(t.daemon.url, query, { headers: as(token) });
    const [noKeys, noRead] = [await open('no-keys'), await open('no-read')];
    await t.press(['2']);
    await t.write('PUT', '~/text', 'Hi', as('all'));
    const counts = async (client) => [
      (await client.received('key')).length,
      (await client.received('frame')).length,
    ];
    expect([await counts(noKeys), await counts(noRead), noRead.hello.displays]).toEqual([[0, 1], [2, 0], []]);
    await expect(open('no-keys', '?types=key')).rejects.toThrow('403');
  });

  test('a browser can authenticate the WebSocket, and no token is logged or sent back', async () => {
    const t = await start();
    const protocols = ['lcdhub', `bearer.${Buffer.from(secret('all')).toString('base64url')}`];
    expect((await openSocket(t.daemon.url, '', {}, protocols)).socket.protocol).toBe('lcdhub');
    expect((await openSocket(t.daemon.url, `?token=${secret('all')}`)).hello.displays).toHaveLength(2);
    await expect(openSocket(t.daemon.url, `?token=${secret('wrong')}`)).rejects.toThrow('401');
    const answers = await Promise.all(
      ['/v1/displays', '/nowhere', '/%zz'].map((path) => t.request('GET', `${path}?token=${secret('all')}`)),
    );
    expect(answers.map(({ status }) => status)).toEqual([401, 404, 400]);
    expect(JSON.stringify([t.logs, answers])).not.toContain('secret-of');
  });
});

test('a short token works, with a warning that does not repeat it', async () => {
  const t = await testDaemon({ auth: { tokens: [{ name: 'door', token: 'horse', scopes: ['read'] }] } });
  expect((await t.request('GET', '~', undefined, { authorization: 'Bearer horse' })).status).toBe(200);
  expect(t.logs.filter(({ level }) => level === 40)).toMatchObject([
    { msg: expect.stringMatching(/door is short/) },
  ]);
  expect(JSON.stringify(t.logs)).not.toContain('horse');
});

describe('without tokens', () => {
  const server = {
    allowedOrigins: ['https://home.example'],
    allowedHosts: ['lcd.example'],
    trustProxy: ['127.0.0.1'],
  };

  test.each([
    [{}, 202],
    [{ host: 'localhost:8420', origin: 'http://localhost:8420' }, 202],
    [{ host: '[::1]:8420' }, 202],
    [{ host: 'LCD.example.' }, 202],
    [{ origin: 'https://home.example' }, 202],
    [{ 'x-forwarded-host': 'lcd.example', origin: 'https://lcd.example' }, 202],
    [{ host: 'localhost:8420', origin: 'http://localhost:3000' }, 403],
    [{ origin: 'https://other.example' }, 403],
    [{ origin: 'null' }, 403],
    [{ host: 'rebound.example:8420', origin: 'http://rebound.example:8420' }, 403],
    [{ host: 'localhost.other.example' }, 403],
    [{ 'x-forwarded-host': 'other.example' }, 403],
    [{ host: 'rebound.example', 'x-forwarded-host': 'localhost' }, 403],
  ])('a write with %j is a %i', async (headers, status) => {
    const t = await testDaemon({ server });
    expect((await t.request('POST', '~/text', 'Hi', headers)).status).toBe(status);
    expect((await t.call('GET', '~')).lines[0].trim()).toBe(status === 202 ? 'Hi' : '');
  });

  test('a page on another origin cannot listen', async () => {
    const t = await testDaemon({ server });
    await expect(openSocket(t.daemon.url, '', { origin: 'https://other.example' })).rejects.toThrow('403');
    expect((await openSocket(t.daemon.url, '', { origin: t.daemon.url })).hello.type).toBe('hello');
  });

  test('only a listed origin passes a preflight', async () => {
    const t = await testDaemon({ server });
    const preflight = async (origin) => {
      const { status, headers } = await t.request('OPTIONS', '~/text', undefined, { origin });
      return [status, headers['access-control-allow-origin']];
    };
    expect(await preflight('https://home.example')).toEqual([204, 'https://home.example']);
    expect(await preflight('https://other.example')).toEqual([403, undefined]);
  });
});
