import { Ajv } from 'ajv';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { endOfText, isBlank, mainFromText, replaceRow, writeAt } from '../../server/screens/main-screen.js';
import { linesOf, place, render } from '../../server/screens/render.js';
import { widgetProblem } from '../../server/screens/widgets/problems.js';
import { widgetSchema } from '../../server/screens/widgets/schema.js';
import { frameOf, surfaceOf } from '../text/helpers.js';

const surface = surfaceOf({ cols: 8 });
const main = (body) => mainFromText(body, surface);
const shown = (widgets, nowMs = 0) => frameOf(widgets, surface, { nowMs });
const write = (widgets, row, col, text) => writeAt(widgets, { row, col, text }, surface);

describe('the whole screen', () => {
  it.each([
    [{ text: 'one two three\n' }, ['one two ', 'three   '], []],
    [
      { lines: ['one two three', 'x'] },
      ['one two ', 'x       '],
      ['"three" was cut off at the end of row 0.'],
    ],
    [{ lines: ['one two three\n'], overflow: 'wrap' }, ['one two ', 'three   '], []],
    [{ lines: ['', 'b'], align: 'right' }, ['        ', '       b'], []],
    [{ lines: ['a', '', 'c', 'd'] }, ['a       ', '        '], ['"c d" was cut off below row 1.']],
    [{ lines: ['a', 'b', '', ''] }, ['a       ', 'b       '], []],
    [{ text: 'a\nb\nc', overflow: 'scroll' }, ['a       ', 'b       '], ['"c" was cut off below row 1.']],
  ])('shows %j', (body, lines, warnings) => {
    expect(shown(main(body))).toMatchObject({ lines, warnings });
  });

  it('does not restart a marquee when another row changes', () => {
    let placed = [];
    const rows = [0, 1000, 2000].map((nowMs) => {
      placed = place(main({ lines: ['abcdefghijklmn', `t=${nowMs}`], overflow: 'scroll' }), placed, nowMs);
      return linesOf(render(placed, { ...surface, nowMs, wallMs: 0 })).join('|');
    });
    expect(rows).toEqual(['abcdefgh|t=0     ', 'bcdefghi|t=1000  ', 'efghijkl|t=2000  ']);
  });
});

describe('one row', () => {
  it('leaves nothing of the old row, and all of the others', () => {
    const before = main({ text: 'ACTIVE second', align: 'right' });
    expect(shown(replaceRow(before, 0, { text: 'OFF' }, surface)).lines).toEqual(['OFF     ', '  second']);
  });

  it('leaves pages the rows above it', () => {
    const widgets = replaceRow(
      main({ text: 'first second third', overflow: 'page' }),
      1,
      { text: 'foot' },
      surface,
    );
    expect(shown(widgets, 2000)).toMatchObject({ lines: ['second  ', 'foot    '], warnings: [] });
  });

  it('does not warn of what it replaced', () => {
    for (const before of [
      main({ text: 'one two three four five' }),
      main({ lines: ['a', 'far too long', 'c'] }),
    ]) {
      expect(shown(replaceRow(before, 1, { text: 'new' }, surface)).warnings).toEqual([]);
    }
  });

  it('keeps the breaks of text that was wrapped after transliteration', () => {
    const bare = surfaceOf({ cols: 8, slots: 0 });
    const widgets = replaceRow(mainFromText({ text: 'costs 5€' }, bare), 0, { text: 'is' }, bare);
    expect(frameOf(widgets, bare).lines).toEqual(['is      ', '5EUR    ']);
  });
});

describe('a write', () => {
  it('leaves the other cells, also of centred text and of a character that it halves', () => {
    expect(shown(write(main({ text: 'abcd', align: 'center' }), 0, 3, 'X')).lines[0]).toBe('  aXcd  ');
    expect(shown(write(main({ text: 'ガス' }), 0, 1, 'X')).lines[0]).toBe('ｶXｽ     ');
  });

  it('goes on below after a line break, and warns of what runs off', () => {
    expect(shown(write([], 0, 6, 'abc\nd\ne'))).toMatchObject({
      lines: ['      ab', '      d '],
      warnings: ['"c" was cut off at the end of row 0.', '"e" was cut off below row 1.'],
    });
  });

  it('does not warn of what it covers', () => {
    expect(shown(write(main({ lines: ['far too long'] }), 0, 4, 'away')).warnings).toEqual([]);
  });

  it('stays in its column when text to its left has to be spelled out', () => {
    const one = surfaceOf({ cols: 8, slots: 1 });
    const writes = [
      { row: 0, col: 0, text: 'Ж' },
      { row: 0, col: 4, text: '21' },
      { row: 1, col: 0, text: '✓' },
    ];
    const widgets = writes.reduce((before, next) => writeAt(before, next, one), []);
    expect(frameOf(widgets, one).lines).toEqual(['Zh  21  ', '✓       ']);
  });

  it('leaves the other letters of a Hebrew word where they are', () => {
    const hebrew = main({ text: 'שלום' });
    expect(shown(write(hebrew, 0, 7, 'X')).lines[0]).toBe('    םולX');
    expect(shown(write(write(hebrew, 0, 0, 'אב'), 1, 2, 'x')).lines).toEqual(['בא  םולש', '  x     ']);
  });

  it('lets a marquee go on around it until the whole row is written', () => {
    const widgets = write(main({ text: 'abcdefghijkl', overflow: 'scroll' }), 0, 3, ' !');
    expect(shown(widgets, 1000).lines[0]).toBe('bcd !ghi');
    expect(isBlank(write(widgets, 0, 0, ' '.repeat(8)))).toBe(true);
  });
});

it('is blank once everything is erased, by any route', () => {
  const hello = main({ text: 'hello' });
  expect(isBlank(hello)).toBe(false);
  const erased = [
    main({ text: ' \r\n\u200b' }),
    replaceRow(hello, 0, { text: '' }, surface),
    write(hello, 0, 0, '     '),
  ];
  expect(erased.map(isBlank)).toEqual([true, true, true]);
});

it.each([
  ['', 0, 0],
  ['ab c ', 0, 4],
  ['12345678', 1, 0],
  ['a\n12345678', 1, 7],
])('finds the end of %j', (text, row, col) => {
  expect(endOfText(shown(main({ text })))).toEqual({ row, col });
});

it('matches a grid of characters after any edits, as bounded and valid JSON', () => {
  const validate = new Ajv({ discriminator: true }).compile(widgetSchema);
  const text = fc.string({ unit: fc.constantFrom(...'ab ńЖ°'), maxLength: 10 });
  const edit = fc.record({ row: fc.nat(1), col: fc.option(fc.nat(7)), text });
  fc.assert(
    fc.property(fc.array(edit, { maxLength: 60, size: 'max' }), (edits) => {
      let widgets = main({ text: 'one two three' });
      const grid = ['one two ', 'three   '];
      for (const { row, col, text } of edits) {
        widgets = col === null ? replaceRow(widgets, row, { text }, surface) : write(widgets, row, col, text);
        const next =
          col === null ? text : grid[row].slice(0, col) + text + grid[row].slice(col + text.length);
        grid[row] = next.padEnd(8).slice(0, 8);
        expect(shown(widgets).lines).toEqual(grid);
      }
      expect(widgets.length).toBeLessThanOrEqual(16);
      expect(widgets.filter((widget) => !validate(widget) || widgetProblem(widget, surface))).toEqual([]);
      expect(JSON.parse(JSON.stringify(widgets))).toStrictEqual(widgets);
    }),
    { seed: 2 },
  );
});

it('keeps a 64 KiB body small, and says so', () => {
  const text = 'é'.repeat(32_768);
  for (const widgets of [
    main({ text }),
    main({ lines: [text], overflow: 'scroll' }),
    write([], 0, 0, text),
  ]) {
    expect(widgets.map((widget) => widget.text.length)).toEqual([2048]);
    expect(shown(widgets).warnings).toContain('Anything after 2048 characters was cut off.');
  }
});

describe('a row write beside other widgets', () => {
  const tall = surfaceOf({ cols: 8, rows: 4 });
  const lines = (widgets, nowMs = 0) => frameOf(widgets, tall, { nowMs }).lines;
  const CLOCK_AND_BAR = [
    { type: 'clock', row: 1, timeZone: 'UTC' },
    { type: 'bar', row: 2, value: 1 },
  ];

  it('does not make a clock and a bar vanish', () => {
    const expected = ['Hi      ', ...lines(CLOCK_AND_BAR).slice(1)];
    expect(lines(replaceRow(CLOCK_AND_BAR, 0, { text: 'Hi' }, tall))).toEqual(expected);
    expect(lines(writeAt(CLOCK_AND_BAR, { row: 0, col: 0, text: 'Hi' }, tall))).toEqual(expected);
  });

  it('leaves no widget of width 0 where two texts began in one cell', () => {
    const both = ['Temp', 'Hi'].map((text) => ({ type: 'text', text }));
    const widgets = writeAt(both, { row: 0, col: 5, text: 'OK' }, tall);
    expect(lines(widgets)[0]).toBe(`${lines(both)[0].slice(0, 5)}OK `);
    expect(widgets.filter(({ width }) => width === 0)).toEqual([]);
  });

  it('changes its own cells and no others, whatever overlaps there', () => {
    const validate = new Ajv({ discriminator: true }).compile(widgetSchema);
    const text = fc.string({ unit: fc.constantFrom(...'ab °'), maxLength: 12 });
    const some = (fields) => fc.record(fields, { requiredKeys: [] });
    const size = (max) => fc.integer({ min: 1, max });
    const box = some({ row: fc.nat(3), col: fc.nat(7), width: size(8), height: size(4) });
    const style = some({
      align: fc.constantFrom('left', 'center', 'right'),
      overflow: fc.constantFrom('wrap', 'clip', 'scroll'),
      blink: fc.boolean(),
    });
    const content = fc.oneof(
      {
        weight: 3,
        arbitrary: fc.tuple(text, style).map(([text, more]) => ({ type: 'text', text, ...more })),
      },
      fc.constantFrom({ type: 'clock' }, { type: 'icon', name: 'heart' }, { type: 'bar', value: 0.5 }),
      fc.constant({ type: 'bar', direction: 'up', value: 1 }),
    );
    const widget = fc.tuple(box, content).map(([place, kind]) => ({ ...place, ...kind }));
    const edit = fc.record({ row: fc.nat(3), col: fc.option(fc.nat(7)), text });
    fc.assert(
      fc.property(fc.array(widget, { maxLength: 8 }), fc.array(edit, { maxLength: 12 }), (given, edits) => {
        let widgets = given.filter((one) => !widgetProblem(one, tall));
        const grid = lines(widgets);
        for (const { row, col, text } of edits) {
          widgets =
            col === null
              ? replaceRow(widgets, row, { text }, tall)
              : writeAt(widgets, { row, col, text }, tall);
          const next =
            col === null ? text : grid[row].slice(0, col) + text + grid[row].slice(col + text.length);
          grid[row] = next.padEnd(8).slice(0, 8);
          expect(lines(widgets)).toEqual(grid);
        }
        expect(widgets.length).toBeLessThanOrEqual(32 + given.length);
        expect(widgets.filter((one) => !validate(one) || widgetProblem(one, tall))).toEqual([]);
      }),
      { seed: 3, numRuns: 300 },
    );
  });
});
