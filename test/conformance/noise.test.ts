import { describe, expect, test, vi } from 'vitest';
import { testDaemon } from '../support/daemon.js';
import { NOISE, spoil, spoilOnce } from '../support/faults.js';
import { appearance, cursorOf } from '../support/glass.js';
import { seededRandom } from '../support/random.js';
import { countsOf, displayOf, eventsOf, forgive, pressesOf, start, wireOf, WIRINGS } from './boards.js';

const MUX = { mux: { address: 0x70, channel: 1 } };
const ALL = [...WIRINGS, { label: 'bv4618 behind a multiplexer', driver: 'bv4618', settings: MUX }];

/** Fails 2% of the transfers that one of these kinds applies to, and notes each in `spoiled`. */
function noise(bench, driver, kinds, spoiled) {
  const random = seededRandom(2);
  return spoil(wireOf(bench, driver), (transfer) => {
    if (random() >= 0.02) return undefined;
    const outcomes = kinds.map((kind) => NOISE[kind](transfer, random)).filter((n) => n !== undefined);
    if (outcomes.length > 0) spoiled.push(transfer);
    return outcomes[Math.floor(random() * outcomes.length)];
  });
}

const look = (t) => appearance(t.emulator(), t.config.displays[0].geometry);
const metric = async (t, name) =>
  Number(new RegExp(`^lcdhub_${name}\\{.*\\} (.*)`, 'm').exec(await t.call('GET', '/metrics'))[1]);

describe.each(ALL.filter(({ neverFails }) => !neverFails))('$label', (wiring) => {
  test.each([
    ['unacknowledged addresses', ['unacknowledged addresses']],
    ['writes cut short and replies lost', ['writes cut short', 'replies lost']],
  ])('%s, one time in fifty, cause no clear, status event, refusal or wrong key', async (_, kinds) => {
    const t = await start(wiring);
    const lost = vi.spyOn(t.hub.inputOf(t.display).prompts, 'lost');
    const names = wiring.lacks?.includes('keys') ? [] : Object.values(t.display.config.keypads[0]?.map ?? {});
    const [healthy, { clears }] = [look(t), countsOf(t)];
    const spoiled = [];
    const calm = noise(t.bench, wiring.driver, kinds, spoiled);
    const typed = [];
    for (
      let round = 0;
      round < (wiring.variant ? 8 : 25) ||
      (await metric(t, 'transfer_failures_total')) < (wiring.variant ? 2 : 5);
      round++
    ) {
      expect(round).toBeLessThan(400);
      await t.write('PUT', '~/text', `ń ${round} ż`.padEnd(20 + (round % 60), String(round % 10)));
      expect(look(t).cells, `round ${round}`).toEqual(t.wanted());
      if (names.length === 0) continue;
      typed.push(names[round % names.length]);
      await t.press(typed.slice(-1));
    }
    calm();
    await t.clock.advance(3000);
    expect(look(t)).toEqual({ ...healthy, cells: t.wanted() });
    expect([countsOf(t).clears, t.emulator().eepromWrites]).toEqual([clears, 0]);
    expect(eventsOf(t, 'status').filter(({ status }) => status !== 'online')).toEqual([]);

    // Only a reply that has left the board can take a key with it, and then the loss is reported.
    const [heard, losses] = [pressesOf(t), lost.mock.calls.length];
    if (kinds.length === 1) expect([heard, losses]).toEqual([typed, 0]);
    let at = 0;
    expect(heard.every((key) => (at = typed.indexOf(key, at) + 1) > 0)).toBe(true);
    const excused = wiring.pushesKeys ? spoiled.filter(({ read }) => read).length : losses;
    expect(typed.length - heard.length).toBeLessThanOrEqual(excused);
    if (kinds.length > 1) forgive(t);
  });

  test('a failure at start-up is not taken for an absent board', async () => {
    for (const nth of wiring.variant ? [2] : [1, 2, 4, 7]) {
      let count = 0;
      const beforeStart = (bench) => spoilOnce(wireOf(bench, wiring.driver), () => ++count === nth);
      const t = await testDaemon(
        { displays: { lcd: displayOf(wiring, '16x2') } },
        { beforeStart, variants: { lcd: wiring.variant } },
      );
      await t.write('PUT', '~/text', 'Started');
      const unexpected = t.logs.filter(({ level, msg }) => level >= 40 && !wiring.warning?.test(msg));
      expect([t.glass()[0].trim(), unexpected]).toEqual(['Started', []]);
      await t.stop();
    }
  });
});

describe.each(
  ALL.filter(({ neverFails, lacks }) => !neverFails && !lacks?.includes('healing without repair')),
)('$label', (wiring) => {
  test('a board that loses power in one failed transfer comes right, with repair off and no event', async () => {
    const t = await start(wiring, '16x2', { repairMs: 0 });
    await t.write('PUT', '~/text', 'Power ń');
    const healthy = look(t);
    spoilOnce(wireOf(t.bench, wiring.driver), ({ read }) => !read && (t.emulator().powerCycle(), true));
    await t.request('PUT', '~/lines/1', 'is back');
    await t.clock.advance(4000);
    expect(look(t)).toEqual({ ...healthy, cells: t.wanted() });
    expect(eventsOf(t, 'status').filter(({ status }) => status !== 'online')).toEqual([]);
    forgive(t);
  });
});

describe.each(ALL.filter(({ variant }) => !variant))('$label', (wiring) => {
  test('a shown cursor is never seen elsewhere during a repair pass', async () => {
    const t = await start(wiring, '20x4', { repairMs: 8000 });
    await t.write('PUT', '~/text', 'Cursor ń');
    await t.write('PATCH', '~/settings', { cursor: 'underline', cursorAt: { row: 1, col: 3 } });
    const { cells } = countsOf(t);
    const seen = new Set();
    await t.clock.until(() => {
      const cursor = cursorOf(t.emulator(), t.display);
      if (cursor) seen.add(cursor);
      return countsOf(t).cells >= cells + 2 * t.cellCount && cursor !== undefined;
    }, 20_000);
    expect([...seen]).toEqual(['underline at 1,3']);
  });
});
