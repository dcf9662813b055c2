import { describe, expect, test, vi } from 'vitest';
import { spoil, spoilOnce } from '../support/faults.js';
import { eventsOf, forgive, pressesOf, start, wireOf } from './boards.js';

/** `heard` has the keys and the losses in the order in which they were reported. */
async function keypad(driver, settings = {}) {
  const t = await start({ driver, settings }, '16x2');
  const heard = [];
  vi.spyOn(t.hub.inputOf(t.display).prompts, 'lost').mockImplementation(() => void heard.push('lost'));
  t.hub.events.subscribe(({ type, action, key }) => type === 'key' && action === 'press' && heard.push(key));
  const { map } = t.display.config.keypads[0];
  const codeOf = (key) => Number(Object.keys(map).find((code) => map[code] === key));
  return { ...t, heard, codeOf, wire: wireOf(t.bench, driver) };
}

/** Matches the read or the serial reply that carries a key. */
function carriesKey(t, driver) {
  let asked = false;
  return ({ read, bytes }) => {
    if (driver === 'bv4618-serial') return Boolean(read) && /^[7-9A-E]{2}/.test(String(Buffer.from(bytes)));
    if (!read) asked = bytes.at(-1) === 0x11;
    return Boolean(read) && asked && (driver === 'bv4218' || t.emulator().reply[0] !== 0);
  };
}

test.each(['bv4618', 'bv4218'])(
  '%s: 125# is not answered as 15 when the read of the 2 fails',
  async (driver) => {
    const t = await keypad(driver);
    const { id } = await t.call('POST', '~/prompts', { type: 'number', title: 'How many?' });
    await t.clock.advance(1000);
    await t.press('1');
    const failed = spoilOnce(t.wire, carriesKey(t, driver));
    await t.press('25#');
    expect(await t.call('GET', `~/prompts/${id}`)).toMatchObject({ outcome: 'answered', value: 125 });
    expect([failed(), t.heard]).toEqual([true, []]);
  },
);

describe.each(['bv4218', 'bv4618', 'bv4618-serial'])('%s', (driver) => {
  test('a key that left the board and never arrived is reported as lost, in its place', async () => {
    const t = await keypad(driver);
    await t.press('1');
    spoilOnce(t.wire, carriesKey(t, driver), Infinity);
    await t.press('25');
    await t.clock.advance(1000);
    expect(t.heard).toEqual(['1', 'lost', '5']);
  });

  test('a full buffer is followed by a loss, and one with room is not', async () => {
    const t = await keypad(driver);
    for (const count of [15, 18]) {
      for (let n = 0; n < count; n++) t.emulator().press(t.codeOf('7'));
      await t.clock.advance(2000);
    }
    expect(t.heard).toEqual([...Array(15 + 16).fill('7'), 'lost']);
  });

  test.each([0, 1, Infinity])('a request of which %d bytes arrive loses no key', async (arrived) => {
    const t = await keypad(driver);
    spoilOnce(t.wire, ({ read }) => !read && (t.emulator().press(t.codeOf('4')), true), arrived);
    await t.clock.advance(2000);
    expect(t.heard).toEqual(['4']);
    forgive(t);
  });

  test('a key that is pressed during a glitch of 300 ms is kept', async () => {
    const t = await keypad(driver);
    const mend = spoil(t.wire, ({ read, bytes }) => (read && bytes ? undefined : 0));
    await t.clock.advance(100);
    t.emulator().press(t.codeOf('4'));
    await t.clock.advance(200);
    mend();
    await t.clock.advance(3000);
    expect([t.heard, eventsOf(t, 'status').filter(({ error }) => error)]).toEqual([['4'], []]);
  });

  test('a key that goes with the power in a glitch of 600 ms is reported as lost', async () => {
    const t = await keypad(driver);
    const mend = spoil(t.wire, () => 0);
    t.emulator().press(t.codeOf('2'));
    t.emulator().powerCycle();
    await t.clock.advance(600);
    mend();
    await t.clock.advance(3000);
    expect(new Set(t.heard)).toEqual(new Set(['lost']));
  });

  test('keys that are pressed while unplugged for 8 s neither arrive as new nor answer a prompt', async () => {
    const t = await start({ driver, settings: {} }, '16x2');
    const { id } = await t.call('POST', '~/prompts', { type: 'number', title: 'How many?' });
    await t.clock.advance(1000);
    const mend = spoil(wireOf(t.bench, driver), () => 0);
    await t.press('12#');
    await t.clock.advance(6800);
    mend();
    await t.clock.advance(8000);
    expect([(await t.call('GET', `~/prompts/${id}`)).state, pressesOf(t)]).toEqual(['active', []]);
  });

  test('a PIN that is typed while its prompt is still being redrawn is not published', async () => {
    const t = await start({ driver, settings: {} }, '20x4');
    const wire = wireOf(t.bench, driver);
    const failed = spoilOnce(wire, ({ read, bytes }) => !read && bytes.includes(0x78));
    await t.request('PUT', '~/text', 'x');
    await t.clock.until(failed);
    await t.request('POST', '~/prompts', { type: 'pin', title: 'Secret' });
    await t.clock.until(() => t.glass().join().includes('Secret'));
    // The redraw fails once more, with the question already on the glass.
    spoilOnce(wire, ({ read }) => !read);
    await t.press('1234');
    await t.clock.advance(2000);
    expect(pressesOf(t)).toEqual([]);
  });
});

test.each(['bv4618', 'bv4618-serial'])('%s: a garbled scan code is reported as lost', async (driver) => {
  const t = await keypad(driver);
  for (const code of [t.codeOf('1'), 0xcc, t.codeOf('5')]) t.emulator().press(code);
  await t.clock.advance(1000);
  expect(t.heard).toEqual(['1', 'lost', '5']);
});

test.each(['bv4618', 'bv4618-serial'])('%s: lost replies do not keep restarting an entry', async (driver) => {
  // With the short delays the keys are always counted first, and not even one is in doubt.
  const t = await keypad(driver, { timing: 'safe' });
  for (let n = 0; n < 5; n++) {
    spoilOnce(t.wire, ({ read }) => Boolean(read), Infinity);
    await t.clock.advance(2000);
  }
  expect(t.heard).toEqual(['lost']);
});

test('the plate, which has no buffer, reports a loss after a glitch as long as a press', async () => {
  const t = await keypad('adafruit-plate');
  spoilOnce(t.wire, () => true);
  await t.press(['Up']);
  const mend = spoil(t.wire, () => 0);
  await t.press(['Down']);
  mend();
  await t.clock.advance(500);
  expect(t.heard).toEqual(['Up', 'lost']);
});
