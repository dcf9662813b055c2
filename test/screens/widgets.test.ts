import { describe, expect, it } from 'vitest';
import { roms } from '../../drivers/roms.js';
import { artOf, dotCount, frameOf, surfaceOf } from '../text/helpers.js';

const small = surfaceOf({ cols: 8 });
const large = surfaceOf({ cols: 20, rows: 4 });
const lines = (widget, surface = small, time = {}) => frameOf([widget], surface, time).lines;

describe('text', () => {
  it.each([
    [{ text: 'one two three' }, ['one two ', 'three   ']],
    [{ text: 'fourteen  more' }, ['fourteen', 'more    ']],
    [{ text: 'a bcdefghijk' }, ['a bcdefg', 'hijk    ']],
    [{ text: 'a bcdefghi' }, ['a       ', 'bcdefghi']],
    [{ text: '  a  b' }, ['  a  b  ', '        ']],
    [{ text: 'a сахарорех' }, ['a сахаро', 'рех     ']],
    [{ text: `${' '.repeat(20)}\nb` }, ['        ', 'b       ']],
    [{ text: '     indent' }, ['indent  ', '        ']],
    [{ text: 'at 12\u00a0345' }, ['at      ', '12\u00a0345  ']],
    [{ text: 'アアアアアアアガ' }, ['ｱｱｱｱｱｱｱ ', 'ｶﾞ      ']],
    [{ text: '双', width: 4 }, ['Shua    ', 'ng      ']],
    [{ text: 'one two three', align: 'right' }, [' one two', '   three']],
    [{ text: 'ガス\nab', align: 'center' }, ['  ｶﾞｽ   ', '   ab   ']],
    [{ text: 'one two three\nx', overflow: 'clip', align: 'right' }, ['one two ', '       x']],
    [{ text: 'abcdef', col: 2, width: 3 }, ['  abc   ', '  def   ']],
  ])('lays out %j', (fields, expected) => {
    expect(lines({ type: 'text', ...fields })).toEqual(expected);
  });

  it('wraps 20 each of A, B, C and D from the top', () => {
    const rows = [...'ABCD'].map((letter) => letter.repeat(20));
    expect(lines({ type: 'text', text: rows.join('') }, large)).toEqual(rows);
  });

  it.each([
    [0, 'abcdefgh', 1000],
    [999, 'abcdefgh', 1],
    [1000, 'bcdefghi', 300],
    [1400, 'cdefghij', 200],
    [3100, 'ij   abc', 300],
    [4300, ' abcdefg', 300],
    [4600, 'abcdefgh', 1000],
  ])('scrolls only the row that is too long: at %i ms', (nowMs, row, nextChangeMs) => {
    const frame = frameOf([{ type: 'text', text: 'abcdefghij\nstill', overflow: 'scroll' }], small, {
      nowMs,
    });
    expect(frame).toMatchObject({ lines: [row, 'still   '], nextChangeMs, warnings: [] });
  });

  it('scrolls at its own pace', () => {
    const widget = { type: 'text', text: 'abcdefghij', overflow: 'scroll', stepMs: 100 };
    expect(lines(widget, small, { nowMs: 1100 })[0]).toBe('cdefghij');
  });

  it('does not scroll, or warn, for padding', () => {
    const frame = frameOf([{ type: 'text', text: 'fits'.padEnd(20), overflow: 'scroll' }], small);
    expect(frame).toMatchObject({ nextChangeMs: undefined, warnings: [] });
  });
});

describe('bar', () => {
  it.each([
    ['right', ['███▍    ', '        '], '##...'],
    ['left', ['    ▐███', '        '], '...##'],
  ])('grows to the %s', (direction, expected, tip) => {
    const frame = frameOf([{ type: 'bar', value: 17 / 40, direction }], small);
    expect(frame.lines).toEqual(expected);
    expect(artOf(frame.cells[0].find((cell) => cell.glyph).glyph)).toEqual(Array(8).fill(tip));
  });

  it.each([
    [{ value: -0.2 }, '        '],
    [{ value: 50, min: 20, max: 80 }, '████    '],
    [{ value: 99, max: 50 }, '████████'],
  ])('keeps %j within its range', (fields, row) => {
    expect(lines({ type: 'bar', ...fields })[0]).toBe(row);
  });

  it('grows up and down', () => {
    expect(lines({ type: 'bar', value: 11 / 16, direction: 'up', width: 2 })).toEqual([
      '▃▃      ',
      '██      ',
    ]);
    expect(lines({ type: 'bar', value: 12 / 16, direction: 'down', col: 7 })).toEqual([
      '       █',
      '       ▀',
    ]);
  });

  it.each(Object.values(roms))('is exact to the dot on $name', (rom) => {
    const surface = surfaceOf({ cols: 8, rom });
    const dots = (value, direction) =>
      dotCount(frameOf([{ type: 'bar', value, direction }], surface), surface);
    for (let step = 0; step <= 40; step++) expect(dots(step / 40, 'right')).toBe(step * 8);
    for (let step = 0; step <= 16; step++) expect(dots(step / 16, 'up')).toBe(step * 5);
  });
});

describe('sparkline', () => {
  it.each([
    [{ values: [99, 1, 2, 3, 4, 5, 6, 7, 8] }, ['▁▂▃▄▅▆▇█', '        ']],
    [{ values: [-5, 0, 3, 99], min: 0, max: 7 }, ['    ▁▁▄█', '        ']],
    [{ values: [0, 7, 10, 15], height: 2 }, ['      ▃█', '    ▁███']],
    [{ values: [5, 5] }, ['      ▁▁', '        ']],
    [{ values: [] }, ['        ', '        ']],
  ])('draws %j', (fields, expected) => {
    expect(lines({ type: 'sparkline', ...fields })).toEqual(expected);
  });
});

describe('big', () => {
  it('draws on two rows, with other characters at their own size', () => {
    expect(lines({ type: 'big', text: '21.5°C' }, surfaceOf())).toEqual([
      '══█ ▀█  █══°    ',
      '█▄▄ ▄█▄.▄▄█ C   ',
    ]);
  });

  it('draws on four rows where it has them', () => {
    expect(lines({ type: 'big', text: '06:47', align: 'right' }, large)).toEqual([
      '   █▀█ █▀▀   █ █ ▀▀█',
      '   █ █ █▄▄ · █▄█   █',
      '   █ █ █ █ ·   █   █',
      '   █▄█ █▄█     █   █',
    ]);
  });

  it('takes two rows instead of losing half of each digit to a later widget', () => {
    const widgets = [
      { type: 'big', text: '8' },
      { type: 'text', row: 3, text: 'below' },
    ];
    expect(frameOf(widgets, large).lines.map((line) => line.trimEnd())).toEqual(['█═█', '█▄█', '', 'below']);
  });

  it('turns small instead of cutting a number off', () => {
    expect(frameOf([{ type: 'big', text: '1234' }], small)).toMatchObject({
      lines: ['1234    ', '        '],
      warnings: ['"1234" is shown in small digits: big digits need 11 columns, and there are 8.'],
    });
  });

  it.each([2, 4])('never fuses two digits on %i rows, at any width', (height) => {
    for (let width = 11; width <= 20; width++) {
      const rows = lines({ type: 'big', text: '8888', width, height }, large);
      expect(rows[0].trim().split(/ +/)).toHaveLength(4);
    }
  });

  it.each([2, 4])('gives each digit a picture of its own in the narrow font of %i rows', (height) => {
    const pictures = [...'0123456789'].map((text) =>
      lines({ type: 'big', text, width: 2, height }, large).join(),
    );
    expect(new Set(pictures).size).toBe(10);
    expect(pictures.join()).not.toMatch(/\d/);
  });

  it.each([2, 4])('draws every letter on all of %i rows', (height) => {
    const pictures = [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ'].map((text) =>
      lines({ type: 'big', text, height }, large).slice(0, height),
    );
    expect(pictures.flat().filter((row) => !/^ *[█▀▄═][█▀▄═ ]*$/.test(row))).toEqual([]);
    expect(new Set(pictures.map(String)).size).toBe(26);
  });

  it('keeps a label small where only the number has room, and says when letters cannot be big', () => {
    expect(lines({ type: 'big', text: 'CPU 7' }, small)).toEqual(['    ▀▀█ ', 'CPU   █ ']);
    expect(frameOf([{ type: 'big', text: 'Да' }], small)).toMatchObject({
      lines: ['Да      ', '        '],
      warnings: ['"Да" is shown in small letters: only the letters A to Z can be big.'],
    });
  });
});

describe('clock', () => {
  const wallMs = Date.parse('2025-03-09T23:04:05.250Z');
  const clock = (fields, at = wallMs) =>
    frameOf([{ type: 'clock', timeZone: 'UTC', ...fields }], large, { wallMs: at });

  it.each([
    [{}, '23:04', 54_750],
    [{ format: 'YYYY-MM-DD HH:mm:ss' }, '2025-03-09 23:04:05', 750],
    [{ format: 'D.M.YY H [Uhr]', timeZone: 'Europe/Berlin' }, '10.3.25 0 Uhr', 54_750],
    [{ format: 'ddd MMM D h:mm A', timeZone: 'America/St_Johns' }, 'Sun Mar 9 8:34 PM', 54_750],
    [{ format: 'hh:mm A', timeZone: 'Europe/Oslo' }, '12:04 AM', 54_750],
    [{ format: 'dddd D MMMM', locale: 'de' }, 'Sonntag 9 März', 54_750],
    [{ format: 'D MMMM', locale: 'pl' }, '9 marca', 54_750],
    [{ format: 'MMMM YYYY', locale: 'pl' }, 'marzec 2025', 54_750],
    [{ format: 'D. MMM', locale: 'cs' }, '9. bře', 54_750],
    [{ format: 'D. MMMM', locale: 'fi' }, '9. maaliskuuta', 54_750],
    [{ format: 'D MMMM', locale: 'el' }, '9 Μαρτίου', 54_750],
    [{ format: 'MMMM', locale: 'el' }, 'Μάρτιος', 54_750],
    [{ format: 'D MMMM', locale: 'he' }, 'ץרמב 9', 54_750],
    [{ format: 'MMMMD[日] dddd', locale: 'zh' }, '三月9日 星期日', 54_750],
    [{ format: 'MMMM D[일] dddd', locale: 'ko' }, '3월 9일 일요일', 54_750],
  ])('shows %j', (fields, text, nextChangeMs) => {
    const frame = clock(fields);
    expect([frame.lines[0].trimEnd(), frame.nextChangeMs]).toEqual([text, nextChangeMs]);
  });

  it('follows the change to summer time', () => {
    const at = (time) => clock({ timeZone: 'Europe/Oslo' }, Date.parse(time)).lines[0].trimEnd();
    expect([at('2025-03-30T00:59Z'), at('2025-03-30T01:00Z')]).toEqual(['01:59', '03:00']);
  });

  it("is in the server's time zone by default", () => {
    expect(clock({ timeZone: undefined }).lines[0].trimEnd()).toBe(
      new Date(wallMs).toTimeString().slice(0, 5),
    );
  });

  it('can be big', () => {
    expect(clock({ big: true, height: 2 }).lines[0]).toBe('══█ ▀═█ · █▀█ █▄█   ');
  });
});

describe('icon', () => {
  const rows = [1, 2, 3, 4, 5, 6, 7, 8];

  it("takes the user's glyph ahead of the built-in one", () => {
    expect(lines({ type: 'icon', name: 'heart', col: 1 })[0]).toBe(' ♥      ');
    const surface = surfaceOf({ glyphs: new Map([['heart', { rows }]]) });
    expect(frameOf([{ type: 'icon', name: 'heart' }], surface).cells[0][0]).toEqual({
      char: '♥',
      glyph: rows,
    });
  });

  it('has a stand-in when there is no slot, or its glyph was deleted', () => {
    const widgets = [
      { type: 'icon', name: 'bell' },
      { type: 'icon', name: 'gone', col: 1 },
    ];
    expect(frameOf(widgets, surfaceOf({ cols: 8, rows: 1, slots: 0 }))).toMatchObject({
      lines: ['!?      '],
      warnings: [
        'The icon "bell" is shown as "!": no glyph slot is free.',
        'The icon "gone" is shown as "?": there is no such glyph.',
      ],
    });
  });
});
