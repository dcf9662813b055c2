import { describe, expect, test } from 'vitest';
import { onBus, testDaemon } from '../support/daemon.js';
import { spoil, spoilOnce } from '../support/faults.js';
import { seededRandom } from '../support/random.js';
import { FULL, presses, show, warningsOf } from './byvac-daemon.js';

const timingOf = async (t) => (await t.call('GET', '~')).timing;
const outages = (t) => t.events.filter(({ status }) => status === 'offline');
const codeOf = (t, key) =>
  Number(Object.entries(t.config.displays[0].keypads[0].map).find(([, name]) => name === key)[0]);

/** Boards that keep up with the safe delays and not with the short ones. */
const SLOW = [
  ['bv4618', 'needs 20 ms for a command', { commandMs: 20 }],
  ['bv4618', 'needs 3 ms for a command', { commandMs: 3 }],
  ['bv4618', 'needs 0.9 ms for a character', { characterMs: 0.9 }],
  ['bv4208', 'needs 20 ms for a Return Home', { busyMs: { clear: 20 } }],
  ['bv4218', 'needs 0.8 ms for a character', { busyMs: { lcdByte: 0.8 } }],
];

function slowDown(emulator, { busyMs, ...times }) {
  Object.assign(emulator, times);
  if (busyMs) Object.assign(emulator.busyMs, busyMs);
}

describe.each(['bv4618', 'bv4208', 'bv4218'])('%s', (driver) => {
  test.each([
    [undefined, { preset: 'auto', inUse: 'short' }],
    ['safe', { preset: 'safe', inUse: 'safe' }],
    ['fast', { preset: 'fast', inUse: 'fast' }],
    [{ margin: 2 }, { preset: 'safe', inUse: 'safe' }],
    [
      { preset: 'auto', margin: 2 },
      { preset: 'auto', inUse: 'short' },
    ],
  ])('timing %j is described as %j, also after a repair', async (timing, described) => {
    const t = await show(driver, { stuckTopBit: true }, { settings: { timing } });
    await t.clock.fastForward(9000);
    expect([await timingOf(t), t.glass(), await warningsOf(t)]).toEqual([described, FULL, []]);
  });

  test('keeps the short delays through failed transfers and a pulled cable', async () => {
    const t = await show(driver, {});
    for (const [reads, arrived] of [
      [true, Infinity],
      [false, 0],
      [false, 1],
    ]) {
      const failed = spoilOnce(t.bench.bus(), ({ read = false }) => read === reads, arrived);
      await t.clock.until(failed);
      await t.clock.fastForward(2000);
    }
    t.bench.unplug('lcd');
    await t.clock.fastForward(3000);
    t.bench.plug('lcd');
    await t.clock.fastForward(3000);
    expect([(await timingOf(t)).inUse, t.glass()]).toEqual(['short', FULL]);
    t.emulator().lcd.violations.length = 0;
  });
});

test('auto means safe on a board that has no short delays', async () => {
  const t = await testDaemon({ displays: { lcd: onBus('pcf8574', '16x2', { timing: 'auto' }) } });
  expect(await timingOf(t)).toEqual({ preset: 'auto', inUse: 'safe' });
});

describe.each(['lost', 'garbled', 'refused'])('where a transfer to a busy board is %s', (outcome) => {
  const earlyTransfer = outcome === 'refused' ? 'lost' : outcome;
  const beforeStart = (bench) => {
    const isBusy = () => bench.clock.now() < bench.emulators.get('lcd').stretchUntilMs;
    if (outcome === 'refused') spoil(bench.bus(), () => (isBusy() ? 0 : undefined));
  };

  async function expectSteppedDown(t) {
    const { earlyTransfers } = t.emulator();
    await t.write('POST', '~/repaint');
    expect([t.glass(), t.emulator().earlyTransfers, t.emulator().eepromWrites]).toEqual([
      FULL,
      earlyTransfers,
      0,
    ]);
    expect(await timingOf(t)).toEqual({ preset: 'auto', inUse: 'safe' });
    expect([await warningsOf(t), outages(t)]).toEqual([[expect.stringMatching(/short delays/)], []]);
  }

  test.each(SLOW)('a %s that %s steps down at start-up', async (driver, _, times) => {
    const t = await show(driver, { ...times, earlyTransfer }, { beforeStart });
    const keys = driver === 'bv4208' ? '' : '1590';
    await t.press(keys);
    expect([t.glass(), presses(t)]).toEqual([FULL, keys]);
    await expectSteppedDown(t);
  });

  test.each(SLOW)('a %s that later %s steps down, and loses no text or key', async (driver, _, times) => {
    const t = await show(driver, { earlyTransfer }, { beforeStart });
    await t.write('PUT', '~/text', 'Quick so far');
    slowDown(t.emulator(), times);
    const keys = driver === 'bv4208' ? '' : '1245780';
    for (const key of keys) t.emulator().press(codeOf(t, key));
    await t.request('PUT', '~/text', { lines: FULL });
    await t.clock.fastForward(10_000);
    expect([t.glass(), presses(t)]).toEqual([FULL, keys]);
    await expectSteppedDown(t);
  });
});

test.each([
  ['with its keypad off', { keypad: false }, 1500],
  ['with its keypad and repair off', { keypad: false, repairMs: 0 }, 11_000],
])('a BV4618 %s is found to be slow without waiting for a repair', async (_, settings, withinMs) => {
  const t = await show('bv4618', { earlyTransfer: 'garbled' }, { settings });
  t.emulator().commandMs = 20;
  for (let n = 0; n < withinMs / 250; n++) {
    await t.request('PUT', '~/text', { lines: FULL.with(0, String(n).padEnd(20, '.')) });
    await t.clock.fastForward(250);
  }
  await t.write('PUT', '~/text', { lines: FULL });
  expect([(await timingOf(t)).inUse, t.glass()]).toEqual(['safe', FULL]);
});

test('a BV4618 that is slow only to give a key is read again', async () => {
  const t = await show('bv4618', { earlyTransfer: 'lost' });
  const { keys } = t.emulator();
  keys.shift = () => (t.emulator().spend(20), Array.prototype.shift.call(keys));
  await t.press('12');
  await t.clock.fastForward(1000);
  expect([presses(t), (await timingOf(t)).inUse]).toEqual(['12', 'safe']);
});

test.each([
  ['bv4618', { commandMs: 60 }],
  ['bv4218', { busyMs: { command: 20 } }],
])(
  'a %s that is too slow even for the safe delays invents no key, and works with a margin',
  async (driver, times) => {
    const variant = { ...times, earlyTransfer: 'garbled' };
    const t = await show(driver, variant);
    for (const key of '124') t.emulator().press(codeOf(t, key));
    await t.clock.fastForward(3000);
    expect([presses(t), outages(t)]).toEqual(['', []]);
    expect(await warningsOf(t)).toContainEqual(expect.stringMatching(/margin/));
    t.emulator().lcd.violations.length = 0;

    const patient = await show(driver, variant, { settings: { timing: { margin: 25 } } });
    expect(patient.glass()).toEqual(FULL);
  },
);

describe('a 20x4 BV4618 at 100 kHz, by wire time and delays alone', () => {
  /** How long each of many events takes, at moments that cover two repair passes. Sorted. */
  async function spread(t, event) {
    const times = [];
    const random = seededRandom(17);
    for (let n = 0; n < 100; n++) {
      await t.clock.fastForward(100 + 100 * random());
      const startedMs = t.clock.now();
      await t.clock.until(await event(n));
      times.push(t.clock.now() - startedMs);
    }
    return times.sort((a, b) => a - b);
  }

  const shows = async (t, lines) => {
    await t.request('PUT', '~/text', { lines });
    return () => t.glass().join() === lines.join();
  };

  test('shows a full frame within 70 ms', async () => {
    const t = await show('bv4618', {});
    const times = await spread(t, (n) => shows(t, Array(4).fill(String(n % 10).repeat(20))));
    expect(times[94]).toBeLessThan(70);
  });

  test('shows one cell within 6 ms', async () => {
    const t = await show('bv4618', {});
    const times = await spread(t, (n) => shows(t, FULL.with(1, String(n % 10) + FULL[1].slice(1))));
    expect(times[94]).toBeLessThan(6);
  });

  test('gives 95% of keys within 30 ms', async () => {
    const t = await show('bv4618', {});
    const times = await spread(t, (n) => (t.emulator().press(0xee), () => presses(t).length > n));
    expect(times[94]).toBeLessThan(30);
  });
});
