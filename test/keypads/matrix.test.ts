import { describe, expect, test } from 'vitest';
import { resolveConfig } from '../../config/load.js';
import { onBus, testDaemon } from '../support/daemon.js';
import { NOISE, spoil } from '../support/faults.js';
import { rows } from '../support/glass.js';
import { seededRandom } from '../support/random.js';

const document = (keypad, driver = 'pcf8574') => ({ displays: { lcd: onBus(driver, '16x2', { keypad }) } });
const start = (more = {}) => testDaemon(document({ driver: 'matrix', ...more }));
const heard = (t) =>
  t.events.filter(({ type }) => type === 'key').map(({ key, action }) => `${key} ${action}`);
const pressesOf = (t) =>
  t.events
    .filter(({ action }) => action === 'press')
    .map(({ key }) => key)
    .join('');
const statuses = (t, type) => t.events.filter((event) => event.type === type).map(({ status }) => status);

test.each([
  [{}, '123A456B789C*0#D'],
  [{ size: '4x3' }, '123456789*0#'],
  [{ rowPins: [7, 6, 5, 4], colPins: [3, 2, 1, 0], address: 0x38 }, '123A456B789C*0#D'],
  [{ bus: 'virtual' }, '123A456B789C*0#D'],
])('%j gives each key once, although its contacts bounce', async (settings, names) => {
  const t = await start(settings);
  await t.press(names);
  expect(heard(t)).toEqual([...names].flatMap((key) => [`${key} press`, `${key} release`]));
});

test('a key is named by the pins that it joins', async () => {
  const t = await start();
  // With rows on bits 0 to 3 and columns on 4 to 7, the key 6 joins bits 1 and 6.
  t.keypad().read = () => Uint8Array.of(t.keypad().latch & ~0b01000010);
  await t.clock.advance(100);
  expect(heard(t)).toEqual(['6 press']);
});

test('a keypad whose rows and columns are the other way round is put right by its two pin lists', async () => {
  const t = await testDaemon(document({ driver: 'matrix' }), {
    variants: { 'lcd.keypad0': { swapped: true } },
  });
  await t.press('123A');
  await t.reload(document({ driver: 'matrix', rowPins: [4, 5, 6, 7], colPins: [0, 1, 2, 3] }));
  await t.press('123A');
  expect(pressesOf(t)).toBe('147*123A');
});

test('a held key repeats, and a blip shorter than the debounce is no press', async () => {
  const t = await start();
  t.keypad().keys.bounceMs = 0;
  for (let blip = 0; blip < 20; blip++) t.keypad().press(0, 7);
  t.keypad().press(1, 780);
  await t.clock.advance(3000);
  expect(heard(t)).toEqual(['2 press', '2 repeat', '2 repeat', '2 repeat', '2 release']);
});

test('three keys make no ghost of a fourth', async () => {
  const t = await start({ repeatDelayMs: 60_000 });
  const { held } = t.keypad().keys;
  for (const change of [() => held.add(0), () => held.add(1), () => held.add(4), () => held.clear()]) {
    change();
    await t.clock.advance(100);
  }
  expect(heard(t)).toEqual(['1 press', '1 release']);
});

test('an idle poll is one read of one byte', async () => {
  const t = await start();
  const transfers = [];
  spoil(
    t.bench.bus(),
    ({ address, read }) => void (address === 0x20 && transfers.push(read ? 'read' : 'write')),
  );
  await t.clock.advance(1000);
  expect(new Set(transfers)).toEqual(new Set(['read']));
  expect(transfers.length).toBeLessThanOrEqual(51);
});

test('it has a health of its own, and comes back after a pulled cable', async () => {
  const t = await start();
  t.keypad().press(0, 60_000);
  await t.clock.advance(100);
  t.bench.unplug('lcd.keypad0');
  await t.clock.advance(2000);
  expect(await t.call('GET', '~')).toMatchObject({
    status: 'online',
    keypads: [
      { driver: 'matrix', bus: 'i2c-1', address: 0x20, status: 'offline', error: { code: 'no-answer' } },
    ],
  });
  expect(await t.call('GET', '/metrics')).toContain('lcdhub_keypad_up{display="lcd",keypad="0"} 0');
  expect((await t.request('POST', '~/prompts?wait=true', { type: 'confirm' })).status).toBe(503);
  expect(heard(t)).toEqual(['1 press', '1 release']);

  await t.clock.advance(60_000);
  t.bench.plug('lcd.keypad0');
  await t.clock.advance(2100);
  await t.press('5');
  expect([pressesOf(t), statuses(t, 'keypad').slice(-2)]).toEqual(['15', ['offline', 'online']]);
  expect(statuses(t, 'status')).not.toContain('offline');
});

test('noise and power dips cost no key and raise no event', async () => {
  const t = await start();
  const random = seededRandom(20);
  const kinds = Object.values(NOISE);
  spoil(t.bench.bus(), (transfer) =>
    transfer.address === 0x20 && random() < 0.02
      ? kinds[Math.floor(random() * kinds.length)](transfer, random)
      : undefined,
  );
  const typed = '123A456B789C*0#D'.repeat(5);
  for (const key of typed) {
    if (random() < 0.2) t.keypad().powerCycle();
    await t.press(key);
  }
  expect([pressesOf(t), statuses(t, 'keypad').includes('offline')]).toEqual([typed, false]);
});

test('a PIN on a backpack is answered on it, and stays private', async () => {
  const t = await start();
  const { id } = await t.call('POST', '~/prompts', { type: 'pin', title: 'Code' });
  await t.press('4711');
  expect(t.glass()).toEqual(rows('16x2', 'Code', '****_'));
  await t.press('#');
  expect([await t.call('GET', `~/prompts/${id}`), heard(t)]).toMatchObject([{ value: '4711' }, []]);
});

test("it works beside a board's own keypad, and a virtual one can be pressed over the API", async () => {
  const t = await testDaemon(document([true, { driver: 'matrix', bus: 'virtual' }], 'adafruit-plate'));
  const { id } = await t.call('POST', '~/prompts', { type: 'number' });
  await t.write('POST', '~/keys', { key: '4' });
  await t.press(['Up', 'Select']);
  expect(await t.call('GET', `~/prompts/${id}`)).toMatchObject({ value: 5 });
  expect((await t.call('GET', '/v1/buses')).buses.map(({ displays }) => displays)).toEqual([
    ['lcd'],
    ['lcd'],
  ]);
});

describe('the config', () => {
  test.each([
    [{ driver: 'matrx' }, /keypad.driver: .*Did you mean "matrix"/],
    [
      { driver: 'matrix', address: 0x27 },
      /keypad.address: .*matrix keypad of display lcd and display lcd are both at 0x27/,
    ],
    [{ driver: 'matrix', colPins: [3, 5, 6, 7] }, /keypad.colPins: pin 3 is already in rowPins/],
    [{ driver: 'matrix', size: '4x3', colPins: [4, 5, 6, 7] }, /colPins: a 4x3 keypad has 3/],
    [[{ driver: 'matrix' }, { driver: 'matrix' }], /keypad\[1\].address/],
    [[{ driver: 'matrix' }, { pollMs: 5 }], /keypad\[1\]: this pcf8574 has no keypad.*name a driver/],
  ])('refuses %j', (keypad, message) => {
    expect(() => resolveConfig(document(keypad))).toThrow(message);
  });

  test('asks where the keypad of a serial board is', () => {
    expect(() => resolveConfig(document({ driver: 'matrix' }, 'bv4618-serial'))).toThrow(
      /keypad.bus: is missing/,
    );
  });
});
