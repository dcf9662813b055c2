import { describe, expect, test } from 'vitest';
import { lcdprocDaemon, screen } from '../lcdproc/rig.js';
import { onBus, testDaemon } from '../support/daemon.js';

const lcd = (rotation = undefined, more = {}) => ({
  displays: { lcd: onBus('pcf8574', '16x2', { ...(rotation && { rotation }), ...more }) },
});
const top = (t) => t.glass()[0].trim();

async function withScreens(document, b = {}) {
  const t = await testDaemon(document);
  await t.write('PUT', '~/text', 'main');
  await t.write('PUT', '~/screens/b', { text: 'b', ...b });
  return t;
}

/** What shows after each of these waits. */
async function after(t, ...waits) {
  const seen = [];
  for (const ms of waits) {
    await t.clock.advance(ms);
    seen.push(top(t));
  }
  return seen;
}

async function afterPowerCut(t, document) {
  await t.advanceSaving(1000);
  const next = await testDaemon(document, { stateDir: await t.diskNow() });
  await next.clock.advance(300);
  return next;
}

describe('the length of a turn', () => {
  test('comes from the config, for screens that set none', async () => {
    const t = await withScreens(lcd({ turnMs: 2000 }), { durationMs: 5000 });
    expect(await after(t, 1500, 1000, 4000, 1000)).toEqual(['main', 'b', 'b', 'main']);
  });

  test('follows a reload, also for screens that the config declares', async () => {
    const screens = { a: { text: 'a' }, b: { text: 'b' } };
    const t = await testDaemon(lcd(undefined, { screens }));
    await t.call('POST', '~/rotation', { turnMs: 700 });
    await t.reload(lcd({ turnMs: 9000 }, { screens }));
    expect((await t.call('GET', '~/screens/a')).durationMs).toBe(9000);
  });

  test('is saved when a client sets it, and a chosen 5000 stays chosen', async () => {
    const before = await withScreens(lcd(), { durationMs: 5000 });
    await before.call('POST', '~/rotation', { turnMs: 1000 });
    const t = await afterPowerCut(before, lcd());
    const turns = async () => (await t.call('GET', '~/screens')).screens.map(({ durationMs }) => durationMs);
    expect(await turns()).toEqual([1000, 5000]);
    await t.call('POST', '~/rotation', { turnMs: null });
    expect(await turns()).toEqual([5000, 5000]);
  });

  test("applies to an LCDproc client's screens, unless the client sets one", async () => {
    const t = await lcdprocDaemon({}, onBus('pcf8574', '16x2', { rotation: { turnMs: 2000 } }));
    await t.client(...screen('a'), ...screen('b', '-duration 64'));
    expect(await after(t, 1000, 1500, 6000, 2000)).toEqual(['a', 'b', 'b', 'a']);
  });
});

describe('a lasting hold', () => {
  test('comes back on the screen that was held, even under a notification', async () => {
    const before = await withScreens(lcd());
    await before.call('POST', '~/rotation', { hold: true, lasting: true });
    await before.advanceSaving(1000);
    await before.call('POST', '~/notifications', { text: 'Ring' });
    await before.call('POST', '~/rotation', { turnMs: 3000 });
    expect(await after(await afterPowerCut(before, lcd()), 0, 4000)).toEqual(['main', 'main']);
    await before.clock.advance(6000);
    await before.call('POST', '~/rotation', { step: 1 });
    expect(await after(await afterPowerCut(before, lcd()), 0, 4000)).toEqual(['b', 'b']);
  });

  test('comes back on a screen that the config declares', async () => {
    const document = lcd({ hold: true }, { screens: { a: { text: 'a' }, b: { text: 'b' } } });
    const before = await testDaemon(document);
    await before.call('POST', '~/rotation', { step: 1 });
    expect(await after(await afterPowerCut(before, document), 0, 6000)).toEqual(['b', 'b']);
  });

  test('is ended for good by any release', async () => {
    const before = await withScreens(lcd());
    await before.call('POST', '~/rotation', { hold: true, lasting: true });
    await before.advanceSaving(1000);
    await before.call('POST', '~/rotation', { hold: false });
    expect(await after(await afterPowerCut(before, lcd()), 0, 5000)).toEqual(['main', 'b']);
  });

  test.each([
    [{ hold: false }, 'main'],
    [{ hold: false, lasting: true }, 'b'],
  ])('from the config is released by %o', async (release, afterRestart) => {
    const before = await withScreens(lcd({ hold: true }));
    expect(await after(before, 6000)).toEqual(['main']);
    await before.advanceSaving(30_000);
    await before.write('POST', '~/rotation', release);
    expect(top(before)).toBe('b');
    expect(await after(await afterPowerCut(before, lcd({ hold: true })), 5500)).toEqual([afterRestart]);
  });

  test('cannot be asked for without hold', async () => {
    const { status, body } = await (await testDaemon(lcd())).request('POST', '~/rotation', { lasting: true });
    expect([status, body.detail]).toEqual([400, expect.stringContaining('hold')]);
  });
});
