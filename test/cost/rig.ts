import { setImmediate as nextTurn } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { onTestFinished } from 'vitest';
import { onBus } from '../support/daemon.js';

export const backpack = (more = {}) => onBus('pcf8574', '20x4', { repairMs: 0, ...more });

/** Calls back with each result of a method, until the test ends. Unlike a spy, it keeps nothing alive. */
export function watch(owner, method: string, called) {
  const original = owner[method];
  owner[method] = function (...args) {
    const result = original.apply(this, args);
    called(result, ...args);
    return result;
  };
  onTestFinished(() => void (owner[method] = original));
}

/** Counts the calls of a method, and makes each take `costMs` on the test clock. */
export function meter(owner, method: string, clock = undefined, costMs = 0) {
  const counted = { calls: 0 };
  watch(owner, method, () => {
    counted.calls++;
    if (clock) clock.time += costMs;
  });
  return counted;
}

/** Gives the most events that `note` was told of within one turn of the event loop. */
export function perTurn() {
  const tally = { now: 0, most: 0, all: 0, note };
  function note() {
    if (tally.now++ === 0) setImmediate(() => (tally.now = 0));
    tally.most = Math.max(tally.most, tally.now);
    tally.all++;
  }
  return tally;
}

export async function turnsUntil(condition: () => boolean) {
  while (!condition()) await nextTurn();
}

/** How many of the referred objects outlive a garbage collection. */
export async function survivors(references: WeakRef<object>[]) {
  await nextTurn();
  setFlagsFromString('--expose-gc');
  runInNewContext('gc')();
  return new Set(references.map((reference) => reference.deref()).filter(Boolean)).size;
}
