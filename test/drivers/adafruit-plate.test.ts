import { describe, expect, test } from 'vitest';
import { adafruitPlate } from '../../drivers/boards/adafruit-plate/index.js';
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

test('the data lines are reversed, and each transfer writes one register', async () => {
  const rig = await startedRig(adafruitPlate);
  await rig.paint(0, 0, 'A');
  const portB = [0x00, 0x22, 0x02, 0x20, 0x00, 0x80, 0xa4, 0x84, 0xb0, 0x90];
  expect(rig.sent).toEqual(portB.map((value) => [0x13, value]));
});
