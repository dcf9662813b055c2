import { expect, onTestFinished, test, vi } from 'vitest';
import { formatTime } from '../../server/screens/widgets/time.js';
import { Charset } from '../../server/text/charset.js';
import { testDaemon } from '../support/daemon.js';
import { chinese, clocks, cyrillic, glyph, marquee, marquees, repeat } from '../support/worst.js';
import { backpack, perTurn, survivors, watch } from './rig.js';

const start = () => testDaemon({ displays: { lcd: backpack() } });

function watchFormatters(made: () => void) {
  const original = Intl.DateTimeFormat;
  Intl.DateTimeFormat = new Proxy(original, { construct: (target, args) => (made(), new target(...args)) });
  onTestFinished(() => void (Intl.DateTimeFormat = original));
}

test.each([
  ['screens', (t, index) => t.request('PUT', `~/screens/s${index}`, { widgets: marquees(chinese, index) })],
  [
    'notifications',
    (t, index) =>
      t.request('POST', '~/notifications', {
        lines: marquees(chinese, index).map(({ text }) => text),
        overflow: 'scroll',
      }),
  ],
])('hidden %s keep their text, not its cells', async (_, add) => {
  const t = await start();
  const pieces = [];
  watch(Charset.prototype, 'piece', (piece) => pieces.push(new WeakRef(piece)));
  for (let index = 0; index < 6; index++) expect((await add(t, index)).status).toBe(202);
  // The visible screen's, and a cache of two screens.
  expect(await survivors(pieces)).toBeLessThan(3.5 * 8192);
});

test('a changed glyph leaves no old character set with a hidden screen', async () => {
  const t = await start();
  const charsets = [];
  for (let index = 0; index < 8; index++) {
    await t.request('PUT', `~/screens/s${index}`, { widgets: [marquee(0, cyrillic(200))] });
    await t.request('PUT', '~/glyphs/g', glyph(index));
    charsets.push(new WeakRef(t.hub.displays.get('lcd').surface.charset));
  }
  // V8 may hold one for a moment, while it compiles in the background.
  await expect.poll(() => survivors(charsets), { timeout: 5000 }).toBe(1);
});

test.each([13, 63])(
  '%i clocks in different locales and zones make no more formatters as they run',
  async (length) => {
    const t = await start();
    await t.write('PUT', '~/screens/s', { widgets: [marquee(0, 'x'.repeat(99)), ...clocks(length)] });
    const made = vi.fn();
    watchFormatters(made);
    await t.clock.advance(2500);
    expect(made).not.toHaveBeenCalled();
  },
);

test('a zone or a locale that is spelled another way makes no formatter', () => {
  const time = (timeZone, locale) =>
    formatTime('HH dddd MMMM', Date.UTC(2026, 11, 31, 23), { timeZone, locale });
  time('Europe/Oslo', 'de');
  const made = vi.fn();
  watchFormatters(made);
  expect(repeat(3, (index) => time('europe/OSLO', `DE-x-${index}`))).toEqual(
    repeat(3, () => '00 Freitag Januar'),
  );
  expect(made).not.toHaveBeenCalled();
});

test('others get turns while a screen of new clocks is prepared', async () => {
  const t = await start();
  const made = perTurn();
  watchFormatters(() => {
    made.note();
    t.clock.time += 1;
  });
  const { body } = await t.request('PUT', '~/screens/s', { widgets: clocks(64, 1) });
  expect(body.visible).toBe(true);
  expect(made.all).toBeGreaterThan(200);
  expect(made.most).toBeLessThan(20);
});
