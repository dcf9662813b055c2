import { once } from 'node:events';
import { createServer } from 'node:net';
import { Aedes } from 'aedes';
import { connectAsync } from 'mqtt';
import { onTestFinished, vi } from 'vitest';
import { onBus } from '../support/daemon.js';

export const HALL = 'lcdhub/porch/hall';
export const hall = onBus('bv4618', '16x2');
export const discoveryTopic = (id = 'hall') => `homeassistant/device/lcdhub-porch/${id}/config`;

/** Waits for real sockets or processes, while the daemon's clock stands still. */
export const eventually = (condition) => vi.waitUntil(condition, { timeout: 60_000, interval: 2 });

/** Listens on a free loopback port, until the test ends. */
export async function listenOnLoopback(onSocket) {
  const sockets = new Set();
  const server = createServer({ noDelay: true }, (socket) => {
    sockets.add(socket.on('error', () => undefined).on('close', () => sockets.delete(socket)));
    onSocket(socket);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const dropAll = () => sockets.forEach((socket) => socket.destroy());
  onTestFinished(() => {
    dropAll();
    server.close();
  });
  return { port: server.address().port, sockets, dropAll };
}

/** A broker in this process. It speaks MQTT 3.1.1 only. */
export async function embeddedBroker(options = {}) {
  const broker = await Aedes.createBroker(options);
  onTestFinished(() => new Promise((resolve) => broker.close(resolve)));
  const { port } = await listenOnLoopback(broker.handle);
  return { port, url: `mqtt://127.0.0.1:${port}` };
}

/** A client that hears everything on the broker. */
export async function controller({ url }, options = {}) {
  const client = await connectAsync(url, { reconnectPeriod: 0, ...options });
  onTestFinished(() => client.endAsync(true));
  client.stream.setNoDelay?.(true);
  const messages = [];
  client.on('message', (topic, data, { retain }) => messages.push({ topic, text: String(data), retain }));
  await client.subscribeAsync('#');

  const texts = (topic) => messages.filter((message) => message.topic === topic).map(({ text }) => text);
  const json = (topic) => texts(topic).map((text) => text && JSON.parse(text));
  async function send(topic, payload, more = {}) {
    const isRaw = typeof payload === 'string' || Buffer.isBuffer(payload);
    await client.publishAsync(topic, isRaw ? payload : JSON.stringify(payload), { qos: 1, ...more });
  }
  /** A node answers in order, so its refusal of a made-up display comes after all that went before. */
  async function sync(node = 'porch') {
    const probe = `lcdhub/${node}/probe${messages.length}`;
    await send(`${probe}/text`, 'x');
    await eventually(() => texts(`${probe}/error`).length > 0);
  }
  return { messages, texts, json, send, sync, last: (topic) => texts(topic).at(-1) };
}

/** What a new subscriber is given, by topic. */
export async function retainedOn(broker) {
  // Aedes replays at leisure but in order of storing, so the newest retained message marks the end.
  const marker = await controller(broker);
  await marker.send('last', 'x', { retain: true });
  const { messages, send, texts } = await controller(broker);
  await send('end', 'x');
  await eventually(() => texts('end').length > 0 && texts('last').length > 0);
  await marker.send('last', '', { retain: true });
  const retained = messages.filter(({ retain, topic }) => retain && topic !== 'last');
  return Object.fromEntries(retained.map(({ topic, text }) => [topic, text]));
}
