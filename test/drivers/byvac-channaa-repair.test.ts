import { describe, expect, it } from 'vitest';
import { bv4208 } from '../../drivers/boards/bv4208/index.js';
import { bv4218 } from '../../drivers/boards/bv4218/index.js';
import { channaa } from '../../drivers/boards/channaa/index.js';
import { sleep } from '../../drivers/clock.js';
import { boardRig } from '../support/board-rig.js';
import { faultsOf } from '../support/faults.js';
import { pick, seededRandom } from '../support/random.js';

const ROWS = ['First \0 row ....', 'Second row .....'];
const GLYPH = [1, 2, 3, 4, 8, 10, 13, 27];

async function draw(rig) {
  await rig.run(rig.driver.defineGlyph(0, GLYPH));
  for (const [row, text] of ROWS.entries()) await rig.paint(row, 0, text);
}

describe.each([bv4208, bv4218, channaa])('$name', (board) => {
  it.each(['safe', 'fast'])('heals mixed faults in one pass amid painting (%s)', async (preset) => {
    const rig = await boardRig(board, { preset });
    const { emulator, driver } = rig;
    const random = seededRandom(7);
    const faults = Object.values(faultsOf(emulator));
    const scribble = () =>
      driver.writeDdram([{ address: Math.floor(random() * 16), codes: Uint8Array.of(random() * 256, 0x32) }]);
    const restoreAmidPainting = async () => {
      for await (const ms of driver.restore(() => rig.settings)) {
        await scribble();
        await sleep(rig.clock, ms);
      }
    };
    await rig.init();
    for (let round = 0; round < 150; round++) {
      for (let count = 0; count <= round % 4; count++) {
        pick(random, faults)(random);
        if (random() < 0.5) await rig.run(scribble());
      }
      await rig.run(restoreAmidPainting());
      await draw(rig);
      expect([rig.glass(), emulator.lcd.glyph(0)]).toEqual([ROWS, GLYPH]);
      expect([emulator.showing, emulator.backlight, emulator.lcd.cursorOn]).toEqual([true, true, false]);
    }
    expect(emulator.eepromWrites).toBe(0);
  });

  it('shows no change after any transfer while it restores a healthy panel', async () => {
    const rig = await boardRig(board);
    const { emulator } = rig;
    await rig.init();
    await draw(rig);
    const clears = emulator.lcd.counts.clears;
    const seen = new Set();
    const write = emulator.write.bind(emulator);
    emulator.write = (...args) => {
      write(...args);
      seen.add([...rig.glass(), emulator.showing, emulator.backlight].join());
    };
    await rig.restore();
    expect([...seen]).toEqual([[...ROWS, true, true].join()]);
    expect(emulator.lcd.counts.clears).toBe(clears);
  });

  it('never takes a character code for a command', async () => {
    const rig = await boardRig(board, { cols: 40 });
    await rig.init();
    for (let first = 0; first < 256; first += 32) {
      const text = String.fromCharCode(...Array.from({ length: 32 }, (_, index) => first + index));
      await rig.paint(1, 8, text);
      expect(rig.glass()[1].slice(8)).toBe(text);
    }
    expect(rig.emulator.eepromWrites).toBe(0);
  });

  it('reports a transfer that comes while the board is busy', async () => {
    const rig = await boardRig(board, { delays: { clearMs: 0 } });
    await rig.init();
    expect(rig.emulator.lcd.violations.splice(0)[0]).toMatch(/before the board was ready|was busy/);
  });
});
