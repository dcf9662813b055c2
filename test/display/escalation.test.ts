import { expect, test } from 'vitest';
import { BusError } from '../../drivers/bus/error.js';
import { boards, findBoard } from '../../drivers/registry.js';
import { onBus, testDaemon } from '../support/daemon.js';
import { spoil, spoilOnce } from '../support/faults.js';
import { rows } from '../support/glass.js';

const faults = (t) =>
  t.events.filter(({ type, error }) => type === 'status' && error).map(({ error }) => error);
const pull = (t, driver) =>
  findBoard(driver).bus === 'serial' ? (t.emulator().receive = () => undefined) : t.bench.unplug('lcd');

test.each([
  ...boards.map(({ name }) => [name, {}]),
  ...['bv4618', 'bv4618-serial'].map((name) => [name, { keypad: false }]),
  ['pcf8574', { readBack: false }],
  ['st7032', { mux: { address: 0x70, channel: 2 } }],
])('%s %j: a pulled cable is reported within 2 s, though the text stands still', async (driver, more) => {
  for (const phaseMs of [50, 450]) {
    const t = await testDaemon({ displays: { lcd: onBus(driver, '16x2', more) } });
    await t.clock.advance(1000 + phaseMs);
    pull(t, driver);
    await t.clock.advance(2000);
    expect(faults(t)).toMatchObject([{ code: driver === 'gpio' ? 'bus-missing' : 'no-answer' }]);
    await t.stop();
  }
});

test('seven flooded neighbours do not hold up the report of a pulled cable', async () => {
  const others = [0, 1, 2, 3, 4, 5, 6].map((n) => [`d${n}`, onBus('pcf8574', '20x4', { address: 0x20 + n })]);
  const t = await testDaemon({ displays: { lcd: onBus('st7032', '8x2'), ...Object.fromEntries(others) } });
  t.bench.unplug('lcd');
  for (let n = 0; n < 20; n++) {
    for (const [id] of others) await t.request('PUT', `/v1/displays/${id}/text`, String(n % 10).repeat(80));
    await t.clock.advance(100);
  }
  expect(faults(t)).toHaveLength(1);
});

test('a change of cause while offline is one log line and one event', async () => {
  const t = await testDaemon({ displays: { lcd: onBus('pcf8574') } });
  for (const code of ['bus-missing', 'permission-denied']) {
    t.bench.bus().write = () => Promise.reject(new BusError(code, `It is ${code}.`, 'Mend it.'));
    await t.clock.advance(10_000);
  }
  const causes = [{ code: 'bus-missing' }, { code: 'permission-denied' }];
  expect(faults(t)).toMatchObject(causes);
  expect(t.logs.filter(({ level }) => level >= 40)).toMatchObject(causes);
});

test('a device command that breaks off is not run again, and leaves the display online', async () => {
  const t = await testDaemon({ displays: { lcd: onBus('bv4208', '16x2') } });
  await t.write('PUT', '~/text', 'Online');
  spoilOnce(t.bench.bus(), ({ bytes }) => bytes?.[0] === 0x91, Infinity);
  const [failed, next] = await t.answer(
    Promise.all([
      t.request('POST', '~/device/write-eeprom', { offset: 0x80, data: [7], confirm: true }),
      t.request('POST', '~/device/read-eeprom', { offset: 0x80, length: 1 }),
    ]),
  );
  expect(failed.body).toMatchObject({ status: 502, code: 'verify-failed' });
  expect([next.body.data, t.emulator().eepromWrites]).toEqual([[7], 1]);
  expect([t.glass(), faults(t)]).toEqual([rows('16x2', 'Online'), []]);
});

test('a device command on a pulled cable is told that the display is offline', async () => {
  const t = await testDaemon({ displays: { lcd: onBus('bv4208', '16x2') } });
  t.bench.unplug('lcd');
  expect((await t.answer(t.request('POST', '~/device/info'))).body.code).toBe('display-offline');
});

test('a display in a glitch is online but not live, and its counters rise', async () => {
  const t = await testDaemon({ displays: { lcd: onBus('st7032', '8x2') } });
  const { panel } = t.hub.displays.get('lcd');
  const mend = spoil(t.bench.bus(), () => 0);
  await t.request('PUT', '~/text', 'Hi');
  await t.clock.advance(300);
  expect([panel.status, panel.isLive]).toEqual(['online', false]);
  mend();
  await t.clock.advance(400);
  expect([panel.isLive, t.glass()]).toEqual([true, rows('8x2', 'Hi')]);
  expect(await t.call('GET', '/metrics')).toMatch(/^lcdhub_resyncs_total\{display="lcd"\} [1-9]/m);
});

test('a multiplexer that misses its disconnection does not put text on two displays', async () => {
  const behind = (address) => onBus('pcf8574', '16x2', { mux: { address, channel: 0 } });
  const t = await testDaemon({ displays: { a: behind(0x70), b: behind(0x71) } });
  await t.write('PUT', '/v1/displays/a/text', 'first');
  const failed = spoilOnce(t.bench.bus(), ({ address, bytes }) => address === 0x70 && bytes[0] === 0);
  await t.write('PUT', '/v1/displays/b/text', 'second');
  expect([failed(), t.glass('a'), t.glass('b')]).toEqual([
    true,
    rows('16x2', 'first'),
    rows('16x2', 'second'),
  ]);
});

test('a board that fails every attempt at the same transfer, half-way, goes offline at once', async () => {
  const displays = { lcd: onBus('aip31068', '16x2', { backlightChip: 'grove-v4' }) };
  const t = await testDaemon({ displays });
  spoil(t.bench.bus(), ({ bytes }) => (bytes.includes(0x78) ? 0 : undefined));
  await t.request('PUT', '~/text', 'x');
  await t.clock.advance(1000);
  expect(faults(t)).toMatchObject([{ code: 'no-answer' }]);
});
