import { expect, test } from 'vitest';
import { onBus, testDaemon } from '../support/daemon.js';
import { rows } from '../support/glass.js';

const start = (more = {}) => testDaemon({ displays: { lcd: onBus('pcf8574', '16x2', more) } });
const hintsOf = async (t) => (await t.call('GET', '~')).hints;

async function reasons(t) {
  const { screens } = await t.call('GET', '~/screens');
  return screens.toSorted((a, b) => a.rank - b.rank).map(({ name, why }) => `${name} ${why.code}`);
}

test('old text hides the idle screen, and the hint has a cure that works', async () => {
  const t = await start({ idle: { text: 'Idle' } });
  expect(await hintsOf(t)).toEqual([]);
  await t.write('PUT', '~/text', 'Hello');
  expect(await hintsOf(t)).toEqual([
    'The idle screen shows only when there is no other screen, and `main` holds text. ' +
      'To blank `main`, run `lcdhub clear --display lcd`.',
  ]);
  await t.write('DELETE', '~/text');
  expect(t.glass()).toEqual(rows('16x2', 'Idle'));
  expect(await hintsOf(t)).toEqual([]);
});

test('a named screen that hides the idle one is named, and a passing notification is not', async () => {
  const t = await start({ idle: { text: 'Idle' } });
  await t.write('POST', '~/notifications', 'Ding');
  expect(await hintsOf(t)).toEqual([]);
  await t.call('PUT', '~/screens/news', { text: 'News' });
  expect(await hintsOf(t)).toEqual([
    expect.stringMatching(/idle screen.*`news`.*clear --display lcd --screen news/),
  ]);
});

test.each([
  [50, /`main`.* takes turns with `news`.*lcdhub clear/],
  [10, /`main`.* covers `news`.*lcdhub clear/],
])('old text beside a screen of priority %d is pointed out', async (priority, hint) => {
  const t = await start();
  await t.write('PUT', '~/text', 'Hello');
  await t.call('PUT', '~/screens/news', { text: 'News', priority });
  expect(await hintsOf(t)).toEqual([expect.stringMatching(hint)]);
  expect((await t.call('GET', '~/screens')).hints).toEqual(await hintsOf(t));
});

test('each screen says why it is or is not showing, and the ranks are the order of showing', async () => {
  const t = await start();
  await t.call('PUT', '~/screens/low', { text: 'Low', priority: 10 });
  await t.call('PUT', '~/screens/hot', { text: 'Hot', priority: 70, when: 'alarm' });
  await t.call('PUT', '~/screens/a', { text: 'A' });
  await t.call('PUT', '~/screens/b', { text: 'B' });
  expect(await reasons(t)).toEqual([
    'a showing',
    'b takes-turns',
    'low covered',
    'hot condition',
    'main blank',
  ]);
  expect((await t.call('GET', '~/screens/low')).why.message).toMatch(/`a` has priority 50.*has 10.*Raise/);

  await t.call('POST', '~/rotation', { hold: true });
  expect(await reasons(t)).toContain('b held');
  await t.call('POST', '~/notifications', { text: 'One', priority: 50 });
  await t.call('POST', '~/notifications', { text: 'Two', priority: 50 });
  expect((await reasons(t)).slice(0, 4)).toEqual([
    expect.stringMatching(/^notification.* showing$/),
    expect.stringMatching(/^notification.* queued$/),
    'a queued',
    'b queued',
  ]);
});

test('a write wakes a display that has no keys, until the timeout comes round again', async () => {
  const t = await start({ backlightTimeoutMs: 1000 });
  const lit = async (afterMs) => (await t.clock.advance(afterMs), t.emulator().backlight);
  expect(await lit(2000)).toBe(false);
  await t.call('PUT', '~/screens/hidden', { text: 'Hidden', when: 'never' });
  expect(await lit(200)).toBe(false);
  await t.call('PUT', '~/lines/1', 'Hello');
  expect(await lit(800)).toBe(true);
  expect(await lit(400)).toBe(false);
});

test.each([
  ['bv4218', undefined, false],
  ['bv4218', true, true],
  ['pcf8574', false, false],
])('a write to a dark %s with wakeOnWrite %s lights it: %s', async (driver, wakeOnWrite, lit) => {
  const lcd = onBus(driver, '16x2', {
    backlightTimeoutMs: 1000,
    ...(wakeOnWrite !== undefined && { wakeOnWrite }),
  });
  const t = await testDaemon({ displays: { lcd } });
  await t.clock.advance(2000);
  await t.write('PUT', '~/text', 'Hello');
  expect(t.emulator().backlight).toBe(lit);
});

test('a screen is called deletable exactly when deleting it works', async () => {
  const t = await start({ screens: { fixed: { text: 'Config' } } });
  await t.call('PUT', '~/screens/news', { text: 'News' });
  await t.call('POST', '~/notifications', 'Ding');
  const alert = (_, n) => ({ status: 'firing', fingerprint: `f${n}`, labels: { alertname: `A${n}` } });
  await t.call('POST', '~/webhook', { status: 'firing', alerts: Array.from({ length: 12 }, alert) });
  const { screens } = await t.call('GET', '~/screens');
  const kept = screens.filter(({ deletable }) => !deletable).map(({ name }) => name);
  expect(kept.sort()).toEqual(['alert:more', 'fixed']);
  for (const { name, deletable } of screens.toSorted((a, b) => a.deletable - b.deletable)) {
    const { status } = await t.answer(t.request('DELETE', `~/screens/${name}`));
    expect(status < 300, name).toBe(deletable);
  }
});
