import { Histogram as TheirHistogram, Registry } from 'prom-client';
import { expect, test } from 'vitest';
import { testDaemon } from '../support/daemon.js';

test("a histogram's lines are those of prom-client's own", async () => {
  const t = await testDaemon();
  const name = 'lcdhub_write_to_glass_seconds';
  const buckets = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5];
  const registry = new Registry();
  const theirs = new TheirHistogram({
    name,
    help: '-',
    labelNames: ['display'],
    buckets,
    registers: [registry],
  });
  for (const ms of [0, 1, 1.5, 25, 26, 2500, 9000]) {
    theirs.observe({ display: 'other' }, ms / 1000);
    t.hub.metrics.observeLatency('other', ms);
  }
  const linesOf = (text) =>
    text.split('\n').filter((line) => line.includes('other') || line.includes(`TYPE ${name}`));
  const lines = linesOf(await t.call('GET', '/metrics'));
  expect(lines).toHaveLength(15);
  expect(lines).toEqual(linesOf(await registry.metrics()));
});
