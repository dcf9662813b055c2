import { expect, test } from 'vitest';
import { lcdprocDaemon, screen } from '../lcdproc/rig.js';
import { nodeOn } from '../mqtt/node.js';
import { embeddedBroker, eventually, listenOnLoopback } from '../mqtt/rig.js';
import { onBus, testDaemon } from '../support/daemon.js';

const displays = { lcd: onBus('pcf8574', '16x2') };
const statusOf = (t, headers = {}) => t.call('GET', '/v1/bridges', undefined, headers);

test('says that neither bridge is configured', async () => {
  expect(await statusOf(await testDaemon({ displays }))).toEqual({
    mqtt: { configured: false, connected: false },
    lcdproc: { configured: false, listeners: [] },
  });
});

test("lists a listener's clients, with their names as text", async () => {
  const t = await lcdprocDaemon();
  await t.client('client_set -name \x1b[2JKodi', 'client_add_key Up', ...screen('a'));
  const client = { id: 1, name: ' [2JKodi', address: '127.0.0.1', screens: 1, keys: ['Up'], menu: false };
  expect((await statusOf(t)).lcdproc).toEqual({
    configured: true,
    listeners: [{ display: 'lcd', host: '127.0.0.1', port: t.port, listening: true, clients: [client] }],
  });
});

test('says why a reload could not open a port, until the section goes', async () => {
  const { port } = await listenOnLoopback(() => undefined);
  const t = await testDaemon({ displays });
  await t.reload({ displays, lcdproc: { port } });
  expect((await statusOf(t)).lcdproc.listeners).toMatchObject([
    { port, listening: false, lastError: { message: expect.stringContaining('the port is in use') } },
  ]);
  await t.reload({ displays });
  expect((await statusOf(t)).lcdproc.configured).toBe(false);
});

test("hides the listeners of another token's displays", async () => {
  const token = 'a'.repeat(16);
  const t = await testDaemon({
    displays: { ...displays, other: { driver: 'pcf8574', bus: 'virtual', size: '16x2' } },
    lcdproc: ['lcd', 'other'].map((display) => ({ display, port: 0 })),
    auth: { tokens: [{ name: 'a', token, scopes: ['read'], displays: ['lcd'] }] },
  });
  const { listeners } = (await statusOf(t, { authorization: `Bearer ${token}` })).lcdproc;
  expect(listeners.map(({ display }) => display)).toEqual(['lcd']);
});

test('follows the broker through an outage, and keeps the error', async () => {
  const node = await nodeOn(await embeddedBroker());
  const connected = { connected: true, node: 'porch', version: '3.1.1', discovery: true };
  const broker = `mqtt://127.0.0.1:${node.cable.port}`;
  expect((await statusOf(node)).mqtt).toEqual({ configured: true, broker, ...connected });
  const lastError = { message: expect.stringContaining(broker), ageMs: expect.any(Number) };
  await node.outage(async () => {
    expect((await statusOf(node)).mqtt).toMatchObject({ connected: false, lastError });
  });
  expect((await statusOf(node)).mqtt).toMatchObject({ ...connected, lastError });
});

test("holds no secret of the broker's URL", async () => {
  const { port } = await listenOnLoopback((socket) => socket.end('HTTP/1.1 404 Not Found\r\n\r\n'));
  const url = `ws://secret-user:secret-word@127.0.0.1:${port}/secret-path?key=secret-key`;
  const t = await testDaemon({ displays, mqtt: { url, node: 'porch' } });
  await eventually(async () => (await t.request('GET', '/v1/bridges')).body.mqtt.lastError);
  const { mqtt } = await statusOf(t);
  expect([mqtt.broker, JSON.stringify(mqtt).includes('secret')]).toEqual([`ws://127.0.0.1:${port}`, false]);
});
