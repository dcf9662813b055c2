import { expect, test } from 'vitest';
import { roms } from '../../drivers/roms.js';
import { Painter } from '../../server/panel/painter.js';
import { fontDots } from '../../server/text/font/font.js';
import { TestClock } from '../support/clock.js';

const settings = { backlight: true, power: true, cursor: 'off' };

test('a board that draws its own dots gets them by row and column, for any number of glyphs', async () => {
  const painted = [];
  const driver = {
    costs: { move: 1, cell: 6 },
    init: async () => undefined,
    paint: async (runs) => painted.push(...runs),
  };
  const painter = new Painter(
    driver,
    { geometry: { cols: 21, rows: 8 }, rom: roms.a00, glyphSlots: Infinity },
    settings,
    new TestClock(),
  );
  const glyphs = Array.from({ length: 21 }, (_, dots) => Array(8).fill(dots + 1));
  const cells = Array.from({ length: 8 }, () => Array(21).fill({ char: ' ', code: 0x20 }));
  cells[6][20] = { char: 'A', code: 0x41 };
  cells[7] = glyphs.map((glyph) => ({ char: '?', glyph }));

  await painter.init(settings);
  for (let pass = 0; pass < 2; pass++) await painter.paint({ cells, settings, cursorAt: undefined });
  expect(painted).toEqual([
    { row: 6, col: 20, cells: [{ dots: fontDots('A') }] },
    { row: 7, col: 0, cells: glyphs.map((dots) => ({ dots })) },
  ]);
});
