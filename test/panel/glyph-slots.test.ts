import { expect, it } from 'vitest';
import { assignSlots } from '../../server/panel/glyph-slots.js';

const [a, b, c, d] = [1, 2, 3, 4].map((dots) => Array(8).fill(dots));
const glyphs = (...bitmaps) => [bitmaps.map((bitmap) => ({ char: 'x', glyph: [...bitmap] }))];

it('fills empty slots from 0, one for each distinct bitmap', () => {
  const cells = [[{ char: 'A', code: 0x41 }], ...glyphs(a, b, a)];
  expect(assignSlots(cells, [undefined, undefined, undefined], new Set())).toEqual({
    grid: [cells[0], [{ slot: 0 }, { slot: 1 }, { slot: 0 }]],
    slots: [a, b, undefined],
  });
});

it('leaves a loaded bitmap in its slot, even when a new one comes first in the frame', () => {
  const { grid, slots } = assignSlots(glyphs(c, a), [a, b], new Set([1]));
  expect(grid).toEqual([[{ slot: 1 }, { slot: 0 }]]);
  expect(slots[0]).toBe(a);
});

it('takes empty slots, then those off the glass, then the rest, and keeps what it does not need', () => {
  const loaded = Object.freeze([a, b, undefined]);
  const e = Array(8).fill(5);
  expect(assignSlots(glyphs(c), loaded, new Set([0])).slots).toEqual([a, b, c]);
  expect(assignSlots(glyphs(c, d), loaded, new Set([0])).slots).toEqual([a, d, c]);
  expect(assignSlots(glyphs(c, d, e), loaded, new Set([0])).slots).toEqual([e, d, c]);
});

it("refuses to show one character as another's glyph", () => {
  expect(() => assignSlots(glyphs(a, b), [undefined], new Set())).toThrow('needs 2 glyphs');
});
