import { expect, test } from 'vitest';
import { keyLayout } from '../../server/console/browser/key-layout.js';

test.each([
  ['Up Down Select', 1, 'Up Select Down'],
  ['Up Down Select Back', 2, 'Back Up _ Select _ Down'],
  ['Select Right Down Up Left', 3, '_ Up _ Left Select Right _ Down _'],
  ['Up Down Bell', 1, 'Up Down Bell'],
  ['Select Back', 2, 'Back Select'],
  ['1 2 3 4 5 6 7 8 9 * 0 # Up Down', 3, '1 2 3 4 5 6 7 8 9 * 0 # Down Up'],
])('the console lays out %s', (keys, columns, cells) => {
  expect(keyLayout(keys.split(' '))).toEqual({
    columns,
    cells: cells.split(' ').map((key) => key.replace('_', '')),
  });
});
