import { expect, test } from 'vitest';
import { Turns } from '../../server/util/turns.js';
import { startWith } from '../keypads/support.js';

/** How many writes of 0.2 ms run before the event loop gets a turn. */
function writesInOneTurn(hasKeypads) {
  let [nowMs, done] = [0, 0];
  const turns = Object.assign(new Turns({ now: () => nowMs }), { hasKeypads });
  const source = { pause: () => undefined, resume: () => undefined };
  const write = () => {
    nowMs += 0.2;
    done++;
  };
  for (let count = 0; count < 100; count++) turns.run(source, 'write', write);
  return done;
}

test('a flood holds up each step of a key read for under a millisecond', () => {
  expect([writesInOneTurn(true), writesInOneTurn(false)]).toEqual([3, 40]);
});

test('turns are short only while there is a keypad', async () => {
  const t = await startWith({ driver: 'matrix' });
  expect(t.hub.turns.hasKeypads).toBe(true);
  await t.reload({ displays: { lcd: { driver: 'pcf8574', bus: 'virtual', size: '16x2' } } });
  expect(t.hub.turns.hasKeypads).toBe(false);
});
