import { once } from 'node:events';
import { connect } from 'node:net';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { promisify } from 'node:util';
import { Ajv } from 'ajv';
import { expect, onTestFinished, test } from 'vitest';
import { findProblems } from '../../server/validation/validate.js';
import { lcdprocDaemon, screen } from '../lcdproc/rig.js';
import { controller, embeddedBroker } from '../mqtt/rig.js';
import { testDaemon } from '../support/daemon.js';
import { openSocket } from '../support/socket.js';
import { repeat, sparklines } from '../support/worst.js';
import { backpack, perTurn, turnsUntil, watch } from './rig.js';

/** Makes a method of each display take 10 ms of the test clock, and tallies its calls. */
function slowDown({ hub, clock }, method = 'putScreen') {
  const tally = perTurn();
  for (const display of hub.displays.values()) {
    watch(display, method, () => {
      tally.note();
      clock.time += 10;
    });
  }
  return tally;
}

/** Tallies the screens of sparklines that are turned into JSON, and makes each take 10 ms. */
function tallyScreens({ clock }) {
  const tally = perTurn();
  watch(JSON, 'stringify', (text = '') => {
    for (let screens = Math.floor(text.length / 60_000); screens > 0; screens--) tally.note();
    if (text.length > 60_000) clock.time += 10;
  });
  return tally;
}

async function start(server = {}) {
  const t = await testDaemon({ displays: { lcd: backpack() }, server });
  const { port } = t.daemon.app.server.address();
  async function open() {
    const socket = connect(port, '127.0.0.1');
    onTestFinished(() => void socket.destroy());
    const connection = { socket, received: '' };
    socket.on('data', (chunk) => (connection.received += chunk));
    await once(socket, 'connect');
    return connection;
  }
  const top = async () => (await t.request('GET', '~')).body.lines[0].trim();
  return { ...t, url: `http://127.0.0.1:${port}`, open, top };
}

const http = (method, path, body = '') =>
  `${method} /v1/displays/lcd${path} HTTP/1.1\r\nHost: localhost\r\nContent-Length: ${body.length}\r\n\r\n${body}`;

test.each([0, 1000])(
  '100 writes on one WebSocket take turns, in order, with rateLimit %i',
  async (rateLimit) => {
    const t = await start({ rateLimit });
    const [socket, writes] = [await openSocket(t.url), slowDown(t)];
    const results = await Promise.all(
      repeat(100, (index) => socket.ask({ op: 'text', display: 'lcd', text: `${index}`.padEnd(index * 5) })),
    );
    expect(results.map(({ revision }) => revision - results[0].revision)).toEqual(
      repeat(100, (index) => index),
    );
    expect([writes.most, await t.top()]).toEqual([1, '99']);
  },
);

test.each([0, 1000])(
  '100 pipelined writes take turns, and a read after them sees the last, with rateLimit %i',
  async (rateLimit) => {
    const t = await start({ rateLimit });
    const [connection, writes] = [await t.open(), slowDown(t)];
    connection.socket.write(
      repeat(100, (index) => http('PUT', '/text', `n${index}`)).join('') + http('GET', ''),
    );
    await turnsUntil(() => connection.received.includes('"lines"'));
    expect(connection.received).toContain('"lines":["n99 ');
    expect([writes.all, writes.most]).toEqual([100, 1]);
  },
);

test('a connection is not read while its requests wait', async () => {
  const t = await start();
  const [connection, writes] = [await t.open(), slowDown(t)];
  let [parsed, mostAhead] = [0, 0];
  t.daemon.app.server.on('request', () => (mostAhead = Math.max(mostAhead, ++parsed - writes.all)));
  connection.socket.write(http('PUT', '/text', 'x'.repeat(8000)).repeat(100));
  await turnsUntil(() => writes.all === 100);
  // Eight fit in one read.
  expect(mostAhead).toBeLessThan(30);
});

test('a light client goes ahead of many connections with slow writes', async () => {
  const t = await start();
  const [light, ...heavy] = await Promise.all(repeat(21, t.open));
  const { server } = t.daemon.app;
  while ((await promisify(server.getConnections).call(server)) < 21) await nextTurn();
  const writes = slowDown(t);
  for (const { socket } of heavy) socket.write(http('PUT', '/text', 'x'));
  await turnsUntil(() => writes.all > 0);
  light.socket.write(http('GET', ''));
  await turnsUntil(() => light.received !== '');
  expect(writes.all).toBeLessThan(5);
  await turnsUntil(() => writes.all === 20);
});

test("an MQTT group's displays take turns", async () => {
  const broker = await embeddedBroker();
  const client = await controller(broker);
  const displays = Object.fromEntries(
    repeat(4, (index) => [`d${index}`, backpack({ address: 0x20 + index })]),
  );
  const t = await testDaemon({ displays, mqtt: { url: broker.url, node: 'porch' } });
  await turnsUntil(() => client.texts('lcdhub/porch/d3/state').length > 0);
  const writes = slowDown(t);
  await client.send('lcdhub/groups/all/text', 'Hello');
  await client.sync();
  expect([writes.all, writes.most]).toEqual([4, 1]);
});

test("an LCDproc client's slow commands take turns", async () => {
  const t = await lcdprocDaemon({}, backpack());
  const client = await t.client(...repeat(20, (index) => screen(`s${index}`)).flat());
  const removals = slowDown(t, 'withdrawScreen');
  await client.send(...repeat(20, (index) => `screen_del s${index}`));
  expect([removals.all, removals.most]).toEqual([20, 1]);
});

test.each([
  ['REST', async (t) => (await fetch(`${t.url}/v1/displays/lcd/screens`)).json()],
  ['a WebSocket', async (t) => (await openSocket(t.url)).ask({ op: 'listScreens', display: 'lcd' })],
])('screens are listed on %s one at a time', async (_, list) => {
  const t = await start();
  for (let index = 0; index < 6; index++)
    await t.call('PUT', `~/screens/s${index}`, { widgets: sparklines() });
  const written = tallyScreens(t);
  const { screens, held } = await list(t);
  expect([written.all, written.most]).toEqual([6, 1]);
  expect([held, screens.length, screens[6].widgets]).toEqual([false, 7, sparklines()]);
});

test('a state of many screens is written out one at a time', async () => {
  const t = await start();
  for (let index = 0; index < 6; index++)
    await t.call('PUT', `~/screens/s${index}`, { widgets: sparklines() });
  const written = tallyScreens(t);
  await t.stop();
  expect(written.all).toBe(6);
  expect(written.most).toBeLessThanOrEqual(2);
});

test('a list of 30,000 bad items is read only until there is enough to say', () => {
  const schema = { type: 'array', items: { anyOf: [{ type: 'string' }, { type: 'object' }] } };
  let reads = 0;
  const items = new Proxy(
    repeat(30_000, () => 0),
    { get: (target, key) => (reads++, target[key]) },
  );
  expect(findProblems(schema, items)).toHaveLength(20);
  expect(reads).toBeLessThan(500);
});

test("one branch's many errors do not let another branch pass unread", () => {
  const schema = { anyOf: ['string', 'number'].map((type) => ({ type: 'array', items: { type } })) };
  for (const last of [1, null]) {
    const value = [...repeat(1000, () => 0), last];
    expect(findProblems(schema, value).length === 0).toBe(new Ajv().validate(schema, value));
  }
});
