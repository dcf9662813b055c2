import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { onBus, testDaemon } from '../support/daemon.js';
import { rows } from '../support/glass.js';
import { openSocket } from '../support/socket.js';

const start = (driver = 'bv4218', size = '16x2', more = {}) =>
  testDaemon({ displays: { lcd: onBus(driver, size) }, ...more });
const DRINKS = { type: 'menu', title: 'Drink?', items: ['Tea', 'Coffee', { label: 'Water', value: 0 }] };
const MANY = { type: 'menu', items: Array.from({ length: 12 }, (_, n) => `Item ${n + 1}`) };
const keysOf = (text) => text.split(' ');

async function ask(t, question, keys) {
  const answer = t.request('POST', '~/prompts?wait=true', question);
  await t.clock.until(() => t.events.at(-1)?.screen === 'prompt:active', 5000, 6);
  await t.press(keysOf(keys));
  return (await t.answer(answer)).body;
}

const pressesOf = (t) => t.events.filter(({ action }) => action === 'press').map(({ key }) => key);
const answered = (value) => ({ outcome: 'answered', value });
const cancelled = { outcome: 'cancelled' };

test.each([
  ['bv4218', DRINKS, '2', { ...answered('Coffee'), index: 1 }],
  ['bv4218', DRINKS, '9 0 0 #', answered(0)],
  ['bv4218', DRINKS, '*', cancelled],
  ['bv4218', MANY, '1 2', answered('Item 12')],
  ['bv4218', MANY, '1 #', answered('Item 1')],
  ['bv4618', DRINKS, 'B B A #', answered('Coffee')],
  ['adafruit-plate', DRINKS, 'Up Select', answered(0)],
  ['bv4218', { type: 'confirm' }, '#', answered(true)],
  ['bv4618', { type: 'confirm' }, '2', answered(false)],
  ['adafruit-plate', { type: 'confirm' }, 'Right Select', answered(false)],
  ['adafruit-plate', { type: 'confirm' }, 'Left', cancelled],
  ['bv4218', { type: 'number', max: 50 }, '4 3 * 2 #', answered(42)],
  ['bv4618', { type: 'number', min: 5, max: 30 }, '9 9 # # 0 7 #', answered(7)],
  ['bv4218', { type: 'number', min: -20 }, '0 0 1 5 #', answered(-15)],
  ['adafruit-plate', { type: 'number', min: 1 }, 'Up Up Right Up Select', answered(21)],
  ['bv4218', { type: 'number' }, '1 * *', cancelled],
  ['bv4218', { type: 'number', decimals: 1 }, '2 1 5 #', answered(21.5)],
  ['bv4218', { type: 'number', decimals: 2, min: -1 }, '0 0 0 5 #', answered(-0.05)],
  ['bv4618', { type: 'number', decimals: 1, step: 0.5, value: 20.5 }, 'A A A B #', answered(21.5)],
  ['bv4618', { type: 'number', decimals: 1, value: 0.2 }, 'A #', answered(0.3)],
  ['bv4218', { type: 'number', value: 25 }, '7 #', answered(7)],
  ['bv4218', { type: 'number', value: 25 }, '* 7 #', answered(27)],
  ['bv4218', { ...DRINKS, value: 0 }, '#', answered(0)],
  ['bv4218', { type: 'confirm', value: false }, '#', answered(false)],
  ['bv4218', { type: 'text' }, '4 4 3 3 9 9 9 0 2 2 2 2 #', answered('hey 2')],
  ['bv4218', { type: 'text', value: 'Büro', maxLength: 4 }, '2 * 2 #', answered('Büra')],
  ['adafruit-plate', { type: 'text' }, 'Down Right Up Up Select', answered('Zb')],
  ['bv4218', { type: 'text' }, '2 * *', cancelled],
  ['bv4218', { type: 'pin' }, '0 0 9 * 7 #', answered('007')],
  ['bv4618-serial', { type: 'pin', minLength: 2, maxLength: 3 }, '1 # 2 3 4 #', answered('123')],
])('%s: %j with keys %s', async (driver, question, keys, expected) => {
  const t = await start(driver);
  await t.write('PUT', '~/text', 'Before');
  expect(await ask(t, question, keys)).toMatchObject(expected);
  await t.clock.advance(500);
  expect(t.glass()).toEqual(rows('16x2', 'Before'));
  expect(t.events.filter(({ type }) => type === 'key')).toEqual([]);
});

test.each([
  ['20x4', DRINKS, '', ['Drink?', '>1 Tea', ' 2 Coffee', ' 3 Water']],
  ['16x2', DRINKS, '0 0', ['Drink?', '>3 Water']],
  ['16x2', MANY, '0 0', ['  2 Item 2', '> 3 Item 3']],
  ['16x1', DRINKS, '', ['Drink? >1 Tea']],
  ['16x2', { type: 'confirm', title: 'Open?' }, '0', ['Open?', ' 1 Yes >2 No']],
  ['8x2', { type: 'confirm', title: 'Open?' }, '', ['Open?', '>1 Yes']],
  ['16x2', { type: 'number', title: 'Heat', min: 5, max: 30 }, '4 #', ['Heat', '5 to 30']],
  ['16x2', { type: 'number', title: 'Heat', decimals: 1 }, '5', ['Heat', '0.5_']],
  ['16x2', { type: 'text', title: 'Name', value: 'A' }, '6 6', ['Name', 'An']],
  ['16x2', { type: 'pin', title: 'PIN' }, '1 2 3', ['PIN', '***_']],
])('a %s shows %j after "%s"', async (size, question, keys, lines) => {
  const t = await start('bv4218', size);
  await t.call('POST', '~/prompts', question);
  await t.press(keysOf(keys).filter(Boolean));
  await t.clock.advance(200);
  expect(t.glass()).toEqual(rows(size, ...lines));
});

test('prompts queue, and each timeout runs from its own turn', async () => {
  const t = await start();
  const first = await t.call('POST', '~/prompts', { type: 'confirm', timeoutMs: 1000 });
  const second = await t.call('POST', '~/prompts', { ...DRINKS, timeoutMs: 1000 });
  expect([first, second]).toMatchObject([
    { state: 'active', visible: true },
    { state: 'queued', visible: false },
  ]);
  await t.clock.advance(1500);
  await t.press(['1']);
  expect(await t.call('GET', `~/prompts/${first.id}`)).toEqual({
    id: first.id,
    state: 'ended',
    outcome: 'timeout',
  });
  expect(await t.call('GET', `~/prompts/${second.id}`)).toMatchObject(answered('Tea'));
});

test('a waiting caller that disconnects cancels its own prompt only', async () => {
  const t = await start();
  const watcher = await openSocket(t.daemon.url);
  const leaving = new AbortController();
  const request = { method: 'POST', body: JSON.stringify(DRINKS), signal: leaving.signal };
  const abandoned = fetch(`${t.daemon.url}/v1/displays/lcd/prompts?wait=true`, request).catch(() => 'gone');
  await watcher.find(({ state }) => state === 'active');
  const socket = await openSocket(t.daemon.url);
  socket.socket.send(JSON.stringify({ op: 'prompt', display: 'lcd', type: 'number', wait: true }));
  await socket.ask({ op: 'ping' });
  const kept = await t.call('POST', '~/prompts', { type: 'confirm' });

  leaving.abort();
  socket.socket.close();
  await abandoned;
  await watcher.find(({ id, state }) => id === kept.id && state === 'active');
  const outcomes = (await watcher.received('prompt')).flatMap(({ outcome }) => outcome ?? []);
  expect(outcomes).toEqual(['cancelled', 'cancelled']);
  expect(await t.call('DELETE', `~/prompts/${kept.id}`)).toMatchObject(cancelled);
});

test('a key from before a prompt was on the glass does not answer it', async () => {
  const t = await start();
  t.bench.unplug('lcd');
  await t.press(['1']);
  const { id } = await t.call('POST', '~/prompts', { type: 'confirm' });
  t.bench.bus().wires.chips.add(t.emulator());
  await t.clock.advance(3000);
  await t.press(['2']);
  expect([pressesOf(t), await t.call('GET', `~/prompts/${id}`)]).toMatchObject([['1'], answered(false)]);
});

describe('a PIN', () => {
  test('reaches only its caller', async () => {
    const token = (name) => ({ name, token: name.repeat(16), scopes: ['read', 'write', 'keys', 'admin'] });
    const as = (name) => ({ authorization: `Bearer ${name.repeat(16)}` });
    const t = await start('bv4218', '16x2', { auth: { tokens: [token('a'), token('b')] } });
    const spy = await openSocket(t.daemon.url, '', { headers: as('b') });
    const { id } = await t.call('POST', '~/prompts', { type: 'pin' }, as('a'));
    await t.press([...'86420975']);
    const seen = [
      await t.call('GET', '~/screens', undefined, as('b')),
      await t.call('GET', '~', undefined, as('b')),
    ];
    await t.press(['#']);

    expect(await t.call('GET', `~/prompts/${id}`, undefined, as('a'))).toMatchObject(answered('86420975'));
    expect((await t.request('GET', `~/prompts/${id}`, undefined, as('b'))).status).toBe(404);
    const resumed = await openSocket(t.daemon.url, '?since=0', { headers: as('b') });
    expect([await spy.received('key'), await resumed.received('key')]).toEqual([[], []]);
    const metrics = await t.call('GET', '/metrics', undefined, as('b'));
    expect(metrics).toContain('lcdhub_keys_total{display="lcd"} 0');
    await t.stop();
    const everything = JSON.stringify([
      seen,
      spy.messages,
      t.logs,
      metrics,
      readFileSync(join(t.stateDir, 'state.json'), 'utf8'),
    ]);
    expect(everything).not.toContain('86420975');
    expect(everything).not.toContain(id);
  });

  test('that is dialled shows its digit on the glass alone', async () => {
    const t = await start('adafruit-plate');
    await t.call('POST', '~/prompts', { type: 'pin' });
    await t.clock.advance(200);
    const outside = async () => [
      t.events.length,
      await t.call('GET', '~'),
      await t.call('GET', '~/image.svg'),
    ];
    const before = await outside();
    await t.press(['Up', 'Up', 'Up']);
    expect(t.glass()[0]).toMatch(/^\d +$/);
    expect(await outside()).toEqual(before);
  });

  test('can be dialled on five buttons, from digits that nobody can predict', async () => {
    const t = await start('adafruit-plate');
    const { id } = await t.call('POST', '~/prompts', { type: 'pin', timeoutMs: 600_000 });
    const [pin, starts] = ['4711'.repeat(4), new Set()];
    for (const [place, digit] of [...pin].entries()) {
      await t.press(['Down']);
      starts.add(t.glass()[0][place]);
      for (let turn = 0; turn < 9 && t.glass()[0][place] !== digit; turn++)
        await t.press([place % 2 ? 'Up' : 'Down']);
      await t.press([place === pin.length - 1 ? 'Select' : 'Right']);
    }
    expect(await t.call('GET', `~/prompts/${id}`)).toMatchObject(answered(pin));
    expect(starts.size).toBeGreaterThan(1);
  });

  test.each(['bv4218', 'bv4618'])(
    'stays secret when it is typed into a %s that is out of reach',
    async (driver) => {
      const t = await start(driver);
      await t.call('POST', '~/prompts', { type: 'pin', timeoutMs: 5000 });
      await t.clock.advance(500);
      t.bench.unplug('lcd');
      await t.press([...'4711#']);
      await t.clock.advance(5000);
      t.bench.bus().wires.chips.add(t.emulator());
      await t.clock.advance(5000);
      await t.press(['9']);
      expect(pressesOf(t)).toEqual(['9']);
    },
  );

  test('stays secret across a reload of its display', async () => {
    const t = await start();
    const { id } = await t.call('POST', '~/prompts', { type: 'pin' });
    await t.press(['4']);
    await t.reload({ displays: { lcd: onBus('bv4218', '16x2', { maxFps: 10 }) } });
    await t.press([...'711#']);
    expect([pressesOf(t), await t.call('GET', `~/prompts/${id}`)]).toMatchObject([[], cancelled]);
  });

  test('does not reach a waiting caller whose token a reload has changed', async () => {
    const auth = (letter) => ({
      tokens: [{ name: 'door', token: letter.repeat(16), scopes: ['write', 'keys'] }],
    });
    const t = await start('bv4218', '16x2', { auth: auth('a') });
    const waiting = t.request(
      'POST',
      '~/prompts?wait=true',
      { type: 'pin' },
      { authorization: `Bearer ${'a'.repeat(16)}` },
    );
    await t.clock.until(() => t.events.some(({ type }) => type === 'prompt'), 1000, 6);
    await t.reload({ displays: { lcd: onBus('bv4218', '16x2') }, auth: auth('b') });
    expect((await t.answer(waiting)).body).toMatchObject(cancelled);
  });

  test('stays secret when a screen covers its prompt, or the prompt times out in mid-entry', async () => {
    const t = await start();
    await t.call('POST', '~/prompts', { type: 'pin', timeoutMs: 1000 });
    await t.press(['1']);
    await t.call('POST', '~/notifications', { text: 'Fire drill', priority: 100 });
    await t.press([...'23456']);
    await t.clock.advance(2000);
    await t.press(['9']);
    expect(t.events.flatMap(({ key }) => key ?? [])).toEqual(['9', '9']);
  });
});

test.each([
  [{ type: 'menu' }, /needs items/],
  [{ type: 'pin', items: ['a'] }, /only for a menu/],
  [{ type: 'number', min: 0.5 }, /min has more than 0 decimals/],
  [{ type: 'number', max: 5, value: 6 }, /from 0 to 5/],
  [{ ...DRINKS, value: 'Milk' }, /not among the items/],
  [{ type: 'pin', value: '1234' }, /value is only for/],
  [{ type: 'pin', maxLength: 33 }, /1 to 32 digits/],
  [{ type: 'number', min: 5, max: 1 }, /above the maximum/],
])('%j is refused', async (question, detail) => {
  const { body } = await (await start()).request('POST', '~/prompts', question);
  expect(body).toMatchObject({ status: 400, detail: expect.stringMatching(detail) });
});

test('a display without a keypad cannot ask', async () => {
  const { body } = await (await start('pcf8574')).request('POST', '~/prompts', { type: 'confirm' });
  expect(body.code).toBe('not-supported');
});
