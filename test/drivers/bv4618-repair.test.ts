import { describe, expect, test } from 'vitest';
import { sleep } from '../../drivers/clock.js';
import { faultsOf } from '../support/faults.js';
import { pick, seededRandom } from '../support/random.js';
import { everyInterface, fill } from './bv4618-rigs.js';

const GLYPH = [4, 10, 21, 4, 4, 4, 4, 4];

const appearance = ({ emulator, glass }) => ({
  glass: glass(),
  glyph: emulator.lcd.glyph(3),
  backlight: emulator.backlight,
  showing: emulator.showing,
  cursor: [emulator.lcd.cursorOn, emulator.lcd.blinkOn],
});

async function redraw(rig) {
  await rig.run(rig.driver.defineGlyph(3, GLYPH));
  await fill(rig);
}

describe.each(everyInterface)('BV4618 repair on %s', (_, start) => {
  test.each([
    { cols: 20, rows: 4 },
    { cols: 16, rows: 4 },
    { cols: 16, rows: 2 },
    { cols: 16, rows: 1 },
    { cols: 16, rows: 1, split: true },
    { cols: 40, rows: 2 },
  ])('one pass heals faults that traffic has made worse, on %o', async (size) => {
    const rig = await start({ ...size, settings: { backlight: false } });
    const random = seededRandom(size.cols * size.rows);
    const faults = Object.entries(faultsOf(rig.emulator));
    const traffic = [
      () => redraw(rig),
      () => rig.paint(0, Math.min(26, size.cols - 1), 'D'),
      () => rig.driver.keypad && rig.pollKeys(),
      () => undefined,
    ];
    await redraw(rig);
    const healthy = appearance(rig);
    for (let round = 0; round < 60; round++) {
      const chosen = [faults[round % faults.length]];
      while (random() < 0.5) chosen.push(pick(random, faults));
      for (const [, fault] of chosen) {
        fault(random);
        await pick(random, traffic)();
      }
      await rig.restore();
      await redraw(rig);
      expect(appearance(rig), chosen.map(([name]) => name).join(', ')).toEqual(healthy);
    }
    expect(rig.emulator.eepromWrites).toBe(0);
  });

  test('no half-received command ends in an EEPROM write, whatever comes next', async () => {
    const rig = await start({ cols: 40, rows: 2 });
    const healthy = await fill(rig);
    const next = [rig.init, rig.restore, () => rig.paint(0, 26, 'D'), () => rig.paint(0, 0, 'J')];
    for (let n = 0; n < 20; n++) {
      for (const traffic of next) {
        rig.emulator.faults['half-received command'](() => n / 20);
        await traffic();
        await rig.restore();
        await fill(rig);
        expect(rig.glass()).toEqual(healthy);
      }
    }
    expect(rig.emulator.eepromWrites).toBe(0);
  });

  test('the last cell scrolls a board that fell back to its defaults, until it is repaired', async () => {
    const rig = await start({ cols: 16, rows: 2 });
    rig.emulator.faults['default geometry']();
    const lines = await fill(rig);
    // Without replies the firmware's version is unknown, so the last cell is drawn in a way that never scrolls.
    expect(rig.glass()[0]).toBe(lines[rig.driver.port.readable ? 1 : 0]);
    await rig.restore();
    await fill(rig);
    expect(rig.glass()).toEqual(lines);
  });

  test('a healthy glass does not change between any two transfers, even with the cursor on its last line', async () => {
    const rig = await start();
    await redraw(rig);
    await rig.paint(3, 19, '');
    const healthy = appearance(rig);
    const counts = { ...rig.emulator.lcd.counts };
    const write = rig.transport.write;
    const seen = [];
    rig.transport.write = (...args) => write(...args).then(() => seen.push(appearance(rig)));
    await rig.restore();
    expect(seen.length).toBeGreaterThan(10);
    expect(seen).toEqual(seen.map(() => healthy));
    expect(rig.emulator.lcd.counts).toEqual(counts);
  });

  test('paints and settings may come between the steps, each of which is short', async () => {
    const rig = await start();
    const steps = rig.driver.restore(() => rig.settings);
    for (let n = 0; ; n++) {
      const startedMs = rig.clock.now();
      const { done, value } = await rig.clock.run(steps.next());
      if (done) break;
      expect(rig.clock.now() - startedMs).toBeLessThan(40);
      await rig.paint(2, 0, `step ${n}`);
      expect(rig.glass()[2].trimEnd()).toBe(`step ${n}`);
      const previous = { ...rig.settings };
      rig.settings.backlight = n < 3;
      await rig.run(rig.driver.apply(rig.settings, previous));
      await rig.run(sleep(rig.clock, value));
    }
    expect(rig.emulator.backlight).toBe(false);
  });
});
