import { once } from 'node:events';
import { connect } from 'node:net';
import { expect, onTestFinished, test, vi } from 'vitest';
import { LIMITS } from '../../server/api/limits.js';
import { testDaemon } from '../support/daemon.js';
import { openSocket } from '../support/socket.js';

/** Everything that the daemon says on a raw connection, until it closes it. */
async function exchange(t, text) {
  const socket = connect(Number(new URL(t.daemon.url).port), '127.0.0.1');
  let answer = '';
  socket.on('data', (data) => (answer += data)).on('error', () => undefined);
  socket.write(text);
  await new Promise((resolve) => socket.on('close', resolve));
  return answer;
}

test('a body or message over 64 KiB is refused, and one of that size is taken', async () => {
  const t = await testDaemon();
  expect((await t.request('PUT', '~/text', 'x'.repeat(65_536))).status).toBe(202);
  expect((await t.request('PUT', '~/text', 'x'.repeat(65_537))).body).toMatchObject({
    status: 413,
    code: 'body-too-large',
  });
  const client = await openSocket(t.daemon.url);
  client.socket.send('x'.repeat(65_537));
  expect(await client.closed).toBe(1009);
});

test('REST and the WebSocket share one rate limit', async () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => vi.useRealTimers());
  const t = await testDaemon({ server: { rateLimit: 3 } });
  const client = await openSocket(t.daemon.url);
  const send = () => client.ask({ op: 'text', display: 'demo', text: 'Hi' });
  expect([(await t.request('GET', '~')).status, (await send()).ok]).toEqual([200, true]);
  expect((await send()).error.code).toBe('rate-limited');
  expect(await t.request('GET', '~')).toMatchObject({ status: 429, headers: { 'retry-after': '1' } });
  expect((await t.request('GET', '/assets/swagger-ui/swagger-ui.css')).status).toBe(200);
  vi.advanceTimersByTime(1000);
  expect((await t.request('GET', '~')).status).toBe(200);
});

test.each([
  ['screens', (n) => ['PUT', `~/screens/s${n}`, { widgets: [] }]],
  ['glyphs', (n) => ['PUT', `~/glyphs/g${n}`, { rows: Array(8).fill(0) }]],
  ['notifications', () => ['POST', '~/notifications', 'Hi']],
  ['prompts', () => ['POST', '~/prompts', { type: 'confirm' }]],
])('%s are limited', async (things, make) => {
  const t = await testDaemon();
  for (let n = 0; n < LIMITS[things]; n++) expect((await t.request(...make(n))).status).toBe(202);
  const refusal = await t.request(...make(999));
  expect(refusal).toMatchObject({
    status: 429,
    headers: { 'retry-after': '1' },
    body: { code: 'limit-reached' },
  });
  if (make(0)[0] === 'PUT') expect((await t.request(...make(0))).status).toBe(202);
});

test("a screen's widgets and text are limited", async () => {
  const t = await testDaemon();
  const put = async (count, text) =>
    (await t.request('PUT', '~/screens/a', { widgets: Array(count).fill({ type: 'text', text }) })).status;
  expect([
    await put(64, 'a'),
    await put(65, 'a'),
    await put(4, 'a'.repeat(2048)),
    await put(5, 'a'.repeat(2048)),
  ]).toEqual([202, 413, 202, 413]);
});

test('a socket can have only so many unanswered operations', async () => {
  const t = await testDaemon();
  const client = await openSocket(t.daemon.url);
  const send = () => client.ask({ op: 'text', display: 'demo', text: 'Hi', wait: true });
  const waiting = Array.from({ length: LIMITS.waitingOperations }, send);
  expect((await send()).error.code).toBe('limit-reached');
  await t.clock.advance(500);
  expect((await Promise.all(waiting)).filter(({ ok }) => !ok)).toEqual([]);
});

test('connections beyond the limit get a 429', async () => {
  const t = await testDaemon({ server: { maxConnections: 2 } });
  const [first] = [await openSocket(t.daemon.url), await openSocket(t.daemon.url)];
  expect(await exchange(t, 'GET /healthz HTTP/1.1\r\nHost: localhost\r\n\r\n')).toMatch(
    /^HTTP\/1.1 429.*retry-after: 1.*maxConnections/is,
  );
  await expect(openSocket(t.daemon.url)).rejects.toThrow('429');
  const [served] = t.daemon.app.websocketServer.clients;
  first.socket.close();
  await once(served, 'close');
  await vi.waitFor(async () => expect((await fetch(`${t.daemon.url}/healthz`)).status).toBe(200), 10_000);
});

test.each([
  ['headers that never end', 'PUT /v1/displays/demo/text HTTP/1.1\r\nHost: localhost\r\n', 408],
  [
    'a body that never ends',
    'PUT /v1/displays/demo/text HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9\r\n\r\nHi',
    408,
  ],
  ['a huge header', `GET / HTTP/1.1\r\nX: ${'x'.repeat(20_000)}\r\n\r\n`, 431],
  ['something that is not HTTP', 'hello\n', 400],
])('%s is answered and cut off', async (_, text, status) => {
  const t = await testDaemon({ server: { requestTimeoutMs: status === 408 ? 20 : 10_000 } });
  expect(await exchange(t, text)).toMatch(new RegExp(`^HTTP/1.1 ${status}.*problem\\+json`, 's'));
});
