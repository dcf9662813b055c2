import { describe, expect, test } from 'vitest';
import { adafruitPlate } from '../../drivers/boards/adafruit-plate/index.js';
import { pcf8574 } from '../../drivers/boards/pcf8574/index.js';
import { eventsOf, forgive, start } from '../conformance/boards.js';
import { faultsOf, spoil, spoilOnce } from '../support/faults.js';
import { rows } from '../support/glass.js';
import { startedRig } from './host-timed-rig.js';

/** Polls for `forMs`, and names what came. */
async function watch(rig, forMs, pollMs = 20) {
  const events = [];
  for (const endMs = rig.clock.now() + forMs; rig.clock.now() < endMs; await rig.clock.advance(pollMs)) {
    for (const { code, action } of await rig.pollKeys())
      events.push(`${action} ${adafruitPlate.keyMap[code]}`);
  }
  return events;
}

describe('buttons', () => {
  test.each([0, 1, 3, 7, 20, 50])(
    'bounce and a 200 ms hold are one press and release at %i ms',
    async (pollMs) => {
      const rig = await startedRig(adafruitPlate);
      rig.emulator.press(0, 200);
      expect(await watch(rig, 190, pollMs)).toEqual(['press Select']);
      expect(await watch(rig, 150, pollMs)).toEqual(['release Select']);
    },
  );

  test('without debouncing, the same press would come several times', async () => {
    const rig = await startedRig(adafruitPlate, { delays: { debounceMs: 0 } });
    rig.emulator.press(0, 200);
    expect((await watch(rig, 300, 1)).length).toBeGreaterThan(2);
  });

  test('quick presses all arrive, in order and by name', async () => {
    const rig = await startedRig(adafruitPlate);
    for (const code of [0, 1, 2, 3, 4, 4]) rig.emulator.press(code);
    const names = ['Select', 'Right', 'Down', 'Up', 'Left', 'Left'];
    expect(await watch(rig, 1100)).toEqual(names.flatMap((name) => [`press ${name}`, `release ${name}`]));
  });

  test('a button held through init and repair is still one press', async () => {
    const rig = await startedRig(adafruitPlate);
    rig.emulator.press(3, 2000);
    expect(await watch(rig, 100)).toEqual(['press Up']);
    await rig.init();
    await rig.restore();
    expect(await watch(rig, 2000)).toEqual(['release Up']);
  });

  test.each(['expander reset', 'register bank switched'])('%s presses nothing', async (fault) => {
    const rig = await startedRig(adafruitPlate);
    rig.emulator.faults[fault]();
    expect(await watch(rig, 100)).toEqual([]);
    rig.emulator.press(1);
    expect(await watch(rig, 200)).toEqual(['press Right', 'release Right']);
  });
});

describe.each([false, true])('backlight, inverted: %s', (invertBacklight) => {
  test.each([
    ['#ff0000', '#ff0000'],
    ['#00FF00', '#00ff00'],
    ['#0000ff', '#0000ff'],
    ['#ffa500', '#ffff00'],
    ['#200020', '#ff00ff'],
    ['#000000', '#000000'],
  ])('%s shows as %s, and comes back after the light was off', async (color, shown) => {
    const rig = await startedRig(adafruitPlate, { options: { invertBacklight } });
    expect(rig.emulator.color).toBe('#ffffff');
    await rig.change({ color });
    await rig.paint(0, 0, 'x');
    expect(rig.emulator.color).toBe(shown);
    await rig.change({ backlight: false });
    expect(rig.emulator.backlight).toBe(false);
    await rig.change({ backlight: true });
    expect(rig.emulator.color).toBe(shown);
  });
});

test('the data lines are reversed, and one transfer streams them to port B in bank 1', async () => {
  const rig = await startedRig(adafruitPlate);
  await rig.paint(0, 0, 'A');
  expect(rig.sent).toEqual([[0x19, 0x00, 0x22, 0x02, 0x20, 0x00, 0x80, 0xa4, 0x84, 0xb0, 0x90]]);
});

test("a full frame takes at most 1.3 times the backpack's time, with the buttons watched", async () => {
  const times = [];
  for (const board of [adafruitPlate, pcf8574]) {
    const rig = await startedRig(board, { cols: 20, rows: 4 });
    if (rig.driver.keypad) await rig.pollKeys();
    const startMs = rig.clock.now();
    await rig.paintRuns([0, 'x'.repeat(80)]);
    times.push(rig.clock.now() - startMs);
  }
  expect(times[0] / times[1]).toBeLessThan(1.3);
});

test('selecting the bank does not flash the backlight when an acknowledge is lost', async () => {
  const rig = await startedRig(adafruitPlate);
  const colors = new Set();
  spoil(rig.transport, () => void colors.add(rig.emulator.color));
  const failed = spoilOnce(rig.transport, ({ bytes }) => bytes?.[0] === 0x0a, 2);
  await rig.restore();
  expect([failed(), [...colors]]).toEqual([true, ['#ffffff']]);
});

describe.each([
  ['polled', {}, 200],
  ['unused', { keypad: false }, 1200],
])('with its buttons %s', (_, settings, withinMs) => {
  test.each(['board power cycle', 'expander reset', 'register bank switched'])(
    `%s, and a write after it, heal within ${withinMs} ms and press nothing`,
    async (fault) => {
      const t = await start({ driver: 'adafruit-plate' }, '16x2', settings);
      await t.write('PATCH', '~/settings', { color: '#ff00ff' });
      for (let round = 0; round < 16; round++) {
        const text = `${String.fromCharCode(0x41 + round)} is back`;
        faultsOf(t.emulator())[fault]();
        await t.request('PUT', '~/text', text);
        await t.clock.advance(withinMs);
        expect([t.glass(), t.emulator().color, t.emulator().showing]).toEqual([
          rows('16x2', text),
          '#ff00ff',
          true,
        ]);
      }
      expect(eventsOf(t, 'key')).toEqual([]);
      forgive(t);
    },
  );
});

test('the daemon leaves the chip in bank 0 for other programs, and the farewell on the display', async () => {
  const t = await start({ driver: 'adafruit-plate' }, '16x2', { farewell: { text: 'Bye' } });
  expect(t.emulator().iocon & 0xa0).toBe(0xa0);
  await t.stop();
  expect([t.emulator().iocon & 0xa0, t.glass()[0].trim()]).toEqual([0, 'Bye']);
});

describe('the interrupt line', () => {
  test('falls at a press and at its release, and rises at each poll', async () => {
    const rig = await startedRig(adafruitPlate);
    const line = rig.emulator.interruptLine;
    const levels = [];
    rig.emulator.press(2, 100);
    for (const waitMs of [30, 100]) {
      await rig.clock.advance(waitMs);
      levels.push(line.isLow());
      await rig.pollKeys();
      levels.push(line.isLow());
    }
    expect(levels).toEqual([true, false, true, false]);
  });

  test('is open-drain, and can be pulsed with no button down', async () => {
    const rig = await startedRig(adafruitPlate);
    await rig.pollKeys();
    const levels = [];
    spoil(rig.transport, () => void levels.push(rig.emulator.interruptLine.isLow()));
    await rig.run(rig.driver.keypad.pulseInterrupt());
    expect([levels[0], levels.includes(true), rig.emulator.interruptLine.isLow()]).toEqual([
      false,
      true,
      false,
    ]);
    expect(rig.emulator.iocon & 0x04).toBe(0x04);
  });
});
