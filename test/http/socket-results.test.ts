import { expect, test } from 'vitest';
import { operations } from '../../server/api/operations/index.js';
import { resultSchema } from '../../server/http/socket/messages.js';
import { findProblems } from '../../server/validation/validate.js';
import { onBus, testDaemon } from '../support/daemon.js';
import { openSocket } from '../support/socket.js';

test("an offline display's result fits the schema, and still holds the fault", async () => {
  const t = await testDaemon({ displays: { lcd: onBus('pcf8574') } });
  t.bench.unplug('lcd');
  await t.clock.until(() => t.hub.displays.get('lcd').panel.status === 'offline', 60_000);
  const { error } = await t.call('GET', '~');
  const result = await (await openSocket(t.daemon.url)).ask({ op: 'getDisplay', display: 'lcd' });
  expect(findProblems(resultSchema, result)).toEqual([]);
  expect(result).toMatchObject({ ok: true, status: 'offline', error, resultError: error });
});

test("a screen's own error is not taken for the operation's", async () => {
  const t = await testDaemon({ displays: { lcd: onBus('pcf8574') } });
  await t.call('PUT', '~/screens/bad', { template: '{% for n in (1..99999999) %}x{% endfor %}' });
  const { error } = await t.call('GET', '~/screens/bad');
  const result = await (await openSocket(t.daemon.url)).ask({ op: 'getScreen', display: 'lcd', name: 'bad' });
  expect(findProblems(resultSchema, result)).toEqual([]);
  expect(result).toMatchObject({ ok: true, resultError: expect.stringContaining(error) });
});

test('no result has a field that would replace one of the envelope', () => {
  const fields = operations.flatMap(({ name, result }) =>
    Object.keys(result?.properties ?? {}).map((field) => `${name}.${field}`),
  );
  expect(fields).toContain('getDisplay.error');
  expect(fields.filter((field) => /\.(type|body|resultId|resultError)$/.test(field))).toEqual([]);
});
