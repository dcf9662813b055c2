import { isDeepStrictEqual } from 'node:util';
import { describe, expect, test } from 'vitest';
import { faultsOf } from '../support/faults.js';
import { appearance, GLYPH } from '../support/glass.js';
import { pick, seededRandom } from '../support/random.js';
import { countsOf, drawsDots, forgive, MAIN_WIRINGS, SMILE, start, WIRINGS } from './boards.js';

const REPAIR_MS = 6000;

/** A panel that shows text and glyphs. Key polls are slowed down, since they are most of the clock's work. */
async function showing(wiring, size = '16x2') {
  const probe = await start(wiring, size);
  const keypad = probe.display.capabilities.keypad ? { keypad: { pollMs: 500 } } : {};
  await probe.stop();
  const t = await start(wiring, size, { repairMs: REPAIR_MS, ...keypad });
  await t.write('PUT', '~/glyphs/smile', { rows: SMILE, char: '☺' });
  await t.write('PUT', '~/text', 'Healed ☺ ń\nby itself 123456');
  function look() {
    const seen = appearance(t.emulator(), t.geometry);
    // A cell that is never written cannot be repaired either.
    if (wiring.sparesLastCell) seen.cells.at(-1).splice(-1, 1, 0x20);
    return seen;
  }
  return { ...t, look };
}

describe.each(WIRINGS)('$label', (wiring) => {
  const { faults: rounds = 1000 } = wiring;

  test(`the glass converges within repairMs after each of ${rounds} random faults`, async () => {
    const t = await showing(wiring);
    const random = seededRandom(4618);
    const faults = faultsOf(t.emulator());
    const names = Object.keys(faults).filter((name) => !wiring.lacks?.includes(name));
    const healthy = t.look();
    for (let round = 0; round < rounds; round++) {
      await t.clock.fastForward(random() * 1000);
      const name = pick(random, names);
      faults[name](random);
      // Clients go on writing to a board that is broken.
      if (random() < 0.3)
        await t.request('POST', '~/write', { row: 1, col: round % 12, text: String(round) });
      const wanted = { ...healthy, cells: t.wanted() };
      // Most rounds end once the glass is right. Every fifth waits out the interval, to see that it stays so.
      for (let waitedMs = 0; waitedMs < REPAIR_MS; waitedMs += 500) {
        await t.clock.fastForward(500);
        if (round % 5 !== 4 && isDeepStrictEqual(t.look(), wanted)) break;
      }
      expect(t.look(), `fault ${round}: ${name}`).toEqual(wanted);
    }
    expect(t.emulator().eepromWrites).toBe(0);
    forgive(t);
    await t.clock.fastForward(REPAIR_MS);
  });

  test('repairing a healthy panel sends no clear, changes nothing visible and raises no event', async () => {
    const t = await showing(wiring, '20x4');
    const [healthy, counts, events] = [t.look(), countsOf(t), t.events.length];
    let changed = false;
    await t.clock.until(() => {
      changed ||= !isDeepStrictEqual(t.look(), healthy);
      return countsOf(t).cells >= counts.cells + 2 * t.cellCount;
    });
    expect(changed).toBe(false);
    expect(countsOf(t).clears).toBe(counts.clears);
    expect(t.events.length).toBe(events);
  });
});

describe.each(MAIN_WIRINGS)('$label', (wiring) => {
  test('a write during a repair is painted before the repair ends', async () => {
    const t = await showing(wiring, '20x4');
    const before = countsOf(t);
    const sentFirst = drawsDots(wiring) ? 'cells' : 'glyphRows';
    await t.clock.until(() => countsOf(t)[sentFirst] > before[sentFirst]);
    await t.write('POST', '~/write', { row: t.geometry.rows - 1, col: 0, text: '!' });
    expect(t.glass().at(-1)[0]).toBe('!');
    expect(countsOf(t).cells).toBeLessThan(before.cells + t.cellCount);
  });

  test('repaint brings back a reset panel at once, with all eight glyphs', async () => {
    const t = await start(wiring, '16x2', drawsDots(wiring) ? {} : { rom: 'a00' });
    await t.write('PUT', '~/text', 'ąćęłńśźż');
    const healthy = appearance(t.emulator(), t.geometry);
    expect(t.glass()[0].trim()).toBe(GLYPH.repeat(8));
    const faults = faultsOf(t.emulator());
    (faults['panel power dip'] ?? faults['board power cycle'])(seededRandom(1));
    await t.write('POST', '~/repaint');
    expect(appearance(t.emulator(), t.geometry)).toEqual(healthy);
  });
});

describe('pcf8574', () => {
  test.each(['lost nibble', 'panel power dip', 'board power cycle'])(
    'mends a %s within 2 s',
    async (name) => {
      const t = await start({ driver: 'pcf8574', settings: {} });
      const random = seededRandom(8574);
      await t.write('PUT', '~/text', 'Back within two seconds ń');
      const healthy = appearance(t.emulator(), t.geometry);
      for (let round = 0; round < 30; round++) {
        await t.clock.fastForward(random() * 1000);
        faultsOf(t.emulator())[name](random);
        await t.clock.fastForward(2000);
        expect(appearance(t.emulator(), t.geometry), `round ${round}`).toEqual(healthy);
        expect(t.emulator().lcd.eightBit).toBe(false);
      }
      forgive(t);
    },
  );
});
