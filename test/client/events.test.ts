import { afterEach, beforeEach, expect, it, onTestFinished, vi } from 'vitest';
import { LcdhubClient } from '../../server/client/index.js';
import { testDaemon } from '../support/daemon.js';
import { relay } from './rig.js';

const TOKEN = 'odd>>>???token~~~-for-base64';
const tokens = [{ name: 'me', token: TOKEN, scopes: ['read', 'keys'] }];

beforeEach(
  () => void vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval'] }),
);
afterEach(() => void vi.useRealTimers());

async function listen(document = {}, options = { types: ['key'] }) {
  const hub = await testDaemon(document);
  const link = await relay(hub.daemon.url);
  const stop = new AbortController();
  onTestFinished(() => stop.abort());
  const stream = new LcdhubClient({ url: link.url, token: TOKEN }).events({
    ...options,
    signal: stop.signal,
  });
  const next = async () => {
    const { value } = await stream.next();
    return value?.key ?? value?.type;
  };
  /** The next message after `disconnected`, with the pause skipped. */
  const retry = async (ms = 250) => {
    const message = next();
    await vi.advanceTimersByTimeAsync(ms);
    return message;
  };
  return { hub, link, stop, stream, next, retry };
}

it('resumes after a cut with every key once', async () => {
  const { hub, link, next, retry } = await listen({ auth: { tokens } });
  await hub.press('9');
  expect(await next()).toBe('hello');
  await hub.press('1');
  expect(await next()).toBe('1');
  link.cut();
  await hub.press('23');
  expect([await next(), await retry(), await next(), await next()]).toEqual([
    'disconnected',
    'hello',
    '2',
    '3',
  ]);
  await hub.press('4');
  expect(await next()).toBe('4');
});

it('loses no key to a cut between the hello and the replay', async () => {
  const { hub, link, next, retry } = await listen();
  await next();
  link.cut();
  await hub.press('12');
  expect(await next()).toBe('disconnected');

  let stalled = false;
  link.filter = (bytes) => {
    const at = stalled ? 0 : bytes.indexOf('{"type":"key"');
    stalled = at >= 0;
    return stalled ? bytes.subarray(0, at) : bytes;
  };
  expect(await retry()).toBe('hello');
  link.cut();
  link.filter = (bytes) => bytes;
  expect([await next(), await retry(), await next(), await next()]).toEqual([
    'disconnected',
    'hello',
    '1',
    '2',
  ]);
});

it('tells of a restart, and gets the keys pressed since', async () => {
  const { link, next, retry } = await listen();
  await next();
  const reborn = await testDaemon();
  await reborn.press('7');
  link.to = reborn.daemon.url;
  link.cut();
  expect([await next(), await retry(), await next(), await next()]).toEqual([
    'disconnected',
    'hello',
    'gap',
    '7',
  ]);
});

it('notices a connection that has gone silent', async () => {
  const { link, next, stream } = await listen();
  await next();
  link.filter = () => '';
  const message = stream.next();
  await vi.advanceTimersByTimeAsync(20_000);
  expect((await message).value.error).toMatchObject({
    code: 'unreachable',
    detail: expect.stringContaining('silent'),
  });
});

it('waits longer after each failure', async () => {
  const { link, next, retry } = await listen();
  await next();
  link.filter = () => 'not HTTP\r\n\r\n';
  link.cut();
  expect([await next(), await retry(250), await retry(500), await retry(1000)]).toEqual(
    Array(4).fill('disconnected'),
  );

  const opened = vi.spyOn(globalThis, 'setInterval');
  const message = next();
  await vi.advanceTimersByTimeAsync(999);
  expect(opened).not.toHaveBeenCalled();
  link.filter = (bytes) => bytes;
  await vi.advanceTimersByTimeAsync(1001);
  expect(await message).toBe('hello');
  expect(opened).toHaveBeenCalled();
  opened.mockRestore();
});

it('ends with an error once its token is revoked', async () => {
  const { hub, next, retry } = await listen({ auth: { tokens } });
  await next();
  await hub.reload({ auth: { tokens: [{ ...tokens[0], token: 'another-token-altogether' }] } });
  expect(await next()).toBe('disconnected');
  await expect(retry()).rejects.toMatchObject({ code: 'unauthorized', status: 401 });
});

it.each([
  [{ displays: ['nope'] }, 'not-found'],
  [{ types: ['keys'] }, 'invalid-request'],
])('does not retry %j', async (options, code) => {
  const { next } = await listen({}, options);
  await expect(next()).rejects.toMatchObject({ code });
});

it('ends on its signal while it waits, and leaves no timer', async () => {
  const { next, stop } = await listen();
  const timers = vi.getTimerCount();
  await next();
  const message = next();
  stop.abort();
  expect(await message).toBeUndefined();
  await vi.waitFor(() => expect(vi.getTimerCount()).toBeLessThanOrEqual(timers));
});
