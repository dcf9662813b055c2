import { describe, expect, test } from 'vitest';
import { Bench, onBus, testDaemon } from '../support/daemon.js';
import { GLYPH, rows } from '../support/glass.js';

const lcd = (driver = 'pcf8574') => ({ displays: { lcd: onBus(driver, '16x2') } });
const words = (text, more = {}) => ({ priority: 60, widgets: [{ type: 'text', text }], ...more });
const SMILE = { rows: [0, 10, 10, 0, 17, 14, 0, 0], char: '☺' };
const [SECOND, HALF_MINUTE, DAY] = [1000, 30_500, 86_400_000];

/** Starts another daemon from what is on the disk, without stopping this one. */
async function afterPowerCut(t, document = lcd(), wallMs = t.clock.wall()) {
  const bench = new Bench();
  bench.clock.wallStart = wallMs;
  return testDaemon(document, { bench, stateDir: await t.diskNow() });
}

/** A daemon whose earlier changes are all on the disk, so that only the next one can cause a save. */
async function settled(document = lcd()) {
  const t = await testDaemon(document);
  await t.write('PUT', '~/glyphs/smile', SMILE);
  await t.write('PUT', '~/text', 'Old ☺\nrow');
  await t.advanceSaving(HALF_MINUTE);
  return t;
}

describe('a power cut keeps', () => {
  test.each([
    ['text', ['PUT', '~/text', 'New'], ['New']],
    ['a row', ['PUT', '~/lines/1', 'New'], [`Old ${GLYPH}`, 'New']],
    ['a write', ['POST', '~/write', { row: 1, col: 1, text: 'a' }], [`Old ${GLYPH}`, 'raw']],
    ['a clear', ['DELETE', '~/text'], []],
    ['a deleted main', ['DELETE', '~/screens/main'], []],
    ['a screen', ['PUT', '~/screens/a', words('Screen')], ['Screen']],
  ])('%s from 30 s before', async (_, request, lines) => {
    const t = await settled();
    await t.write(...request);
    await t.advanceSaving(HALF_MINUTE);
    expect((await afterPowerCut(t)).glass()).toEqual(rows('16x2', ...lines));
  });

  test.each([
    ['a glyph', ['PUT', '~/glyphs/smile', { ...SMILE, rows: Array(8).fill(3) }], '~/glyphs'],
    ['a deleted glyph', ['DELETE', '~/glyphs/smile'], '~/glyphs'],
    ['a setting', ['PATCH', '~/settings', { power: false }], '~'],
    ['the contrast that a device command set', ['POST', '~/device/contrast', { value: 9 }], '~'],
  ])('%s from a second before', async (_, request, path) => {
    const read = async (t) => {
      const { glyphs, settings } = await t.call('GET', path);
      return glyphs ?? settings;
    };
    const t = await settled(lcd('st7032'));
    const old = await read(t);
    await t.call(...request);
    await t.advanceSaving(SECOND);
    const next = await read(await afterPowerCut(t, lcd('st7032')));
    expect(next).toEqual(await read(t));
    expect(next).not.toEqual(old);
  });

  test("a board's new address from a second before", async () => {
    const t = await settled(lcd('bv4208'));
    await t.call('POST', '~/device/set-address', { address: 0x30, permanent: true, confirm: true });
    await t.advanceSaving(SECOND);
    const next = await testDaemon(lcd('bv4208'), { stateDir: await t.diskNow(), online: false });
    expect((await next.call('GET', '~')).address).toBe(0x30);
  });

  test('a screen whose lifetime began while the clock was three days slow', async () => {
    const t = await settled();
    await t.write('PUT', '~/screens/a', words('Stays', { ttlMs: DAY }));
    await t.advanceSaving(HALF_MINUTE);
    t.clock.wallStart += 3 * DAY;
    await t.advanceSaving(11 * SECOND);
    expect((await afterPowerCut(t)).glass()).toEqual(rows('16x2', 'Stays'));
  });
});

describe('a power cut does not bring back', () => {
  const OLD = rows('16x2', `Old ${GLYPH}`, 'row');

  test.each([
    ['that was deleted', {}, (t) => t.write('DELETE', '~/screens/a')],
    ['whose time on show ran out', { ttlMs: 40_000, ttlWhileVisible: true }, (t) => t.advanceSaving(10_000)],
    [
      'that expired, even to a Pi that boots into the past',
      { ttlMs: 40_000 },
      (t) => t.advanceSaving(10_000),
    ],
  ])('a screen %s', async (_, more, end) => {
    const t = await settled();
    await t.write('PUT', '~/screens/a', words('Gone', more));
    await t.advanceSaving(HALF_MINUTE);
    await end(t);
    await t.advanceSaving(HALF_MINUTE);
    expect((await afterPowerCut(t, lcd(), t.clock.wall() - DAY)).glass()).toEqual(OLD);
  });

  test('a notification, a prompt or a hold', async () => {
    const t = await settled(lcd('bv4218'));
    await t.write('POST', '~/notifications', { text: 'Door', ttlMs: DAY });
    await t.call('POST', '~/prompts', { type: 'confirm', timeoutMs: DAY });
    await t.write('POST', '~/rotation', { hold: true });
    await t.write('PATCH', '~/settings', { backlight: false });
    await t.advanceSaving(SECOND);
    const next = await afterPowerCut(t, lcd('bv4218'));
    expect([next.glass(), next.emulator().backlight]).toEqual([OLD, false]);
    expect(await next.call('GET', '~/screens')).toMatchObject({ screens: [{ name: 'main' }], held: false });
  });
});
