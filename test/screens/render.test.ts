import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { roms } from '../../drivers/roms.js';
import { linesOf, place, render } from '../../server/screens/render.js';
import { icons } from '../../server/text/icons.js';
import { bitmapCount, frameOf, surfaceOf, textFrame } from '../text/helpers.js';

const text = (content, fields = {}) => ({ type: 'text', text: content, ...fields });
const marquee = (content, fields = {}) => text(content, { overflow: 'scroll', ...fields });
const narrow = (options = {}) => surfaceOf({ cols: 8, ...options });

it('keeps the start time of a widget only while its text and place stay', () => {
  const before = place([marquee('news'), marquee('12:00', { row: 1 })], [], 100);
  const after = [marquee('12:01', { row: 1 }), marquee('news', { row: 0 }), marquee('news', { col: 1 })];
  expect(place(after, before, 900).map((placed) => placed.sinceMs)).toEqual([900, 100, 900]);
});

describe('covering', () => {
  it('lets later widgets cover earlier ones', () => {
    const widgets = [text('ACTIVE\nsecond'), text('OFF'), { type: 'icon', name: 'tick', row: 1, col: 2 }];
    expect(frameOf(widgets, narrow()).lines).toEqual(['OFF     ', 'se✓ond  ']);
    expect(frameOf([widgets[0], text('OFF', { height: 2 })], narrow()).lines).toEqual([
      'OFF     ',
      '        ',
    ]);
  });

  it('spends no slot, warning or timer on what is covered', () => {
    const frame = frameOf([marquee('ąęśćż and 北京'), { type: 'clock' }, text('ń')], narrow({ slots: 1 }));
    expect(frame).toMatchObject({ lines: ['ń       ', '        '], warnings: [], nextChangeMs: undefined });
  });

  it('changes when its first widget does', () => {
    const widgets = [marquee('far too long'), { type: 'clock', row: 1, format: 'ss' }];
    expect(frameOf(widgets, narrow(), { wallMs: 900 }).nextChangeMs).toBe(100);
    expect(frameOf(widgets, narrow(), { nowMs: 950 }).nextChangeMs).toBe(50);
  });
});

describe('warnings', () => {
  it.each([
    [[text('0123456789', { overflow: 'clip' })], '"89" was cut off at the end of row 0.'],
    [[text('one two three four\nfive')], '"four five" was cut off below row 1.'],
    [[text('one two three'), text('x', { row: 1 })], '"three" was cut off by a widget in row 1.'],
    [[text('x'.repeat(100))], `"${'x'.repeat(40)}…" was cut off below row 1.`],
    [[marquee('x'.repeat(65_536))], 'Anything after 2048 characters was cut off.'],
    [[marquee('not yet visible: 北')], '"北" is shown as "Bei": the display has no such character.'],
    [[text('x', { row: 3 })], 'The text at row 3, col 0 is off the display.'],
  ])('names what is lost: %#', (widgets, warning) => {
    expect(frameOf(widgets, narrow()).warnings).toEqual([warning]);
  });

  it('are bounded, and lost text comes first', () => {
    const chinese = String.fromCodePoint(...Array.from({ length: 100 }, (_, index) => 0x5000 + index));
    const { warnings } = frameOf([marquee(chinese), text('0123456789', { row: 1 })], narrow());
    expect(warnings).toHaveLength(32);
    expect([warnings[0], warnings[31]]).toEqual([
      '"89" was cut off below row 1.',
      'There are 70 more warnings.',
    ]);
  });
});

describe('when slots run out', () => {
  it.each([
    [8, ['▁▂▃▄▅▆▇█', 'ń       ']],
    [4, ['▂▂▄▄▆▆██', 'ń       ']],
    [2, ['▄▄▄▄▄███', 'ń       ']],
    [1, ['__----██', 'ń       ']],
    [0, ['__----██', 'n       ']],
  ])('bars get coarser before a letter is lost: %i slots', (slots, lines) => {
    const widgets = [{ type: 'sparkline', values: [1, 2, 3, 4, 5, 6, 7, 8] }, text('ń', { row: 1 })];
    expect(frameOf(widgets, narrow({ slots })).lines).toEqual(lines);
  });

  it('draws a bar with # if even the block has no slot', () => {
    expect(frameOf([{ type: 'bar', value: 0.45 }], narrow({ slots: 0, rom: roms.a02 })).lines[0]).toBe(
      '####    ',
    );
  });

  it('gives up accents before other letters, and those before icons', () => {
    const rows = [4, 3, 2, 1, 0].map((slots) => textFrame('ń ćć Ж ✓', { slots }).lines[0].trimEnd());
    expect(rows).toEqual(['ń ćć Ж ✓', 'n cc Ж ✓', 'n cc Ж ✓', 'n cc Zh ✓', 'n cc Zh v']);
  });

  it('lays out again around a wider replacement', () => {
    expect(textFrame('costs 5€', { cols: 8, slots: 0 }).lines).toEqual(['costs   ', '5EUR    ']);
  });

  it('gives big digits all their parts or none', () => {
    const widgets = [{ type: 'big', text: '7', width: 4 }, text('ńć', { col: 4 })];
    expect(frameOf(widgets, narrow({ slots: 4 })).lines).toEqual(['▀▀█ nc  ', '  █     ']);
    expect(frameOf(widgets, narrow({ slots: 2 })).lines).toEqual(['7   ńć  ', '        ']);
  });

  it('lets a marquee have more glyphs than slots if it never shows too many at once', () => {
    const widgets = [marquee('ąć       ęł       ńś       żź    ')];
    const at = (nowMs) => frameOf(widgets, narrow({ slots: 2 }), { nowMs });
    expect(at(0)).toMatchObject({ lines: ['ąć      ', '        '], warnings: [] });
    expect(at(1000 + 26 * 300).lines[0]).toBe('żź      ');
  });

  it('draws the same screen afresh for another charset', () => {
    const placed = place([marquee('ąćęł and so on')], [], 0);
    const surfaces = [narrow({ slots: 1 }), narrow({ slots: 4 })];
    const rows = surfaces.flatMap((surface) =>
      [0, 1000].map((nowMs) => linesOf(render(placed, { ...surface, nowMs, wallMs: 0 }))[0]),
    );
    expect(rows).toEqual(['acel and', 'cel and ', 'ąćęł and', 'ćęł and ']);
  });

  it('replaces the same letters at every step of a marquee', () => {
    const widgets = [marquee('Съешь же ещё этих мягких французских булок, да выпей чаю')];
    const surface = surfaceOf({ cols: 20 });
    const frames = Array.from({ length: 56 }, (_, step) =>
      frameOf(widgets, surface, { nowMs: 700 + step * 300 }),
    );
    expect(frames[0].warnings).not.toEqual([]);
    frames.slice(1).forEach((frame, step) => {
      expect(frame.lines[0].slice(0, -1)).toBe(frames[step].lines[0].slice(1));
      expect(bitmapCount(frame)).toBeLessThanOrEqual(8);
    });
  });
});

it('fills the display within its slots and without a command code, whatever the widgets', () => {
  const anyText = fc.string({
    unit: fc.oneof(
      fc.constantFrom(...'ąćęłńśżЖЩбгдガパשלוםάλ日월ị←█🔔\\ 12:\n\t\r\x1b\b\u0301\u200d'),
      fc.string({ unit: 'binary', minLength: 1, maxLength: 1 }),
    ),
    maxLength: 40,
    size: 'max',
  });
  const content = fc.oneof(
    fc.record({
      type: fc.constant('text'),
      text: anyText,
      overflow: fc.constantFrom('wrap', 'clip', 'scroll', 'page'),
      blink: fc.boolean(),
    }),
    fc.record({
      type: fc.constant('big'),
      text: fc.oneof(anyText, fc.nat(999_999).map(String), fc.constant('Go')),
    }),
    fc.record({ type: fc.constant('sparkline'), values: fc.array(fc.nat(50)) }),
    fc.record({ type: fc.constant('icon'), name: fc.constantFrom(...icons.keys()) }),
    fc.record({
      type: fc.constant('bar'),
      value: fc.nat(100).map((percent) => percent / 100),
      direction: fc.constantFrom('right', 'left', 'up', 'down'),
    }),
  );
  const size = (max) => fc.integer({ min: 1, max });
  const box = fc.record(
    { row: fc.nat(3), col: fc.nat(21), width: size(20), height: size(4) },
    { requiredKeys: [] },
  );
  const widgets = fc.array(fc.tuple(content, box).map(([a, b]) => ({ ...a, ...b })));
  const rom = fc.constantFrom(...Object.values(roms));
  fc.assert(
    fc.property(widgets, rom, fc.nat(8), fc.nat(60_000), (list, rom, slots, nowMs) => {
      const frame = frameOf(list, surfaceOf({ cols: 20, rows: 4, rom, slots, reservedCodes: [0x1b] }), {
        nowMs,
      });
      expect(frame.lines.map((line) => Array.from(line).length)).toEqual([20, 20, 20, 20]);
      expect(bitmapCount(frame)).toBeLessThanOrEqual(slots);
      expect(frame.cells.flat().filter(({ code }) => code < 0x10 || code === 0x1b)).toEqual([]);
    }),
    { seed: 4, numRuns: 500 },
  );
});
