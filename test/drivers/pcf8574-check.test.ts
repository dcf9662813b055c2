import { describe, expect, test } from 'vitest';
import { pcf8574 } from '../../drivers/boards/pcf8574/index.js';
import { boardRig } from '../support/board-rig.js';
import { pick, seededRandom } from '../support/random.js';
import { startedRig } from './host-timed-rig.js';

const BIG = { cols: 20, rows: 4 };
const ADDRESSES = Array.from({ length: 80 }, (_, n) => (n < 40 ? n : 0x40 + n - 40));

const check = (rig) => rig.run(rig.driver.check());

describe.each([
  ['a lost nibble', (rig, random) => rig.emulator.faults['lost nibble'](random)],
  ['a power dip of the panel', (rig) => rig.emulator.lcd.powerOn()],
  ['a power dip of the whole board', (rig) => rig.emulator.powerCycle()],
  ['a reset of the expander', (rig) => rig.emulator.faults['expander reset']()],
])('%s', (_, inject) => {
  test('is caught wherever the address counter was', async () => {
    const rig = await startedRig(pcf8574, BIG);
    const random = seededRandom(1);
    for (const address of ADDRESSES) {
      await rig.paintRuns([address, '']);
      expect(await check(rig)).toBe(true);
      inject(rig, random);
      expect(await check(rig), `at ${address}`).toBe(false);
      await rig.init();
    }
  });

  test('is not hidden by paints that come before the check', async () => {
    const rig = await startedRig(pcf8574, BIG);
    const random = seededRandom(2);
    for (const address of ADDRESSES) {
      inject(rig, random);
      await rig.paintRuns([pick(random, ADDRESSES), pick(random, ['3', 'S', 'ab', '2'])]);
      await rig.paintRuns([address, '7']);
      await rig.paintRuns([pick(random, ADDRESSES), 'ok']);
      expect(await check(rig), `at ${address}`).toBe(false);
      await rig.init();
    }
  });
});

test.each([{}, { rows: 1 }, { clockHz: 1_000_000 }])(
  'a healthy panel with %o passes, and keeps its text and cursor',
  async (given) => {
    const rig = await startedRig(pcf8574, { ...given, settings: { cursor: 'underline' } });
    await rig.paint(0, 0, 'Hi');
    expect(await check(rig)).toBe(true);
    expect(rig.lcd).toMatchObject({ address: 2, cursorOn: true, counts: { cells: 2, clears: 1 } });
  },
);

test('a check takes five transfers and 22 bytes', async () => {
  const rig = await startedRig(pcf8574);
  const { stats } = rig.link.bus.scheduler;
  const before = { ...stats };
  await check(rig);
  expect([stats.transfers - before.transfers, stats.bytes - before.bytes]).toEqual([5, 22]);
});

test.each([100_000, 400_000])('with RW tied low it does no harm at %i Hz, and stops', async (clockHz) => {
  const rig = await boardRig(pcf8574, { clockHz, settings: { cursor: 'blink' } });
  rig.emulator.rwTiedLow = true;
  await rig.init();
  await rig.paint(1, 3, 'Hello');
  const before = rig.glass();
  for (let n = 0; n < 2; n++) {
    expect(await check(rig)).toBe(true);
    expect(rig.glass()).toEqual(before);
    expect(rig.emulator.lcd).toMatchObject({ address: 0x48, pendingNibble: undefined });
  }
  rig.sent.length = 0;
  expect(await check(rig)).toBe(true);
  expect(rig.sent).toEqual([]);
});

test('a backpack that only ever reads nonsense is not cleared every second', async () => {
  const rig = await boardRig(pcf8574);
  rig.emulator.read = () => Uint8Array.of(0);
  await rig.init();
  for (let n = 0; n < 10; n++) if (!(await check(rig))) await rig.init();
  expect(rig.emulator.lcd.counts.clears).toBe(2);
});

test('a panel that is silent for a while does not turn the check off', async () => {
  const rig = await startedRig(pcf8574);
  rig.emulator.read = () => Uint8Array.of(0xff);
  await rig.init();
  for (let n = 0; n < 10; n++) await check(rig);
  delete rig.emulator.read;
  rig.lcd.powerOn();
  expect(await check(rig)).toBe(false);
});

test.each([{ readBack: false }, { pins: { rs: 0, e: 2, d4: 4, d5: 5, d6: 6, d7: 7 } }])(
  'with %j nothing is ever read',
  async (options) => {
    const rig = await boardRig(pcf8574, { options });
    rig.emulator.read = () => expect.unreachable();
    await rig.init();
    expect(await check(rig)).toBe(true);
  },
);
