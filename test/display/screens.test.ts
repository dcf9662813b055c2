import { describe, expect, test } from 'vitest';
import { boards } from '../../drivers/registry.js';
import { onBus, testDaemon } from '../support/daemon.js';
import { rows } from '../support/glass.js';

const start = (driver, more = {}) => testDaemon({ displays: { lcd: onBus(driver, '16x2', more) } });
const words = (text) => ({ widgets: [{ type: 'text', text }] });
const LIT = ['pcf8574', 'mcp23008', 'adafruit-plate', 'bv4208', 'bv4218', 'bv4618', 'bv4618-serial'];

describe.each(boards.map(({ name }) => name))('%s', (driver) => {
  test('the idle screen shows only while nothing else exists', async () => {
    const t = await start(driver, {
      idle: 'Ready',
      ...(/^bv4[26]18|plate/.test(driver) && { keypad: false }),
    });
    expect(t.glass()).toEqual(rows('16x2', 'Ready'));
    await t.write('PUT', '~/screens/low', { priority: 0, ...words('Low') });
    const seen = new Set();
    await t.clock.until(() => seen.add(t.glass()[0].trim()) && t.clock.now() > 600_000, 700_000);
    expect([...seen]).toEqual(['Low']);
    await t.write('DELETE', '~/screens/low');
    expect(t.glass()).toEqual(rows('16x2', 'Ready'));
  });
});

test.each(LIT)('%s: after a notice, the newest content and the earlier backlight return', async (driver) => {
  const t = await start(driver);
  await t.write('PUT', '~/text', 'Old');
  await t.write('PATCH', '~/settings', { backlight: false });
  await t.request('POST', '~/notifications', { text: 'Doorbell', ttlMs: 60_000, flash: true });
  const light = [false];
  const untilMs = t.clock.now() + 3000;
  await t.clock.until(() => {
    if (light.at(-1) !== t.emulator().backlight) light.push(t.emulator().backlight);
    return t.clock.now() > untilMs;
  });
  expect(light).toEqual([false, true, false, true, false, true, false, true]);
  expect((await t.write('PUT', '~/text', 'New')).visible).toBe(false);
  expect(t.glass()).toEqual(rows('16x2', 'Doorbell'));
  await t.clock.advance(58_000);
  expect([t.glass(), t.emulator().backlight]).toEqual([rows('16x2', 'New'), false]);
});

test.each(['bv4218', 'bv4618', 'bv4618-serial', 'adafruit-plate'])(
  '%s: the backlight times out despite ticks and repairs, and a key or a notice wakes it',
  async (driver) => {
    const t = await start(driver, { backlightTimeoutMs: 30_000 });
    await t.write('PUT', '~/screens/clock', {
      widgets: [{ type: 'clock', format: 'HH:mm:ss', timeZone: 'UTC' }],
    });
    const litAt = async (ms) => (await t.clock.advance(ms - t.clock.now()), t.emulator().backlight);
    expect([await litAt(29_900), await litAt(30_300), await litAt(39_600)]).toEqual([true, false, false]);
    expect(t.glass()[0].trim()).toBe('12:00:39');
    await t.press([driver.includes('plate') ? 'Up' : '1']);
    expect([await litAt(41_000), await litAt(69_000), await litAt(71_000)]).toEqual([true, true, false]);
    await t.write('POST', '~/notifications', { text: 'Look', ttlMs: 2000 });
    expect([await litAt(72_000), await litAt(74_000)]).toEqual([true, false]);
  },
);

test('screens of two services take turns with main, and a dead one goes away', async () => {
  const t = await start('pcf8574');
  await t.write('PUT', '~/text', 'main');
  await t.write('PUT', '~/screens/weather', { durationMs: 1000, ...words('weather') });
  await t.write('PUT', '~/screens/backup', { ttlMs: 8000, ...words('backup') });
  await t.clock.advance(19_500);
  const shown = t.events.filter(({ type }) => type === 'frame').map(({ lines }) => lines[0].trim());
  expect(shown.slice(4)).toEqual(['weather', 'backup', 'main', 'weather', 'main', 'weather']);
});

test('a notification can be dismissed by its name', async () => {
  const t = await start('pcf8574');
  const { name } = await t.write('POST', '~/notifications?ttlMs=60000', 'Hello');
  await t.write('DELETE', `~/screens/${name}`);
  expect(t.glass()).toEqual(rows('16x2'));
});

test('a hidden screen still gets its warnings', async () => {
  const t = await start('pcf8574');
  await t.write('PUT', '~/text', 'main');
  const receipt = await t.write('PUT', '~/screens/low', { priority: 1, ...words('x'.repeat(40)) });
  expect(receipt).toMatchObject({ visible: false, warnings: [expect.stringMatching(/cut/i)] });
});
