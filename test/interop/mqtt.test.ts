import { describe, expect, it } from 'vitest';
import { nodeOn, retryUntil, said } from '../mqtt/node.js';
import { testRetainedMessages } from '../mqtt/retained.js';
import { controller, discoveryTopic, eventually, HALL, hall, retainedOn } from '../mqtt/rig.js';
import { testDaemon } from '../support/daemon.js';
import { serveProcess } from '../support/process.js';
import { mosquitto, stoppedMosquitto } from './mosquitto.js';

const retain = { retain: true };

describe('retained messages over MQTT 5', () => {
  testRetainedMessages(mosquitto);

  it('takes a retained text that returns to an earlier one during an outage', async () => {
    const node = await nodeOn(await mosquitto());
    for (const text of ['OPEN', 'CLOSED']) await node.send(`${HALL}/text`, text, retain);
    await node.outage(() => node.client.send(`${HALL}/text`, 'OPEN', retain));
    expect(node.rows()[0]).toBe('OPEN');
  });
});

describe('mosquitto', () => {
  it('carries two daemons, each with its own topics, and a group across both', async () => {
    const broker = await mosquitto();
    const porch = await nodeOn(broker, { mqtt: { groups: ['signs'] } });
    const shed = await nodeOn(broker, { mqtt: { node: 'shed', groups: { signs: ['hall'] } } });
    await porch.send('lcdhub/groups/signs/lines/0', 'both');
    await porch.send(`${HALL}/lines/1`, 'porch');
    await shed.send('lcdhub/shed/hall/lines/1', 'shed');
    await shed.press('4');
    await shed.settle();
    await porch.settle();
    expect([porch.rows(), shed.rows()]).toEqual([
      ['both', 'porch'],
      ['both', 'shed'],
    ]);
    expect(shed.client.messages.filter(({ topic }) => topic.endsWith('/key'))).toMatchObject([
      { topic: 'lcdhub/shed/hall/key' },
    ]);
    expect(Object.keys(await retainedOn(broker)).filter((topic) => topic.endsWith('/config'))).toHaveLength(
      2,
    );
  });

  it('may be absent at start-up and restart empty, while the display carries on', async () => {
    const broker = await stoppedMosquitto();
    const daemon = await testDaemon({ displays: { hall }, mqtt: { url: broker.url, node: 'porch' } });
    await eventually(() => said(daemon, /^Cannot connect.*ECONNREFUSED/).length > 0);
    for (const text of ['absent', 'restarted']) {
      await daemon.write('PUT', '~/text', { text });
      expect(daemon.glass()[0].trim()).toBe(text);
      await broker.start();
      const client = await controller(broker);
      await retryUntil(daemon, () => client.last('lcdhub/porch/availability') === 'online');
      expect(client.json(`${HALL}/state`).at(-1).main[0]).toBe(text);
      expect(await retainedOn(broker)).toHaveProperty([discoveryTopic()]);
      await client.send(`${HALL}/lines/1`, `after ${text}`);
      await retryUntil(daemon, () => daemon.glass()[1].trim() === `after ${text}`);
      await broker.stop();
    }
  });

  it('keeps a huge payload from the daemon, even a retained one', async () => {
    const node = await nodeOn(await mosquitto());
    await node.send(`${HALL}/lines/0`, 'x'.repeat(100_000));
    await node.send(`${HALL}/text`, 'x'.repeat(2_000_000), retain);
    await node.outage();
    await node.send(`${HALL}/lines/1`, 'fine');
    expect(node.client.json(`${HALL}/error`)).toMatchObject([
      { code: 'body-too-large', topic: `${HALL}/lines/0` },
    ]);
    expect([node.rows(), said(node, /^Lost/).length]).toEqual([['', 'fine'], 1]);
  });

  it('passes on a content type of text/plain, which makes JSON literal', async () => {
    const broker = await mosquitto();
    const node = await nodeOn(broker);
    const modern = await controller(broker, { protocolVersion: 5 });
    await modern.send(`${HALL}/text`, '{"a":1}', { properties: { contentType: 'text/plain' } });
    await node.settle();
    expect(node.rows()[0]).toBe('{"a":1}');
  });

  it('makes two daemons of one name say so', async () => {
    const broker = await mosquitto();
    const first = await nodeOn(broker);
    await nodeOn(broker);
    await eventually(() => said(first, /^Lost/).length > 0);
    expect(said(first, /^Lost/)[0]).toContain('give each its own mqtt.node');
  });

  it.each(['SIGTERM', 'SIGKILL'])('shows the built daemon offline after %s', async (signal) => {
    const broker = await mosquitto();
    const client = await controller(broker);
    const { child, exited, url } = await serveProcess({ mqtt: { url: broker.url, node: 'porch' } });
    await eventually(() => client.last('lcdhub/porch/availability') === 'online');
    await client.send('lcdhub/porch/demo/text', 'Hello');
    await eventually(() => client.json('lcdhub/porch/demo/state').at(-1).main[0] === 'Hello');
    expect((await (await fetch(`${url}/v1/displays/demo`)).json()).lines[0].trim()).toBe('Hello');
    child.kill(signal);
    await exited;
    await eventually(() => client.last('lcdhub/porch/availability') === 'offline');
  });
});
