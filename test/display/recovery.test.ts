import { expect, test } from 'vitest';
import { BusError } from '../../drivers/bus/error.js';
import { boards } from '../../drivers/registry.js';
import { onBus, testDaemon } from '../support/daemon.js';
import { appearance, cursorOf, rows, wantedCells } from '../support/glass.js';

const statuses = (t, id) =>
  t.events.filter((e) => e.type === 'status' && e.display === id).map((e) => e.status);
const I2C_DRIVERS = boards.filter(({ bus }) => bus === 'i2c').map(({ name }) => name);

test.each(I2C_DRIVERS)(
  '%s: a pulled cable is one event and one log line, and all comes back',
  async (driver) => {
    const t = await testDaemon({
      displays: { lcd: onBus(driver), other: onBus('pcf8574', '16x2', { address: 0x25 }) },
    });
    await t.write('PATCH', '~/settings', { cursor: 'blink' });
    t.bench.unplug('lcd');
    for (let second = 0; second < 10; second++) {
      expect((await t.request('PUT', '~/text', `ń ${second}`)).status).toBe(202);
      await t.write('PUT', '/v1/displays/other/text', `fine ${second}`);
      await t.clock.advance(1000);
    }
    expect(t.glass('other')).toEqual(rows('16x2', 'fine 9'));
    expect((await t.request('GET', '/readyz')).body).toMatchObject({ status: 503, displays: ['lcd'] });

    t.bench.plug('lcd');
    await t.clock.until(() => statuses(t, 'lcd').length === 3, 4000);
    expect(statuses(t, 'lcd')).toEqual(['online', 'offline', 'online']);
    expect(t.logs.filter(({ level }) => level >= 40)).toHaveLength(1);
    const display = t.hub.displays.get('lcd');
    expect(display.describe().lines[0]).toMatch(/^ń 9/);
    expect(appearance(t.emulator(), display.config.geometry).cells).toEqual(wantedCells(display));
    await t.clock.until(() => cursorOf(t.emulator(), display)?.startsWith('blink'), 2000);
  },
);

test('a display that is absent at start-up is retried with a backoff of at most 2 s', async () => {
  const beforeStart = (bench) => bench.unplug('lcd');
  const t = await testDaemon({ displays: { lcd: onBus('bv4618') } }, { beforeStart });
  const [bus, attempts] = [t.bench.bus(), []];
  const write = bus.write.bind(bus);
  bus.write = (...args) => (attempts.push(t.clock.now()), write(...args));
  await t.clock.advance(10_000);
  const gaps = attempts.slice(1).map((ms, n) => Math.round(ms - attempts[n]));
  expect(gaps).toEqual([200, 400, 800, 1600, 2000, 2000, 2000]);

  const refused = await t.request('PUT', '~/text?wait=true', 'kept');
  expect(refused).toMatchObject({
    status: 503,
    body: { code: 'display-offline', error: { code: 'no-answer' } },
  });
  expect((await t.request('GET', '~')).body).toMatchObject({
    status: 'offline',
    error: { cure: expect.any(String) },
  });
  t.bench.plug('lcd');
  await t.clock.advance(4000);
  expect(t.glass()).toEqual(rows('20x4', 'kept'));
});

test('a board that takes writes but fails reads does not flap', async () => {
  const t = await testDaemon({ displays: { lcd: onBus('adafruit-plate', '16x2') } });
  const fail = () => Promise.reject(new BusError('no-answer', 'Nothing answers.', 'Check the cable.'));
  Object.assign(t.bench.bus(), { read: fail, readAfter: fail });
  await t.clock.advance(20_000);
  expect(statuses(t, 'lcd')).toEqual(['online', 'offline']);
});

test('a waiting write is told when the display fails under it', async () => {
  const t = await testDaemon({ displays: { lcd: onBus('st7032', '8x2') } });
  t.bench.unplug('lcd');
  expect((await t.answer(t.request('PUT', '~/text?wait=true', 'Hi'))).status).toBe(503);
});

test('a transfer that hangs takes down its own bus only, until it ends', async () => {
  const displays = { stuck: onBus('pcf8574'), other: onBus('pcf8574', '20x4', { bus: '/dev/i2c-3' }) };
  const t = await testDaemon({ displays });
  const bus = t.bench.bus();
  let release;
  bus.write = () => new Promise((resolve) => (release = resolve));
  const { body } = await t.answer(t.request('PUT', '~/text?wait=true', 'later'));
  expect(body.error.code).toBe('bus-stuck');
  await t.write('PUT', '/v1/displays/other/text', 'fine');
  expect(t.glass('other')).toEqual(rows('20x4', 'fine'));

  delete bus.write;
  release();
  await t.clock.advance(3000);
  expect(t.glass('stuck')).toEqual(rows('20x4', 'later'));
});
