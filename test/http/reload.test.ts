import { describe, expect, test } from 'vitest';
import { openClient, screen } from '../lcdproc/rig.js';
import { controller, embeddedBroker, eventually, listenOnLoopback } from '../mqtt/rig.js';
import { onBus, testDaemon } from '../support/daemon.js';
import { rows } from '../support/glass.js';
import { openSocket } from '../support/socket.js';

const displays = { lcd: onBus('bv4218', '16x2') };
const auth = { tokens: [{ name: 'a', token: 'a'.repeat(16), scopes: ['read'] }] };
const errorsOf = (t) => t.logs.filter(({ level }) => level >= 50).map(({ msg }) => msg);
const lcdprocPort = (t) => t.logs.findLast((line) => line.lcdprocPort).lcdprocPort;

describe('a reload without tokens', () => {
  test.each([
    ['that deletes auth', { displays }],
    ['that empties the list', { displays, auth: { tokens: [] } }],
    ['of an empty file', {}],
  ])('%s is refused', async (_, document) => {
    const t = await testDaemon({ displays, auth });
    await t.reload(document);
    expect((await t.request('GET', '~')).status).toBe(401);
    expect(errorsOf(t)).toEqual([expect.stringContaining('auth: none')]);
    expect(JSON.stringify(t.logs)).not.toContain('is reloaded');
  });

  test('lets everyone in if it says auth: none', async () => {
    const t = await testDaemon({ displays, auth });
    await t.reload({ displays, auth: 'none' });
    expect((await t.request('GET', '~')).status).toBe(200);
  });
});

describe('a reload shuts out', () => {
  test('a web origin that is no longer listed, on open sockets too', async () => {
    const headers = { origin: 'https://home.example.com' };
    const t = await testDaemon({ displays, server: { allowedOrigins: [headers.origin] } });
    const socket = await openSocket(t.daemon.url, '', { headers });
    await t.reload({ displays });
    expect([(await t.request('GET', '~', undefined, headers)).status, await socket.closed]).toEqual([
      403, 1008,
    ]);
  });

  test('the addresses that a narrower server.host leaves out', async () => {
    const t = await testDaemon({ displays, auth, server: { host: '0.0.0.0' } });
    const other = t.daemon.url.replace('127.0.0.1', '127.0.0.2');
    const statuses = () =>
      Promise.all([t.daemon.url, other].map(async (url) => (await fetch(`${url}/healthz`)).status));
    expect(await statuses()).toEqual([200, 200]);
    await t.reload({ displays, auth: 'none' });
    expect(await statuses()).toEqual([200, 403]);
  });
});

describe('the LCDproc port', () => {
  test('opens with a reload, and closes with one, taking its screens along', async () => {
    const t = await testDaemon({ displays });
    await t.reload({ displays, lcdproc: { port: 0 } });
    const client = await openClient(lcdprocPort(t));
    await client.send('hello', ...screen('Hello'));
    await t.clock.advance(500);
    expect(t.glass()).toEqual(rows('16x2', 'Hello'));

    await t.reload({ displays });
    await client.closed;
    await t.clock.advance(500);
    expect(t.glass()).toEqual(rows('16x2'));
    await expect(openClient(lcdprocPort(t))).rejects.toThrow(/ECONNREFUSED/);
  });

  test('that is taken is an error in the log, and the rest of the reload goes through', async () => {
    const { port } = await listenOnLoopback(() => undefined);
    const t = await testDaemon({ displays, lcdproc: { port: 0 } });
    const old = lcdprocPort(t);
    await t.reload({ displays, auth, lcdproc: { port } });
    expect(errorsOf(t)).toEqual([expect.stringContaining('the port is in use')]);
    expect((await t.request('GET', '~')).status).toBe(401);
    await expect(openClient(old)).rejects.toThrow(/ECONNREFUSED/);
  });
});

test('the MQTT bridge starts, changes and stops with reloads', async () => {
  const broker = await embeddedBroker();
  const home = await controller(broker);
  await home.send('lcdhub/porch/lcd/text', 'Retained', { retain: true });
  const mqtt = { url: broker.url, node: 'porch' };
  const connections = (count) =>
    eventually(
      () => home.texts('lcdhub/porch/availability').filter((text) => text === 'online').length === count,
    );
  const keys = () =>
    home
      .json('lcdhub/porch/lcd/key')
      .filter(({ action }) => action === 'press')
      .map(({ key }) => key);
  const t = await testDaemon({ displays });

  await t.reload({ displays, mqtt });
  await connections(1);
  await home.sync();
  await t.press(['1']);
  expect(t.glass()).toEqual(rows('16x2', 'Retained'));
  await t.write('PUT', '~/text', 'Newer');

  await t.reload({ displays, mqtt: { ...mqtt, keys: false } });
  await connections(2);
  await t.press(['2']);
  await home.sync();
  expect(keys()).toEqual(['1']);

  await t.reload({ displays });
  await eventually(() => home.last('lcdhub/porch/availability') === 'offline');
  await home.send('lcdhub/porch/lcd/text', 'Too late');
  await t.clock.advance(500);
  expect(t.glass()).toEqual(rows('16x2', 'Newer'));
});

test("a prompt is refused while a reload waits for another display's slow command", async () => {
  const both = (maxFps) => ({
    displays: { lcd: { ...displays.lcd, maxFps }, slow: onBus('bv4618', '16x2', { maxFps }) },
  });
  const t = await testDaemon(both(30));
  void t.request('POST', '/v1/displays/slow/device/delay', { durationMs: 8000 });
  await t.clock.until(() => t.hub.displays.get('slow').panel.queueDepth > 0, 1000, 6);
  await t.clock.advance(100);
  const reloaded = t.daemon.reload({
    ...t.config,
    displays: t.config.displays.map((one) => ({ ...one, maxFps: 5 })),
  });
  await t.clock.advance(1000);
  expect((await t.request('POST', '~/prompts', { type: 'confirm' })).status).toBe(503);
  await t.clock.run(reloaded);
});
