import { describe, expect, it } from 'vitest';
import { readableNotification } from '../../server/screens/notification.js';
import { frameOf, surfaceOf } from '../text/helpers.js';

const small = surfaceOf({ cols: 8 });
const text = (content, fields = {}) => ({ type: 'text', text: content, ...fields });

function at(nowMs, ...widgets) {
  const { lines, nextChangeMs } = frameOf(widgets, small, { nowMs });
  return [...lines.map((line) => line.trimEnd()), nextChangeMs];
}

describe('pages', () => {
  const paged = text('one two three four five', { overflow: 'page' });

  it('take turns, and start again', () => {
    expect([0, 2500, 4000].map((nowMs) => at(nowMs, paged))).toEqual([
      ['one two', 'three', 2000],
      ['four', 'five', 1500],
      ['one two', 'three', 2000],
    ]);
  });

  it('stand still if there is only one', () => {
    expect(at(0, text('one two three', { overflow: 'page' }))).toEqual(['one two', 'three', undefined]);
  });

  it('are bounded in a narrow box, with a warning', () => {
    const { warnings } = frameOf([text('abcdefghijklmnopqrs', { overflow: 'page', width: 1, height: 1 })]);
    expect(warnings).toEqual(['"qrs" was cut off after the last page.']);
  });

  it('lose no row to a later widget', () => {
    expect(at(2000, { ...paged, align: 'right' }, text('foot', { row: 1 }))).toEqual([
      '   three',
      'foot',
      2000,
    ]);
  });

  it('each have all the slots, and the first names what a later one replaces', () => {
    const widgets = [text('ąć\n\nęł\n北', { overflow: 'page' })];
    const frames = [0, 2000].map((nowMs) => frameOf(widgets, surfaceOf({ cols: 8, slots: 2 }), { nowMs }));
    expect(frames.map(({ lines }) => lines[0].trim())).toEqual(['ąć', 'ęł']);
    expect(frames[0].warnings).toEqual([expect.stringContaining('北')]);
  });
});

it('blinks a text and not its neighbour, also while it scrolls', () => {
  const widgets = [text('CPU'), text('Hot', { align: 'right', blink: true })];
  expect([0, 600].map((nowMs) => at(nowMs, ...widgets))).toEqual([
    ['CPU  Hot', '', 500],
    ['CPU', '', 400],
  ]);
  const moving = text('abcdefghij', { overflow: 'scroll', blink: true });
  expect([600, 1000].map((nowMs) => at(nowMs, moving)[0])).toEqual(['', 'bcdefghi']);
});

it.each([
  [5000, 4999, 'abcdefgh'],
  [5000, 5000, 'bcdefghi'],
  [0, 300, 'bcdefghi'],
])('rests a marquee for a pauseMs of %i: at %i ms', (pauseMs, nowMs, row) => {
  expect(at(nowMs, text('abcdefghij', { overflow: 'scroll', pauseMs }))[0]).toBe(row);
});

it.each([
  [[{ type: 'icon', name: 'star', col: 7 }, text('Hi')], 'Hi     ★'],
  [[text('A'), { type: 'clock', timeZone: 'UTC', align: 'right' }], 'A  00:00'],
  [[text('50', { align: 'right' }), { type: 'bar', value: 0.5 }], '████  50'],
  [[text('T'), { type: 'sparkline', values: [1, 8] }], 'T     ▁█'],
  [[text('T'), { type: 'big', text: '7', align: 'right' }], 'T    ▀▀█'],
  [[text('CPU'), text('42', { align: 'right', width: 8 })], '      42'],
])('blanks around a widget only if it has a width: %#', (widgets, row) => {
  expect(at(0, ...widgets)[0]).toBe(row);
});

describe('a notification', () => {
  const MESSAGE = 'The washing machine has finished its cycle';

  it.each([
    [{ text: MESSAGE }, 2],
    [{ text: MESSAGE }, 1],
    [{ text: MESSAGE, overflow: 'wrap' }, 2],
    [{ text: MESSAGE, overflow: 'scroll' }, 2],
    [{ lines: ['Laundry', MESSAGE] }, 2],
    [{ lines: ['one', 'two', 'three', MESSAGE] }, 2],
    [{ lines: [`one\n${MESSAGE}`], overflow: 'scroll' }, 2],
  ])('%j on %i rows shows every word, and the last for a second or more', (content, rows) => {
    const surface = surfaceOf({ rows });
    const { widgets, readMs } = readableNotification(content, surface);
    const frames = Array.from({ length: readMs / 100 }, (_, step) =>
      frameOf(widgets, surface, { nowMs: step * 100 }),
    );
    const showing = (word) => frames.filter(({ lines }) => lines.join(' ').includes(word)).length;
    expect(MESSAGE.split(' ').filter((word) => showing(word) === 0)).toEqual([]);
    expect(showing('cycle')).toBeGreaterThanOrEqual(10);
    expect(frames[0].warnings).toEqual([]);
  });

  it.each([{ text: 'Door' }, { lines: ['a', 'b', ''] }, { text: MESSAGE, overflow: 'clip' }])(
    '%j stands still',
    (content) => {
      expect(readableNotification(content, surfaceOf()).readMs).toBe(0);
    },
  );
});
