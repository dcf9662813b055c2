import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, it, onTestFinished } from 'vitest';
import { operations } from '../../server/api/operations/index.js';
import { ROUTES } from '../../server/client/api.js';
import { LcdhubClient, LcdhubError } from '../../server/client/index.js';
import { testDaemon } from '../support/daemon.js';
import { rows } from '../support/glass.js';

async function serve(handler) {
  const server = createServer(handler);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return `127.0.0.1:${server.address().port}`;
}

it('has the route of every operation', () => {
  expect(ROUTES).toMatchObject(
    Object.fromEntries(
      operations.map(({ name, methods, path, bodyField }) => [
        name,
        [methods[0], path, bodyField].filter(Boolean),
      ]),
    ),
  );
});

it('puts fields in the path, the query and the body', async () => {
  const { daemon, clock, glass } = await testDaemon();
  const client = new LcdhubClient({ url: `${daemon.url}/` });
  await client.text('demo', ['One', 'Two']);
  await clock.run(client.line('demo', 0, '21.5°C', { align: 'right', wait: true }), Infinity);
  expect(glass()).toEqual(rows('20x4', '21.5°C'.padStart(20), 'Two'));

  const { name } = await client.notify('demo', 'Door');
  expect(await client.call('getScreen', { display: 'demo', name })).toMatchObject({ kind: 'notification' });
  await client.call('deleteScreen', { display: 'demo', name });
  await client.clear('demo');
  expect((await client.displays())[0].lines).toEqual(rows('20x4'));
  expect(await client.call('getImage', { display: 'demo' })).toMatch(/^<svg/);
  expect(await client.call('metrics')).toContain('# HELP');
});

it("rejects with the daemon's problem", async () => {
  const client = new LcdhubClient({ url: (await testDaemon()).daemon.url });
  const error = await client.text('demo', 'x', { algn: 'left' }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(LcdhubError);
  expect(error).toMatchObject({
    code: 'invalid-request',
    status: 400,
    problem: { errors: [{ field: 'algn' }] },
  });
  await expect(client.ask('demo', { type: 'menu' })).rejects.toMatchObject({
    code: 'invalid-request',
    status: 400,
  });
  await expect(client.call('deleteScreen', { display: 'demo', name: '..' })).rejects.toThrow('valid name');
});

it('answers a prompt, and cancels one that is aborted', async () => {
  const { daemon, events, press } = await testDaemon();
  const client = new LcdhubClient({ url: daemon.url });
  const prompts = () =>
    events.filter(({ type }) => type === 'prompt').map(({ state, outcome }) => outcome ?? state);
  const answer = client.ask('demo', { type: 'number' });
  await expect.poll(prompts).toEqual(['active']);
  await press('42#');
  expect(await answer).toMatchObject({ outcome: 'answered', value: 42, id: events.findLast((e) => e.id).id });

  const stop = new AbortController();
  const abandoned = client.ask('demo', { type: 'number' }, { signal: stop.signal });
  await expect.poll(prompts).toHaveLength(3);
  stop.abort(new Error('enough'));
  await expect(abandoned).rejects.toThrow('enough');
  await expect.poll(prompts).toContain('cancelled');
});

it("keeps a path prefix, and tells another server's answer from the daemon's", async () => {
  const seen = [];
  const host = await serve((request, response) => {
    seen.push(`${request.url} ${request.headers.authorization}`);
    response.writeHead(200, { 'content-type': 'text/html' }).end('<p>Hello');
  });
  const client = new LcdhubClient({ url: `${host}/lcd/`, token: 'secret\n' });
  await expect(client.displays()).rejects.toMatchObject({ code: 'bad-response', status: 200 });
  await expect(client.events().next()).rejects.toMatchObject({ code: 'bad-response' });
  expect([seen[0], seen.at(-1)]).toEqual(['/lcd/v1/displays Bearer secret', '/lcd/v1/events Bearer secret']);
});

it('gives up on a daemon that has hung', async () => {
  const client = new LcdhubClient({ url: await serve(() => undefined), timeoutMs: 1 });
  await expect(client.displays()).rejects.toMatchObject({
    code: 'unreachable',
    detail: expect.stringContaining('timed out'),
  });
});
