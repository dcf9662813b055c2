import { expect, test } from 'vitest';
import { addressOf, geometryOf, writeOrderOf } from '../../drivers/families/hd44780/geometry.js';
import { planRuns } from '../../server/panel/diff.js';

const geometry = geometryOf(8, 4);
const wide = geometryOf(20, 4);

function plan(shape, lines, costs) {
  const grid = (texts) =>
    texts.map((text) => [...Buffer.from(text.padEnd(shape.cols))].map((code) => ({ code })));
  const runs = planRuns(writeOrderOf(shape, costs.joinsRows), grid(['', '', '', '']), grid(lines), costs);
  return runs.map(({ row, col, cells }) => [
    addressOf(shape, row, col),
    String.fromCharCode(...cells.map(({ code }) => code)),
  ]);
}

test('nothing is sent for an unchanged frame', () => {
  expect(plan(geometry, ['', '', '', ''], { move: 6, cell: 4, joinsRows: true })).toEqual([]);
});

test('a gap is bridged only when that is cheaper than a move', () => {
  const lines = ['a b  c', '', '', ''];
  expect(plan(geometry, lines, { move: 6, cell: 4, joinsRows: true })).toEqual([
    [0, 'a b'],
    [5, 'c'],
  ]);
  expect(plan(geometry, lines, { move: 30, cell: 1, joinsRows: false })).toEqual([[0, 'a b  c']]);
});

test('runs go in DDRAM order, and join rows only where the driver and the addresses allow', () => {
  const lines = (cols) => [...'0123'].map((digit) => digit.repeat(cols));
  const starts = (shape, joinsRows) =>
    plan(shape, lines(shape.cols), { move: 6, cell: 4, joinsRows }).map(([at]) => at);
  expect(starts(wide, true)).toEqual([0x00]);
  expect(starts(wide, false)).toEqual([0x00, 0x14, 0x40, 0x54]);
  expect(starts(geometry, true)).toEqual([0x00, 0x40]);
});
