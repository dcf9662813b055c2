import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { alerts, dashboardQueries, pathOf } from '../deploy/files.js';
import { scrape } from '../deploy/scrape.js';
import { scratchDir } from '../support/daemon.js';
import { run } from './deploy-support.js';

const UNIT = pathOf('deploy/lcdhub.service');

test('systemd has no complaint about the unit', async () => {
  // A misspelt setting is only a warning.
  const { stdout, stderr } = await run('systemd-analyze', ['verify', UNIT]);
  expect(stdout + stderr).not.toContain('lcdhub');
});

test("the unit's exposure is at most 2 on systemd's scale of 10", async () => {
  const { stdout } = await run('systemd-analyze', ['security', '--offline=true', UNIT]);
  expect(Number(/exposure level for lcdhub.service: ([\d.]+)/.exec(stdout)[1])).toBeLessThanOrEqual(2);
});

test('the alerts are valid, and fire when they should and only then', async () => {
  const checked = await run('promtool', ['check', 'rules', pathOf('deploy/prometheus-alerts.yaml')]);
  expect(checked.stdout).toContain(`SUCCESS: ${alerts.length} rules found`);
  const tested = await run('promtool', ['test', 'rules', pathOf('test/interop/deploy-alerts.yaml')]);
  expect(tested.stdout).toContain('SUCCESS');
});

test("Prometheus parses the dashboard's queries", async () => {
  const rules = dashboardQueries.map(({ expr }, index) => ({
    record: `query_${index}`,
    expr: expr.replaceAll('$__rate_interval', '1m'),
  }));
  const file = join(scratchDir(), 'rules.yaml');
  writeFileSync(file, JSON.stringify({ groups: [{ name: 'dashboard', rules }] }));
  expect((await run('promtool', ['check', 'rules', file])).stdout).toContain(
    `SUCCESS: ${rules.length} rules`,
  );
});

test("the daemon's metrics pass Prometheus's lint", async () => {
  const checked = spawnSync('promtool', ['check', 'metrics'], { input: await scrape(), encoding: 'utf8' });
  expect(checked.error ?? checked.stderr).toBe('');
  expect(checked.status).toBe(0);
});

/** Debian's docker-compose checks and resolves a file without an engine. */
function resolveCompose(variables: string) {
  const file = join(scratchDir(), '.env');
  writeFileSync(file, variables);
  const args = ['--file', pathOf('deploy/compose.yaml'), '--env-file', file, 'config'];
  return run('docker-compose', args);
}

test("Compose accepts the file, and passes the group's number on", async () => {
  const { stdout } = await resolveCompose('I2C_GID=994\nLCDHUB_TOKEN=');
  expect(parse(stdout).services.lcdhub.group_add).toEqual(['994']);
});

test('Compose says what is missing from .env', async () => {
  await expect(resolveCompose('LCDHUB_TOKEN=')).rejects.toThrow('stat -c %g /dev/i2c-1');
  await expect(resolveCompose('I2C_GID=994')).rejects.toThrow('put a token in .env');
});
