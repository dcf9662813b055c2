import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { resolveConfig } from '../../config/load.js';
import { expectProblem } from '../config/rig.js';
import { nodeOn, said } from '../mqtt/node.js';
import { eventually, HALL, hall } from '../mqtt/rig.js';
import { scratchDir, testDaemon } from '../support/daemon.js';
import { certificates, mosquittoWithDoor, passwordFile } from './mosquitto.js';

const PASSWORD = 'p@ss hunter2';

async function expectToWork(broker, mqtt) {
  const node = await nodeOn(broker, { mqtt });
  await node.send(`${HALL}/text`, 'Let in');
  expect(node.rows()[0]).toBe('Let in');
  expect(JSON.stringify(node.logs)).not.toContain('hunter2');
}

async function warningFor(mqtt) {
  const daemon = await testDaemon({ displays: { hall }, mqtt });
  await eventually(() => said(daemon, /MQTT/).length > 0);
  expect(JSON.stringify(daemon.logs)).not.toContain('hunter2');
  return said(daemon, /MQTT/)[0];
}

describe('credentials', () => {
  const guarded = (...more) => mosquittoWithDoor([`password_file ${passwordFile('pi', PASSWORD)}`, ...more]);

  it('come from a password file', async () => {
    const broker = await guarded();
    const file = join(scratchDir(), 'password');
    writeFileSync(file, `${PASSWORD}\n`);
    await expectToWork(broker, {
      url: `mqtt://127.0.0.1:${broker.door}`,
      username: 'pi',
      passwordFile: file,
    });
  });

  it('come from the url', async () => {
    const broker = await guarded();
    await expectToWork(broker, { url: `mqtt://pi:${encodeURIComponent(PASSWORD)}@127.0.0.1:${broker.door}` });
  });

  it('are named when the broker refuses them', async () => {
    const { door } = await guarded();
    expect(await warningFor({ url: `mqtt://pi:hunter2@127.0.0.1:${door}` })).toMatch(
      /Not authorized.*mqtt.username/,
    );
  });
});

describe('TLS', () => {
  async function secured(...more) {
    const { ca, server, client } = certificates();
    const files = [`cafile ${ca.cert}`, `certfile ${server.cert}`, `keyfile ${server.key}`];
    const broker = await mosquittoWithDoor(['allow_anonymous true', ...files, ...more]);
    const trusting = { url: `mqtts://127.0.0.1:${broker.door}`, tlsCa: ca.cert };
    return { broker, trusting, pair: { tlsCert: client.cert, tlsKey: client.key }, server };
  }

  it('trusts the configured authority, and no other', async () => {
    const { broker, trusting } = await secured();
    await expectToWork(broker, trusting);
    expect(await warningFor({ url: trusting.url })).toMatch(/^Cannot connect.*Set mqtt.tlsCa/);
    expect(await warningFor({ ...trusting, tlsCa: certificates().ca.cert })).toMatch(
      /^Cannot connect.*mqtt.tlsCa/,
    );
  });

  it('refuses a certificate for another name', async () => {
    const { ca, client } = certificates();
    const { door } = await mosquittoWithDoor([`certfile ${client.cert}`, `keyfile ${client.key}`]);
    const warning = await warningFor({ url: `mqtts://127.0.0.1:${door}`, tlsCa: ca.cert });
    expect(warning).toMatch(/^Cannot connect.*a name that its certificate lists/);
  });

  it('presents a client certificate where the broker wants one', async () => {
    const { broker, trusting, pair } = await secured('require_certificate true');
    await expectToWork(broker, { ...trusting, ...pair });
    expect(await warningFor(trusting)).toMatch(/^Cannot connect/);
  });

  it('works over WebSockets', async () => {
    const { broker, trusting } = await secured('protocol websockets', 'socket_domain ipv4');
    await expectToWork(broker, { ...trusting, url: `wss://127.0.0.1:${broker.door}/mqtt?token=hunter2` });
  });

  it('is checked when the config is loaded', () => {
    const { ca, client } = certificates();
    const loading = (mqtt) => () => resolveConfig({ mqtt: { url: 'mqtts://127.0.0.1', ...mqtt } });
    expectProblem(loading({ url: 'mqtt://127.0.0.1', tlsCa: ca.cert }), /mqtt.tlsCa: needs TLS/);
    expectProblem(loading({ tlsCert: client.cert }), /Set both/);
    expectProblem(loading({ tlsCert: client.cert, tlsKey: ca.key }), /mqtt.tlsKey: does not belong/);
    expectProblem(
      loading({ tlsCert: client.cert, tlsKey: ca.cert }),
      /mqtt.tlsKey: is not an unencrypted key/,
    );
  });
});
