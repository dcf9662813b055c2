import { once } from 'node:events';
import { createServer } from 'node:net';
import { Aedes } from 'aedes';
import { connectAsync } from 'mqtt';
import { until, withDaemon } from './serve.js';

/** Between them, these have every kind of Home Assistant entity. */
const displays = {
  hall: { driver: 'adafruit-plate', bus: 'virtual', size: '16x2' },
  grove: { driver: 'aip31068', bus: 'virtual', size: '20x4', backlightChip: 'grove-v4' },
};
const HALL = 'lcdhub/porch/hall';

/** Each command topic, a payload that holds a number, and the route at which that number must then show. */
const COMMANDS = [
  ['text', (n) => `${n}`, '/screens'],
  ['lines/1', (n) => `${n}`, '/screens'],
  ['notifications', (n) => `${n}`, '/screens'],
  ['screens/news', (n) => `{"widgets": [{"type": "text", "text": "${n}"}]}`, '/screens'],
  ['settings', (n) => `{"backlightTimeoutMs": ${n}}`, ''],
];

/** The metrics, MQTT topics and Home Assistant entities of the built daemon at `root`. */
export async function surveyDaemon(root) {
  const broker = await Aedes.createBroker();
  const server = createServer({ noDelay: true }, broker.handle);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const mqtt = { url: `mqtt://127.0.0.1:${server.address().port}`, node: 'porch', groups: ['signs'] };
  const client = await connectAsync(mqtt.url, { reconnectPeriod: 0 });
  client.stream.setNoDelay(true);
  const published = [];
  broker.on('publish', (packet, from) => {
    if (from && from.id !== client.options.clientId) published.push(packet);
  });
  const count = (topic) => published.filter((packet) => packet.topic === topic).length;

  async function work(call) {
    await until(`${HALL}/state`, () => count(`${HALL}/state`) > 0);
    for (const id of Object.keys(displays))
      await call('PUT', `/v1/displays/${id}/text?wait=true`, { text: id });
    const obeyed = [];
    let number = 7_654_000;
    for (const prefix of [HALL, 'lcdhub/groups/all', 'lcdhub/groups/signs']) {
      for (const [topic, payload, route] of COMMANDS) {
        const errors = count(`${HALL}/error`);
        client.publish(`${prefix}/${topic}`, payload(++number));
        // Commands run in order, so the refusal of this one shows that the one before has run.
        client.publish(`${HALL}/settings`, '{"backlight": []}');
        await until(`${HALL}/error`, () => count(`${HALL}/error`) > errors);
        const shown = JSON.stringify(await call('GET', `/v1/displays/hall${route}`));
        if (shown.includes(number)) obeyed.push(`mqtt command ${prefix}/${topic}`);
      }
    }
    await call('POST', '/v1/displays/hall/keys', { key: 'Select' });
    await until(`${HALL}/key`, () => count(`${HALL}/key`) > 0);
    const hasScreen = (id) =>
      published.some(({ topic, payload }) => topic.endsWith(`/${id}/state`) && payload.includes('"screen"'));
    await until('each state to name a screen', () => Object.keys(displays).every(hasScreen));
    return [...obeyed, ...metricNames(await call('GET', '/metrics')), ...published.flatMap(topicNames)];
  }

  try {
    return (await withDaemon(root, { displays, mqtt }, work)).result;
  } finally {
    await client.endAsync(true);
    broker.close();
    server.close();
  }
}

function metricNames(text) {
  const types = [...text.matchAll(/^# TYPE (\w+) (\w+)/gm)].map(([, name, type]) => `${name} is a ${type}`);
  const labels = [...text.matchAll(/^(\w+)\{(.*)\} /gm)].flatMap(([, name, pairs]) =>
    pairs.match(/\w+(?==")/g).map((label) => `${name} label ${label}`),
  );
  return [...types, ...labels].map((name) => `metric ${name}`);
}

function topicNames({ topic, payload, retain }) {
  const name = `mqtt ${retain ? 'retained' : 'event'} ${topic}`;
  if (!String(payload).startsWith('{')) return [name];
  const body = JSON.parse(payload);
  if (!body.components) return [name, ...Object.keys(body).map((field) => `${name} field ${field}`)];
  // Home Assistant knows a device by its identifiers and an entity by its unique_id, and derives ids from names.
  const entities = Object.values(body.components).map(
    (entity) => `entity ${entity.platform} ${entity.unique_id} named ${entity.name}`,
  );
  const device = [body.device.identifiers].flat().map((id) => `device ${id} named ${body.device.name}`);
  return [name, ...[...device, ...entities].map((text) => `Home Assistant ${text}`)];
}
