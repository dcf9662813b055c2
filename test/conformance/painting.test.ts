import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { appearance, GLYPH, rows } from '../support/glass.js';
import { countsOf, MAIN_WIRINGS, SMILE, start, WIRINGS } from './boards.js';

const SIZES = [
  ...['8x1', '8x2', '16x2', '20x2', '24x2', '40x1', '40x2', '16x4', '20x4'].map((size) => [size, {}]),
  ['16x1', { split: true }],
  ['16x1', { split: false }],
];

const FEW_SIZES = [['16x2'], ['20x4']];

const LETTERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789abcdefghijklmnopqrstuvwxyz';

const text = fc.string({ unit: fc.constantFrom(...'ab Z09~\\°äńćЖяλ€ガ❤\n\t\x1b\x08\r'), maxLength: 50 });
const changeAt = (row, col) =>
  fc.oneof(
    fc.tuple(
      fc.constant('PUT ~/text'),
      fc.record({ text, align: fc.constantFrom('left', 'center', 'right') }),
    ),
    fc.tuple(
      row.map((n) => `PUT ~/lines/${n}`),
      fc.record({ text }),
    ),
    fc.tuple(fc.constant('POST ~/write'), fc.record({ row, col, text })),
    fc.tuple(fc.constant('DELETE ~/text'), fc.constant(undefined)),
    fc.tuple(
      fc.constant('PATCH ~/settings'),
      fc.record({ cursor: fc.constantFrom('off', 'underline', 'blink') }),
    ),
    fc.tuple(
      fc.constant('PUT ~/glyphs/mine'),
      fc.record({ rows: fc.array(fc.nat(31), { minLength: 8, maxLength: 8 }), char: fc.constant('Z') }),
    ),
    fc.tuple(
      fc.constant('PUT ~/screens/main'),
      fc.record({
        widgets: fc.array(
          fc.record({ type: fc.constant('bar'), row, value: fc.nat(100).map((n) => n / 100) }),
        ),
      }),
    ),
  );

describe.each(WIRINGS)('$label', (wiring) => {
  const sizes = wiring.sizes ?? (wiring.variant ? FEW_SIZES : SIZES);

  test.each(sizes.map(([size, more = {}]) => [size, more]))(
    'fills every cell of a %s %j, the last one too',
    async (size, more) => {
      const t = await start(wiring, size, more);
      const { cols, rows: count } = t.geometry;
      expect(t.size).toBe(size);
      const letters = LETTERS.repeat(3);
      const lines = Array.from({ length: count }, (_, n) => letters.slice(n * cols, (n + 1) * cols));
      await t.write('PUT', '~/text', { lines });
      if (wiring.sparesLastCell) lines.push(lines.pop().replace(/.$/, ' '));
      expect(t.glass()).toEqual(lines);
      expect(t.emulator().showing).toBe(true);
      // Some doubts take a few checks.
      if (wiring.variant) await t.clock.fastForward(3000);
      const warnings = t.display.connection.driver.warnings?.messages ?? [];
      expect(warnings).toEqual(wiring.warning ? [expect.stringMatching(wiring.warning)] : []);
    },
  );

  test('after any sequence of writes the glass equals the wanted frame, with no clear or EEPROM write', async () => {
    const t = await start(wiring);
    const { clears } = countsOf(t);
    const change = changeAt(fc.nat(t.geometry.rows - 1), fc.nat(t.geometry.cols - 1));
    const property = fc.asyncProperty(
      fc.array(fc.tuple(change, fc.nat(60)), { maxLength: 8 }),
      async (steps) => {
        for (const [[route, body], pauseMs] of steps) {
          const [method, path] = route.split(' ');
          expect((await t.request(method, path, body)).status).toBe(202);
          await t.clock.advance(pauseMs);
        }
        await t.write('PATCH', '~/settings', {});
        expect(appearance(t.emulator(), t.geometry).cells).toEqual(t.wanted());
      },
    );
    await fc.assert(property, { seed: 44780, numRuns: wiring.variant ? 8 : 40 });
    expect(countsOf(t).clears).toBe(clears);
    expect(t.emulator().eepromWrites).toBe(0);
  });
});

describe.each(MAIN_WIRINGS)('$label', (wiring) => {
  test('a ticking clock writes one cell', async () => {
    const t = await start(wiring);
    await t.write('PUT', '~/text', '12:00:00');
    const before = countsOf(t);
    await t.write('PUT', '~/text', '12:00:01');
    expect(t.glass()).toEqual(rows(t.size, '12:00:01'));
    expect(countsOf(t)).toEqual({ ...before, cells: before.cells + 1 });
  });

  test('wrapped rows read from the top, not in DDRAM order', async () => {
    const t = await start(wiring);
    const lines = [...LETTERS.slice(0, t.geometry.rows)].map((letter) => letter.repeat(t.geometry.cols));
    await t.write('PUT', '~/text', lines.join(''));
    expect(t.glass()).toEqual(lines);
  });

  test('a shorter row leaves nothing behind and spares the others', async () => {
    const t = await start(wiring);
    await t.write('PUT', '~/text', { lines: ['Alarm', 'ACTIVE', 'Zone 1'].slice(0, t.geometry.rows) });
    await t.write('PUT', '~/lines/1', 'OFF');
    expect(t.glass()).toEqual(rows(t.size, 'Alarm', 'OFF', 'Zone 1'));
  });

  test('50 parallel writes end as the last', async () => {
    const t = await start(wiring);
    await Promise.all(
      Array.from({ length: 50 }, (_, n) => t.request('PUT', '~/text', `put ${n} `.repeat(2))),
    );
    await t.clock.advance(1000);
    expect(t.glass()).toEqual(rows(t.size, 'put 49 put 49'));
  });

  test('only the long row moves, and sending it again does not restart it', async () => {
    const t = await start(wiring, '16x2');
    const long = LETTERS.slice(0, t.geometry.cols + 14);
    const firsts = [];
    for (let second = 0; second < 4; second++) {
      await t.request('PUT', '~/text', { lines: [long, `12:00:0${second}`], overflow: 'scroll' });
      await t.clock.advance(1000);
      firsts.push(long.indexOf(t.glass()[0][0]));
      expect(t.glass()[1]).toBe(`12:00:0${second}`.padEnd(t.geometry.cols));
    }
    expect(firsts).toEqual(firsts.toSorted((a, b) => a - b));
    expect(firsts.at(-1)).toBeGreaterThan(7);
  });

  test('text after a new glyph appears, and the glyph stays intact and is sent once', async () => {
    const t = await start(wiring);
    await t.write('PUT', '~/glyphs/smile', { rows: SMILE, char: '☺' });
    await t.write('PUT', '~/text', '☺');
    const { glyphRows } = countsOf(t);
    await t.write('POST', '~/write', { row: 0, col: 1, text: 'Hi ☺' });
    expect(t.glass()[0]).toBe(`${GLYPH}Hi ${GLYPH}`.padEnd(t.geometry.cols));
    expect(appearance(t.emulator(), t.geometry).cells[0][4]).toEqual(SMILE);
    expect(countsOf(t).glyphRows).toBe(glyphRows);
  });
});
