import { describe, expect, test } from 'vitest';
import { boards } from '../../drivers/registry.js';
import { SCOPES } from '../../server/api/access.js';
import { operations } from '../../server/api/operations/index.js';
import { onBus, testDaemon } from '../support/daemon.js';
import { openSocket } from '../support/socket.js';

const as = (...scopes) => ({ authorization: `Bearer ${scopes.join('+').padEnd(16, '.')}` });
const allBut = (scope) => SCOPES.filter((other) => other !== scope);

function start(driver = 'bv4218') {
  const sets = [SCOPES, ...SCOPES.map(allBut), ...SCOPES.map((scope) => [scope])];
  const tokens = sets.map((scopes) => ({
    name: scopes.join(),
    token: as(...scopes).authorization.slice(7),
    scopes,
  }));
  return testDaemon({
    displays: { lcd: onBus(driver, '16x2'), secret: { driver, size: '16x2', bus: 'virtual' } },
    auth: { tokens },
  });
}

test("a token without read gets nobody's text or names from any operation", async () => {
  const t = await start();
  const owner = as(...SCOPES);
  const rows = Array(8).fill(1);
  await t.write('PUT', '~/glyphs/secret', { rows, char: '☺' }, owner);
  await t.write(
    'PUT',
    '~/screens/secret',
    { priority: 1, widgets: [{ type: 'text', text: 'secret' }] },
    owner,
  );
  const attempts = [
    ...operations.map(({ name, example }) => ({ op: name, ...example })),
    ...['deleteScreen', 'deleteGlyph'].map((op) => ({ op, name: 'missing' })),
    { op: 'text', display: 'missing', text: '' },
    { op: 'scan', bus: 'missing' },
    { op: 'line', row: 0, text: '' },
    { op: 'write', row: 0, text: 'x' },
    { op: 'glyph', name: 'mine', rows, char: '☺' },
    { op: 'screen', name: 'mine', widgets: [{ type: 'icon', name: 'missing' }] },
    { op: 'rotate', step: 1 },
  ];

  const replies = async (headers) => {
    const socket = await openSocket(t.daemon.url, '', { headers });
    for (const attempt of attempts) {
      await t.request('PUT', '~/text', { lines: ['', `${'.'.repeat(16)}secret`] }, owner);
      await t.clock.run(socket.ask({ display: 'lcd', ...attempt }), 600_000, 6);
    }
    return socket.messages.filter((message) => /secret/.test(JSON.stringify(message)));
  };
  expect(await replies(as(...allBut('read')))).toEqual([]);
  expect((await replies(owner)).length).toBeGreaterThan(10);
});

test('a token that may only write is still warned about its own text', async () => {
  const t = await start();
  const { warnings } = await t.call('PUT', '~/lines/0', `${'.'.repeat(16)}mine`, as('write'));
  expect(warnings).toEqual(['"mine" was cut off at the end of row 0.']);
});

test.each(SCOPES)('the %s scope alone hears only its own events', async (scope) => {
  const t = await start();
  const socket = await openSocket(t.daemon.url, '?since=0', { headers: as(scope) });
  await t.write('PUT', '~/text', 'Hello', as('write'));
  await t.press(['1']);
  await t.call('POST', '~/prompts', { type: 'confirm' }, as(...SCOPES));
  await socket.received('key');
  const heard = new Set(socket.messages.map(({ type }) => type));
  expect([...heard]).toEqual([
    'hello',
    ...({ read: ['frame'], keys: ['key', 'prompt'] }[scope] ?? []),
    'result',
  ]);
  expect(socket.hello.displays.length).toBe(scope === 'read' ? 2 : 0);
});

describe('device commands', () => {
  const NEEDS = [
    ['bv4218', 'read-scan-codes', {}, 'keys'],
    ['bv4218', 'dump-key-buffer', {}, 'keys'],
    ['channaa', 'read-character', {}, 'read'],
    ['channaa', 'read-ram', { memory: 'ddram', offset: 0, length: 2 }, 'read'],
  ];

  test.each(NEEDS)("a %s's %s %j needs %s as well as admin", async (driver, name, args, scope) => {
    const t = await start(driver);
    const status = async (scopes) =>
      (await t.answer(t.request('POST', `~/device/${name}`, args, as(...scopes)))).status;
    for (const missing of SCOPES)
      expect(await status(allBut(missing))).toBe([scope, 'admin'].includes(missing) ? 403 : 200);
  });

  test('that read something have all been looked at', () => {
    const GIVE_NEITHER = ['read-eeprom', 'read-start-up-bytes', 'read-key-map', 'read-cursor'];
    const readers = boards
      .flatMap(({ commands }) => commands)
      .filter(({ name }) => /^(read|dump|get)-|-count$/.test(name));
    expect(readers.filter(({ name, reveals }) => !reveals && !GIVE_NEITHER.includes(name))).toEqual([]);
  });
});
