import { expect } from 'vitest';
import { onBus, testDaemon } from '../support/daemon.js';

export const FULL = ['Do', 'Jb', 'Ca', 'S@'].map((pair) => pair.repeat(10));

/** A daemon whose one 20x4 is this variant of a board, with every cell written. */
export async function show(driver, variant, { settings = {}, beforeStart = undefined } = {}) {
  const lcd = onBus(driver, '20x4', settings);
  const t = await testDaemon({ displays: { lcd } }, { variants: { lcd: variant }, beforeStart });
  await t.write('PUT', '~/text', { lines: FULL });
  return t;
}

export const presses = (t) => t.events.flatMap(({ action, key }) => (action === 'press' ? key : [])).join('');

/** The display's warnings, each of which must also have been logged once. */
export async function warningsOf(t) {
  const { warnings } = await t.call('GET', '~');
  const logged = t.logs.filter(({ level }) => level === 40).map(({ msg }) => msg);
  expect(logged).toEqual(warnings.map((warning) => `Display lcd: ${warning}`));
  return warnings;
}
