import { describe, expect, test } from 'vitest';
import { boards } from '../../drivers/registry.js';
import { mainFromText } from '../../server/screens/main-screen.js';
import { BLANK_MAIN } from '../../server/screens/stack.js';
import { onBus, testDaemon } from '../support/daemon.js';
import { seededRandom } from '../support/random.js';
import { ask, presses } from './support.js';

const PRESSES = 20;
const SHORT_DELAYS = { timing: { commandMs: 2, readMs: 5 } };
const withKeypad = (keypad) => onBus('pcf8574', '20x4', { keypad });
const DISPLAYS = {
  ...Object.fromEntries(
    boards
      .filter(({ keyMap, name }) => keyMap && !['bv4618', 'crystalfontz'].includes(name))
      .map(({ name }) => [name, onBus(name)]),
  ),
  'bv4618 with short delays': onBus('bv4618', '20x4', SHORT_DELAYS),
  'bv4618 with safe delays': onBus('bv4618', '20x4', { timing: 'safe' }),
  matrix: withKeypad({ driver: 'matrix' }),
  crystalfontz: onBus('crystalfontz', '20x4', { model: 635 }),
  'GPIO matrix': withKeypad({ driver: 'gpio', rowPins: [12, 16, 20, 21], colPins: [22, 23, 24] }),
};

/** The slowest but one of twenty presses, at every phase of the poll. */
async function slowKeyMs(t) {
  const { map } = t.config.displays[0].keypads[0];
  const codes = Object.keys(map).map(Number);
  const delays = [];
  for (let turn = 0; turn < PRESSES; turn++) {
    const [fromMs, code] = [t.clock.now(), codes[turn % codes.length]];
    let heardMs;
    const unsubscribe = t.hub.events.subscribe(
      ({ action }) => action === 'press' && (heardMs = t.clock.now()),
    );
    const before = presses(t).length;
    t.keypad().press(code, 80);
    await t.clock.fastForward(161);
    unsubscribe();
    expect(presses(t).slice(before)).toEqual([map[code]]);
    delays.push(heardMs - fromMs);
  }
  return delays.sort((a, b) => a - b).at(-2);
}

/** A new picture in every cell, more often than any board can paint. */
function flood(t) {
  const random = seededRandom(1);
  const row = () => String.fromCharCode(...Array.from({ length: 20 }, () => 65 + Math.floor(random() * 26)));
  let timer;
  const write = () => {
    for (const display of t.hub.displays.values())
      display.putScreen({
        ...BLANK_MAIN,
        widgets: mainFromText({ lines: [row(), row(), row(), row()] }, display.surface),
      });
    timer = t.clock.after(15, write);
  };
  write();
  return () => timer.cancel();
}

test.each(Object.keys(DISPLAYS))('a flood costs a %s no key, and at most doubles its delay', async (name) => {
  const t = await testDaemon({ displays: { lcd: DISPLAYS[name] } });
  const idleMs = await slowKeyMs(t);
  const { counts } = t.hub.displays.get('lcd').panel;
  const { painted } = counts;
  const stop = flood(t);
  const floodedMs = await slowKeyMs(t);
  stop();
  expect(floodedMs).toBeLessThanOrEqual(2 * idleMs);
  expect(counts.painted - painted).toBeGreaterThan(5);
});

describe('on a BV4618', () => {
  async function watched(more = {}) {
    const t = await testDaemon({ displays: { lcd: onBus('bv4618', '20x4', { ...SHORT_DELAYS, ...more }) } });
    await t.write('PUT', '~/text', { lines: Array(4).fill('x'.repeat(20)) });
    const { driver } = t.hub.displays.get('lcd').connection;
    const calls = [];
    for (const [owner, name] of [
      [driver.keypad, 'poll'],
      [driver, 'paint'],
    ]) {
      const call = owner[name].bind(owner);
      owner[name] = (...given) => (calls.push({ name, atMs: t.clock.now() }), call(...given));
    }
    return { ...t, calls };
  }

  test('repair rewrites the rows between the polls, and makes none late by more than a few ms', async () => {
    const t = await watched();
    await t.clock.fastForward(9000);
    const [first, last] = [t.calls.findIndex(isPaint), t.calls.findLastIndex(isPaint)];
    const polls = t.calls.slice(first - 1, last + 2).filter((call) => !isPaint(call));
    const gaps = polls.slice(1).map(({ atMs }, index) => atMs - polls[index].atMs);
    expect(t.calls.filter(isPaint)).toHaveLength(8);
    expect(Math.max(...gaps)).toBeLessThan(25);
  });

  test('a single frame is painted without a break', async () => {
    const t = await watched({ repairMs: 0 });
    await t.clock.advance(100);
    await t.write('PUT', '~/text', { lines: Array(4).fill('y'.repeat(20)) });
    expect(t.calls.map(({ name }) => name).join()).toContain('paint,paint,paint,paint');
  });

  const isPaint = ({ name }) => name === 'paint';
});

test("a PIN on a matrix starts over when a neighbour's reset has kept the bus idle", async () => {
  const t = await testDaemon({ displays: { lcd: DISPLAYS.matrix } });
  const prompt = await ask(t, { type: 'pin' });
  await t.press('1');
  const { link } = t.hub.displays.get('lcd').connection;
  await t.clock.run(link.writeThenIdle([], 2000));
  await t.press('2');
  await t.clock.advance(7000);
  await t.press('47#');
  expect(await prompt()).toMatchObject({ value: '47' });
  expect(t.events.filter(({ status }) => status === 'offline')).toEqual([]);
});
