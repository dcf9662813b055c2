import { expect, test } from 'vitest';
import { onBus, testDaemon } from '../support/daemon.js';

const start = () => testDaemon({ displays: { lcd: onBus('bv4218', '16x2') } });
const ask = async (t, question) => (await t.call('POST', '~/prompts', question)).id;
const read = (t, id) => t.call('GET', `~/prompts/${id}`);
const top = async (t) => (await t.clock.advance(300), t.glass()[0].trim());

test('a high prompt does not wait behind a low one that is hidden', async () => {
  const t = await start();
  await t.write('PUT', '~/text', 'Hello');
  const low = await ask(t, { type: 'confirm', title: 'Low', priority: 10 });
  const high = await ask(t, { type: 'confirm', title: 'High', priority: 100 });
  expect(await top(t)).toBe('High');
  expect((await read(t, low)).state).toBe('queued');
  await t.press(['#']);
  expect(await read(t, high)).toMatchObject({ outcome: 'answered' });
  expect((await read(t, low)).state).toBe('active');
  expect(await top(t)).toBe('Hello');
});

test('waiting prompts show by priority, and those of one priority as they came', async () => {
  const t = await start();
  for (const [title, priority] of Object.entries({ A: 95, B: 60, C: 90, D: 90, E: 95 }))
    await ask(t, { type: 'confirm', title, priority });
  let order = '';
  while (order.length < 5) {
    order += await top(t);
    await t.press(['#']);
  }
  expect(order).toBe('AECDB');
});

test('an interrupted prompt keeps what was typed, and does not time out while it waits', async () => {
  const t = await start();
  const number = await ask(t, { type: 'number', timeoutMs: 3000 });
  await t.press(['4']);
  await ask(t, { type: 'confirm', priority: 100 });
  await t.clock.advance(5000);
  await t.press(['#', '2', '#']);
  expect(await read(t, number)).toMatchObject({ outcome: 'answered', value: 42 });
});

test.each(['number', 'pin'])('a %s prompt that interrupts a PIN gets none of it', async (type) => {
  const t = await start();
  const pin = await ask(t, { type: 'pin' });
  await t.press(['1', '2']);
  const other = await ask(t, { type, priority: 100 });
  await t.press(['3', '4', '#']);
  expect((await read(t, other)).state).toBe('active');
  await t.clock.advance(2000);
  await t.press(['7', '#']);
  expect(String((await read(t, other)).value)).toBe('7');

  await t.press(['1', '2', '3', '4', '#']);
  expect((await read(t, pin)).value).toBe('1234');
  expect(t.events.filter(({ type }) => type === 'key')).toEqual([]);
});
