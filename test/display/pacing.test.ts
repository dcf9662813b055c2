import { expect, test } from 'vitest';
import { sleep } from '../../drivers/clock.js';
import { onBus, testDaemon } from '../support/daemon.js';
import { rows } from '../support/glass.js';
import { seededRandom } from '../support/random.js';

const backpack = (more = {}) => onBus('pcf8574', '20x4', more);

async function flood(t, ids, ms, each = () => undefined) {
  for (let n = 0; n < ms / 5; n++) {
    // The count is coprime to any frame's length, so that every frame differs in every cell.
    const text = String.fromCharCode(33 + (n % 53)).repeat(80);
    for (const id of ids) await t.request('PUT', `/v1/displays/${id}/text`, text);
    each(n);
    await t.clock.advance(5);
  }
}

test('an idle display paints at once', async () => {
  const t = await testDaemon({ displays: { lcd: backpack() } });
  await t.clock.advance(100);
  await t.request('PUT', '~/text', 'x');
  await t.clock.advance(1.1);
  expect(t.glass()).toEqual(rows('20x4', 'x'));
});

test('a flood is painted at maxFps, and the newest write wins', async () => {
  const t = await testDaemon({ displays: { lcd: backpack({ maxFps: 10 }) } });
  await flood(t, ['lcd'], 1000);
  await t.request('PUT', '~/text', 'last');
  await t.clock.advance(140);
  expect(t.glass()).toEqual(rows('20x4', 'last'));
  const { painted, coalesced } = t.hub.displays.get('lcd').panel.counts;
  expect([painted, painted + coalesced]).toEqual([10, 201]);
});

test('eight flooded displays on one bus get equal shares', async () => {
  const displays = Object.fromEntries(
    [0, 1, 2, 3, 4, 5, 6, 7].map((n) => [`d${n}`, backpack({ address: 0x20 + n })]),
  );
  const t = await testDaemon({ displays });
  await flood(t, Object.keys(displays), 3000);
  const frames = [...t.hub.displays.values()].map(({ panel }) => panel.counts.painted);
  expect(Math.min(...frames)).toBeGreaterThan(9);
  expect(Math.max(...frames) - Math.min(...frames)).toBeLessThanOrEqual(1);
});

test("a key poll goes ahead of three neighbours' painting", async () => {
  const neighbours = Object.fromEntries([0, 1, 2].map((n) => [`d${n}`, backpack({ address: 0x20 + n })]));
  const t = await testDaemon({ displays: { pad: onBus('bv4618'), ...neighbours } });
  const pressed = [];
  await flood(t, Object.keys(neighbours), 2000, (n) => {
    if (n % 37 !== 0) return;
    pressed.push(t.clock.wall());
    t.emulator().press(0xdd);
  });
  await t.clock.advance(100);
  const delays = t.events
    .filter(({ type }) => type === 'key')
    .map(({ time }, n) => Date.parse(time) - pressed[n]);
  expect(delays).toHaveLength(pressed.length);
  // Clock time: the poll under way, then the one that reads the key, each 30 ms and two short waits.
  expect(Math.max(...delays)).toBeLessThan(2 * (30.5 + 2 * 3));
});

test('two displays at 0x27 on different channels show no cross-talk', async () => {
  const on = (channel) => backpack({ mux: { address: 0x70, channel } });
  const t = await testDaemon({ displays: { left: on(0), right: on(1) } });
  for (let n = 0; n < 20; n++) {
    await Promise.all(
      ['left', 'right'].map((id) => t.request('PUT', `/v1/displays/${id}/text`, `${id} ${n}`)),
    );
    await t.clock.advance(7);
  }
  await t.clock.advance(100);
  expect([t.glass('left'), t.glass('right')]).toEqual([rows('20x4', 'left 19'), rows('20x4', 'right 19')]);
});

test('writes that finish after random delays give the same glass', async () => {
  const t = await testDaemon({ displays: { a: backpack(), b: onBus('bv4618') } });
  const [bus, random] = [t.bench.bus(), seededRandom(7)];
  const write = bus.write.bind(bus);
  bus.write = async (...args) => {
    await write(...args);
    await sleep(t.clock, random() * 40);
  };
  await flood(t, ['a', 'b'], 300);
  for (const id of ['a', 'b']) await t.write('PUT', `/v1/displays/${id}/text`, `steady ${id}`);
  expect([t.glass('a'), t.glass('b')]).toEqual([rows('20x4', 'steady a'), rows('20x4', 'steady b')]);
});

test('a slow controller drops bytes, until the display has a timing margin', async () => {
  const beforeStart = (bench) => (bench.emulators.get('lcd').lcd.slowness = 8);
  const hasty = await testDaemon({ displays: { lcd: backpack({ repairMs: 0 }) } }, { beforeStart });
  expect(hasty.emulator().lcd.violations.splice(0)).not.toEqual([]);
  hasty.emulator().lcd.slowness = 1;

  const t = await testDaemon({ displays: { lcd: backpack({ timing: { margin: 4 } }) } }, { beforeStart });
  await t.request('POST', '~/repaint');
  await t.write('PUT', '~/text', 'Nothing lost');
  expect(t.glass()).toEqual(rows('20x4', 'Nothing lost'));
});

test('a static display runs no timer at all when repair is off', async () => {
  const t = await testDaemon({ displays: { lcd: backpack({ repairMs: 0 }) } });
  await t.write('PUT', '~/screens/bars', { widgets: [{ type: 'bar', value: 0.3 }] });
  await t.clock.advance(31_000);
  await t.clock.until(() => t.clock.pendingTimers === 0, 1);
  expect(t.clock.pendingTimers).toBe(0);
});
