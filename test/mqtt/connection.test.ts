import { describe, expect, it } from 'vitest';
import { testDaemon } from '../support/daemon.js';
import { nodeOn, retryUntil, said } from './node.js';
import { embeddedBroker, eventually, HALL, hall, listenOnLoopback } from './rig.js';

const on = (port, more = {}) =>
  testDaemon({ displays: { hall }, mqtt: { url: `mqtt://127.0.0.1:${port}`, ...more } });

describe('the connection', () => {
  it('holds up neither start-up, writes nor the stop while the broker says nothing', async () => {
    const silent = await listenOnLoopback((socket) => socket.resume());
    const daemon = await on(silent.port);
    await daemon.write('PUT', '~/text', { text: 'Hello' });
    expect(daemon.glass()[0].trim()).toBe('Hello');
    await eventually(() => silent.sockets.size === 1);
    await daemon.stop();
    await eventually(() => silent.sockets.size === 0);
  });

  it('is tried again and again, with one warning and no secret in it', async () => {
    let attempts = 0;
    const { port } = await listenOnLoopback((socket) =>
      socket.once('data', () => socket.end(() => attempts++)),
    );
    const daemon = await on(port, { url: `mqtt://pi:hunter2@127.0.0.1:${port}` });
    await retryUntil(daemon, () => attempts >= 4);
    expect(daemon.clock.now()).toBeGreaterThan(1000 + 2000 + 4000);
    expect(said(daemon, /MQTT/)).toEqual([expect.stringContaining(`broker mqtt://127.0.0.1:${port}: `)]);
    expect(JSON.stringify(daemon.logs)).not.toContain('hunter2');
  });

  it('names a subscription that the broker refuses, and uses the others', async () => {
    const authorizeSubscribe = (_client, wish, done) =>
      done(null, wish.topic.endsWith('/status') ? null : wish);
    const node = await nodeOn(await embeddedBroker({ authorizeSubscribe }));
    await node.send(`${HALL}/text`, 'works');
    expect(node.rows()[0]).toBe('works');
    expect(said(node, /refuses/)).toEqual([expect.stringContaining('homeassistant/status')]);
  });

  it('is dropped rather than buffered for when the broker stops reading', async () => {
    const node = await nodeOn(await embeddedBroker());
    const [socket] = node.cable.sockets;
    socket.unpipe().pause();
    const key = { type: 'key', display: 'hall', key: 'x'.repeat(60_000), code: 1, action: 'press' };
    await eventually(() => said(node, /^Lost.*stopped reading/).length > 0 || node.hub.events.publish(key));
    await retryUntil(node, () => said(node, /^Connected/).length === 2);
  });
});
