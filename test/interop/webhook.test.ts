import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { eventually } from '../mqtt/rig.js';
import { scratchDir } from '../support/daemon.js';
import { freePort } from '../support/free-port.js';
import { example, liveDaemon } from '../values/rig.js';

const TOKEN = 'replace-this-with-your-own';
const PATH = '/v1/displays/sign/webhook';

/** Debian's Alertmanager on loopback, with one receiver. Gives the way to send it alerts. */
async function alertmanager(url) {
  const [dir, port] = [scratchDir(), await freePort()];
  const route = { receiver: 'sign', group_wait: '0s', group_interval: '1s' };
  writeFileSync(
    join(dir, 'config.yml'),
    JSON.stringify({ route, receivers: [{ name: 'sign', webhook_configs: [{ url }] }] }),
  );
  const flags = [
    `--config.file=${dir}/config.yml`,
    `--storage.path=${dir}`,
    `--web.listen-address=127.0.0.1:${port}`,
    '--cluster.listen-address=',
  ];
  const child = spawn('prometheus-alertmanager', flags, { stdio: 'ignore' });
  await once(child, 'spawn');
  onTestFinished(async () => {
    if (child.kill('SIGKILL')) await once(child, 'close');
  });
  const api = `http://127.0.0.1:${port}`;
  await eventually(() =>
    fetch(`${api}/-/ready`).then(
      ({ ok }) => ok,
      () => false,
    ),
  );
  return async (alert) => {
    const response = await fetch(`${api}/api/v2/alerts`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify([alert]),
    });
    expect(response.status).toBe(200);
  };
}

test('an alert from Alertmanager is on the glass while it fires', async () => {
  const { daemon, settled, shows, rows } = await liveDaemon(example('alert-sign.yaml'));
  const send = await alertmanager(`${daemon.url}${PATH}?token=${TOKEN}`);
  const alert = { labels: { alertname: 'DiskFull', instance: 'nas' }, annotations: { summary: '97% used' } };
  await send(alert);
  await settled(shows('DiskFull'));
  expect(rows()).toEqual(['DiskFull', '97% used', 'nas', '']);
  await send({ ...alert, endsAt: new Date().toISOString() });
  await settled(shows('All clear'));
  expect(rows()[1].trim()).toBe('All clear');
});

test.each([
  ['json', (host) => `json://sign:${TOKEN}@${host}${PATH}`],
  ['form', (host) => `form://sign:${TOKEN}@${host}${PATH}`],
  ['gotify', (host) => `gotify://${host}${PATH}/${TOKEN}`],
])('a message from apprise is shown: %s', async (_name, urlOn) => {
  const { daemon, settled, shows, rows } = await liveDaemon(example('alert-sign.yaml'));
  await promisify(execFile)('apprise', [
    '--title',
    'Backup',
    '--body',
    'Done at 21°C',
    urlOn(new URL(daemon.url).host),
  ]);
  await settled(shows('Backup'));
  expect(rows()).toEqual(['Backup', 'Done at 21°C', '', '']);
});
