import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { resolveConfig } from '../../config/load.js';
import { eventually } from '../mqtt/rig.js';
import { onBus, scratchDir } from '../support/daemon.js';
import { panel, webServer } from './rig.js';

const screens = { s: { template: '{{ v.a }}' } };

test('a file is read again and again', async () => {
  const file = join(scratchDir(), 'temperature');
  writeFileSync(file, '21500\n');
  const template = '{{ v | divided_by: 1000.0 }}°C';
  const { rows, settled, shows, clock } = await panel({
    values: { v: { file, everyMs: 5000 } },
    screens: { s: { template } },
  });
  await settled(shows('21.5'));
  writeFileSync(file, '22000\n');
  await clock.advance(5000);
  await settled(shows('22°'));
  expect(rows()[0]).toBe('22°C');
});

test.each([
  ['is down', (_call, response) => void response.destroy(), /connection lost/],
  ['refuses', (_call, response) => void response.writeHead(401).end(), /HTTP 401/],
  [
    'redirects',
    (_call, response) => void response.writeHead(302, { location: '/elsewhere' }).end(),
    /redirects/,
  ],
  ['is huge', () => 'x'.repeat(300_000), /over 256 KiB/],
  ['is not JSON', () => '<html>', /not JSON/],
])('a source that %s gives -- and an error, without its secrets', async (_name, respond, cause) => {
  const server = await webServer(respond);
  const v = {
    url: `${server.url.replace('//', '//me:SECRET@')}/?key=SECRET`,
    headers: { 'X-Key': 'SECRET' },
  };
  const { rows, settled, value, logs, call } = await panel({ values: { v }, screens });
  await settled(async () => (await value('v')).lastError);
  expect([rows()[0], (await value('v')).lastError]).toEqual(['--', expect.stringMatching(cause)]);
  expect(server.calls).toMatchObject([
    { url: '/?key=SECRET', headers: { 'x-key': 'SECRET', authorization: `Basic ${btoa('me:SECRET')}` } },
  ]);
  expect(JSON.stringify([logs, await call('GET', '~/values'), await call('GET', '~')])).not.toContain(
    'SECRET',
  );
});

test('a slow source is given up, holds nothing up, and is tried again', async () => {
  const server = await webServer(() => (server.calls.length > 1 ? { a: 'back' } : undefined));
  const { rows, write, clock, settled, shows, value } = await panel({
    values: { v: { url: server.url } },
    screens,
  });
  await eventually(() => server.calls.length === 1);
  await write('POST', '~/notifications?ttlMs=1000', 'Meanwhile');
  expect(rows()[0]).toBe('Meanwhile');
  await clock.advance(5000);
  await settled(async () => /no answer in time/.test((await value('v')).lastError));
  await clock.advance(5000);
  await settled(shows('back'));
  expect(await value('v')).not.toHaveProperty('lastError');
});

test('no request can replace a value that the config fetches', async () => {
  const { request, settled, value } = await panel({ values: { v: { file: scratchDir() } } });
  expect((await request('PUT', '~/values/v', '1')).status).toBe(403);
  await settled(async () => /not a plain file/.test((await value('v')).lastError));
});

test.each([
  [{ v: { url: 'ftp://SECRET' } }, /values\.v\.url: is not a URL/],
  [{ v: { url: 'http://a', headers: { a: 'SECRET\n' } } }, /headers\.a: is not a header/],
  [{ v: { url: 'http://a', file: 'b' } }, /needs only one of url, file and topic/],
  [{ v: { topic: 'a' } }, /needs a broker/],
  [{ system: { file: 'a' } }, /built in/],
  [{ 'a b': { file: 'a' } }, /name cannot be used/],
])('the config refuses %j', (values, message) => {
  const load = () => resolveConfig({ displays: { lcd: onBus('bv4618', '16x2', { values }) } });
  expect(load).toThrow(message);
  expect(load).not.toThrow(/SECRET/);
});
