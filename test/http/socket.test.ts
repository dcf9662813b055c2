import { once } from 'node:events';
import { expect, test } from 'vitest';
import { LIMITS } from '../../server/api/limits.js';
import { onBus, testDaemon } from '../support/daemon.js';
import { rows } from '../support/glass.js';
import { openSocket } from '../support/socket.js';

const start = () =>
  testDaemon({ displays: { hall: onBus('bv4618', '16x2'), shed: onBus('pcf8574', '16x2') } });
const names = (messages) => messages.map(({ key }) => key).join('');
const publishKey = (t, key = '1') =>
  t.hub.events.publish({ type: 'key', display: 'hall', key, code: 1, action: 'press' });

test('a snapshot comes first, then keys, frames and status in order', async () => {
  const t = await start();
  const client = await openSocket(t.daemon.url);
  expect(client.messages).toMatchObject([{ type: 'hello', displays: [{ id: 'hall' }, { id: 'shed' }] }]);
  await t.press(['5']);
  await t.write('PUT', '~/text', 'Hi');
  t.bench.unplug('hall');
  await t.clock.advance(2000);
  await client.received('status');
  const { seq } = client.hello;
  expect(client.messages.slice(1, -1)).toMatchObject([
    {
      type: 'key',
      seq: seq + 1,
      display: 'hall',
      key: '5',
      code: 221,
      action: 'press',
      time: expect.stringMatching(/^2026.*Z$/),
    },
    { type: 'frame', seq: seq + 2, revision: 1, lines: rows('16x2', 'Hi') },
    { type: 'status', seq: seq + 3, status: 'offline', error: { code: 'no-answer' } },
  ]);
});

test('displays and types filter, and a mistake in them is refused', async () => {
  const t = await start();
  const client = await openSocket(t.daemon.url, '?displays=shed&types=frame');
  await t.press(['5']);
  for (const id of ['hall', 'shed']) await t.write('PUT', `/v1/displays/${id}/text`, id);
  expect((await client.received('frame')).map(({ display }) => display)).toEqual(['shed']);
  expect([client.hello.displays.length, await client.received('key')]).toEqual([1, []]);
  await expect(openSocket(t.daemon.url, '?displays=attic')).rejects.toThrow('404');
  for (const query of ['?types=keys', '?since=-1', '?display=hall']) {
    await expect(openSocket(t.daemon.url, query)).rejects.toThrow('400');
  }
});

test('resuming replays the missed keys once, however many frames came between', async () => {
  const t = await start();
  await t.press(['1']);
  const { boot, seq } = (await openSocket(t.daemon.url)).hello;
  await t.press(['2', '3']);
  for (let n = 0; n < 3000; n++) t.hub.events.publish({ type: 'frame', display: 'hall' });
  const client = await openSocket(t.daemon.url, `?since=${seq}&boot=${boot}`);
  await t.press(['4']);
  expect([names(await client.received('key')), await client.received('gap')]).toEqual(['234', []]);
});

test('a gap is announced after a restart, or when the keys are no longer held', async () => {
  const t = await start();
  expect(await (await openSocket(t.daemon.url, '?since=1&boot=earlier')).received('gap')).toHaveLength(1);
  for (let n = 0; n <= LIMITS.keyHistory; n++) publishKey(t);
  const client = await openSocket(t.daemon.url, '?since=0');
  expect([(await client.received('key')).length, client.messages[1]]).toEqual([
    LIMITS.keyHistory,
    { type: 'gap' },
  ]);
});

test("operations have REST's bodies and errors, and take effect in order", async () => {
  const t = await start();
  const client = await openSocket(t.daemon.url);
  const results = await Promise.all(
    ['a', 'b', 'Hi'].map((text) => client.ask({ op: 'text', display: 'hall', text })),
  );
  expect(results[2]).toEqual({
    type: 'result',
    id: 3,
    ok: true,
    revision: 3,
    status: 'online',
    visible: true,
    warnings: [],
  });
  await t.clock.advance(200);
  expect(t.glass()).toEqual(rows('16x2', 'Hi'));

  const { body } = await t.request('PUT', '~/text', { txt: 'a' });
  expect(await client.ask({ op: 'text', display: 'hall', txt: 'a' })).toMatchObject({
    ok: false,
    error: body,
  });
  expect((await client.ask({ op: 'text', text: 'a' })).error.detail).toMatch(/display is missing/);
  expect((await client.ask({ op: 'toString' })).error.code).toBe('not-found');
  expect(await client.ask({ op: 'getDisplay', display: 'hall' })).toMatchObject({
    id: 7,
    resultId: 'hall',
    cols: 16,
  });
  client.socket.send('Hello');
  expect((await client.find(({ error }) => error?.code === 'invalid-body')).ok).toBe(false);
});

test('a socket that misses a ping is ended, and one that answers stays', async () => {
  const t = await testDaemon({ displays: { lcd: onBus('st7032', '8x2') } });
  const [alive, dead] = [
    await openSocket(t.daemon.url),
    await openSocket(t.daemon.url, '', { autoPong: false }),
  ];
  const pinged = once(alive.socket, 'ping');
  await t.clock.advance(30_000);
  await pinged;
  await alive.ask({ op: 'ping' });
  await t.clock.advance(30_000);
  expect([await dead.closed, (await alive.ask({ op: 'ping' })).ok]).toEqual([1006, true]);
  expect(await t.call('GET', '/metrics')).toContain('lcdhub_websocket_clients 1');
});

test('for a reader that stalls, frames collapse and keys do not', async () => {
  const t = await start();
  const stalled = await openSocket(t.daemon.url);
  stalled.socket.pause();
  const lines = ['x'.repeat(1000)];
  for (let revision = 1; revision <= 30_000; revision++) {
    t.hub.events.publish({ type: 'frame', display: 'hall', revision, lines });
    if (revision % 3000 === 0) publishKey(t, String(revision / 3000 - 1));
  }
  const [unsent] = [...t.daemon.app.websocketServer.clients].map(({ bufferedAmount }) => bufferedAmount);
  expect(unsent).toBeLessThan(2 * LIMITS.collapseBytes);

  stalled.socket.resume();
  const frames = await stalled.received('frame');
  expect([frames.at(-1).revision, frames.length < 30_000]).toEqual([30_000, true]);
  expect(names(await stalled.received('key'))).toBe('0123456789');
  const order = stalled.messages.flatMap(({ seq }) => seq ?? []);
  expect(order).toEqual(order.toSorted((a, b) => a - b));
});

test('a reader that never reads is closed with a code, and holds nobody up', async () => {
  const t = await start();
  const [stalled, other] = [await openSocket(t.daemon.url), await openSocket(t.daemon.url, '?types=frame')];
  stalled.socket.pause();
  for (let n = 0; n < 20_000; n++) publishKey(t, 'x'.repeat(1000));
  const unsent = [...t.daemon.app.websocketServer.clients].map(({ bufferedAmount }) => bufferedAmount);
  expect(Math.max(...unsent)).toBeLessThan(LIMITS.unsentBytes + 2000);
  await t.write('PUT', '~/text', 'Hi');
  expect(await other.received('frame')).toHaveLength(1);
  stalled.socket.resume();
  expect(await stalled.closed).toBe(1013);
});

test('more presses than a virtual keypad buffers all arrive, in order', async () => {
  const t = await testDaemon();
  const keys = [...'0123456789'.repeat(4)];
  await t.answer(Promise.all(keys.map((key) => t.request('POST', '~/keys?wait=true', { key }))));
  expect(names(t.events.filter(({ type }) => type === 'key'))).toBe(keys.join(''));
  expect((await t.request('POST', '~/keys', { key: 'Z' })).body.detail).toMatch(/no key "Z"/);
});

test('stopping closes sockets with 1001', async () => {
  const t = await start();
  const client = await openSocket(t.daemon.url);
  await t.stop();
  expect(await client.closed).toBe(1001);
});
