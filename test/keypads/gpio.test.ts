import { describe, expect, onTestFinished, test } from 'vitest';
import { resolveConfig } from '../../config/load.js';
import { spoil } from '../support/faults.js';
import { rows } from '../support/glass.js';
import { seededRandom } from '../support/random.js';
import { ask, document, heard, presses, startWith, statuses, tapped } from './support.js';

const BUTTONS = { buttons: { Select: 17, Back: 27 } };
const ENCODER = { encoder: { a: 5, b: 6 }, buttons: { Select: 17 } };
const MATRIX = { rowPins: [12, 16, 20, 21], colPins: [22, 23, 24, 25] };
const [SELECT, BACK] = [117, 127];

async function start(settings, given = {}) {
  const t = await startWith({ driver: 'gpio', ...settings }, given);
  const { violations } = t.keypad();
  onTestFinished(() => expect([...violations]).toEqual([]));
  return t;
}

test.each([
  [BUTTONS, ['Select', 'Back', 'Back']],
  [{ ...ENCODER, active: 'high' }, ['Up', 'Select', 'Down']],
  [{ buttons: { 1: 4, '.': 9 }, bus: 'virtual' }, '1.'],
  [MATRIX, '123A456B789C*0#D'],
  [{ ...MATRIX, colPins: [22, 23, 24], ...ENCODER, bus: 'virtual' }, [...'123456789*0#', 'Up', 'Select']],
])('%j gives each key once, although its contacts bounce', async (settings, keys) => {
  const t = await start(settings);
  await t.press(keys);
  expect(heard(t)).toEqual(tapped(keys));
});

test.each([
  [BUTTONS, SELECT, 'Select'],
  [MATRIX, 1, '2'],
])('on %j a held key repeats, and a blip is no press', async (settings, code, key) => {
  const t = await start(settings);
  for (let blip = 0; blip < 10; blip++) t.keypad().press(code, 4);
  t.keypad().press(code, 750);
  await t.clock.advance(3000);
  expect(heard(t)).toEqual(
    ['press', 'repeat', 'repeat', 'repeat', 'release'].map((action) => `${key} ${action}`),
  );
});

test.each([
  [BUTTONS, SELECT],
  [MATRIX, 1],
])('on %j a key that is down at the start is no press', async (settings, code) => {
  const t = await start(settings, { beforeStart: (bench) => bench.emulators.get('lcd.keypad0').hold(code) });
  await t.clock.advance(1000);
  t.keypad().hold(code, false);
  await t.clock.advance(100);
  expect(heard(t)).toEqual([]);
  t.keypad().press(code);
  await t.clock.advance(200);
  expect(heard(t)).toHaveLength(2);
});

test('an idle keypad costs two reads a second', async () => {
  const t = await start({ ...MATRIX, ...ENCODER });
  await t.press('5');
  const transfers = [];
  spoil(t.bench.gpio(), ({ read }) => void transfers.push(read));
  await t.clock.advance(2000);
  expect(transfers).toEqual([true, true, true, true]);
});

describe('buttons', () => {
  test('presses that came and went while the event loop was busy all count, in order', async () => {
    const t = await start(BUTTONS);
    [BACK, SELECT, BACK].forEach((code, n) => {
      t.keypad().hold(code, true, t.clock.now() + 200 * n);
      t.keypad().hold(code, false, t.clock.now() + 200 * n + 80);
    });
    await t.clock.advance(100);
    expect(heard(t)).toEqual(tapped(['Back', 'Select', 'Back']));
  });

  test('a full kernel queue spoils the entry, and a release that fell out of it still counts', async () => {
    const t = await start({ buttons: { 1: 17, 2: 27, '#': 22 } });
    const state = await ask(t, { type: 'pin', title: 'Code' });
    t.keypad().hold(117);
    await t.clock.advance(100);
    expect(t.glass()[1]).toContain('*');
    t.keypad().hold(117, false);
    for (let edge = 0; edge < 1100; edge++) t.keypad().hold(127, edge % 2 === 0);
    await t.clock.advance(3000);
    expect(t.glass()[1]).not.toContain('*');
    await t.press('12#');
    expect(await state()).toMatchObject({ value: '12' });
  });
});

describe('an encoder', () => {
  test.each([1, 2, 4])(
    'with %i steps to a detent loses no click, however fast it turns',
    async (stepsPerDetent) => {
      const t = await start({ encoder: { a: 5, b: 6, stepsPerDetent } });
      const random = seededRandom(stepsPerDetent);
      const expected = [];
      for (let spin = 0; spin < 12; spin++) {
        const [detents, isUp] = [1 + Math.floor(random() * 9), random() < 0.5];
        t.keypad().turn(isUp ? detents : -detents, [0.5, 5, 60][spin % 3]);
        expected.push(...Array(detents).fill(isUp ? 'Up' : 'Down'));
        await t.clock.fastForward(600);
      }
      expect(presses(t)).toEqual(expected);
    },
  );

  test('gives Up when a falls first, and nothing for half a click that springs back', async () => {
    const t = await start(ENCODER);
    const play = async (states) => {
      for (const [a, b] of states.split(' ')) {
        t.keypad().sense = (pin) => ({ 5: a === '1', 6: b === '1' })[pin];
        t.keypad().changed(t.clock.now());
        await t.clock.advance(30);
      }
    };
    await play('01 00 01 11 10 11');
    expect(presses(t)).toEqual([]);
    await play('01 00 10 11');
    expect(presses(t)).toEqual(['Up']);
  });

  test('and its button answer a menu', async () => {
    const t = await start(ENCODER);
    const state = await ask(t, { type: 'menu', items: ['Tea', 'Coffee', 'Milk'] });
    await t.press(['Down', 'Down', 'Up', 'Select']);
    expect([await state(), heard(t)]).toMatchObject([{ value: 'Coffee' }, []]);
  });
});

describe('a matrix', () => {
  test('makes no ghost of a fourth key', async () => {
    const t = await start({ ...MATRIX, repeatDelayMs: 60_000 });
    for (const [code, closed] of [[0], [1], [4], [1, false], [4, false], [0, false]]) {
      t.keypad().hold(code, closed);
      await t.clock.advance(100);
    }
    expect(heard(t)).toEqual(tapped('1'));
  });

  test('takes a PIN through noise, and keeps it private', async () => {
    const t = await start(MATRIX);
    const random = seededRandom(3);
    spoil(t.bench.gpio(), () => (random() < 0.02 ? 0 : undefined));
    const state = await ask(t, { type: 'pin', title: 'Code' });
    await t.press('4711');
    expect(t.glass()).toEqual(rows('16x2', 'Code', '****_'));
    await t.press('#');
    expect([await state(), heard(t), statuses(t)]).toMatchObject([{ value: '4711' }, [], ['online']]);
  });

  test('never takes a PIN that lacks a digit which it had no time to scan', async () => {
    const t = await start(MATRIX);
    const state = await ask(t, { type: 'pin' });
    await t.press('47');
    t.keypad().hold(0, true, t.clock.now() - 90);
    t.keypad().hold(0, false);
    await t.press('1#');
    expect((await state()).value).toBeUndefined();
  });
});

describe('when its chip', () => {
  test('goes away, it lets go of its keys, and comes back', async () => {
    const t = await start({ ...BUTTONS, ...MATRIX });
    t.keypad().hold(SELECT);
    await t.clock.advance(100);
    t.bench.unplug('lcd.keypad0');
    await t.clock.advance(2000);
    expect(await t.call('GET', '~')).toMatchObject({
      status: 'online',
      keypads: [{ driver: 'gpio', bus: 'gpio', status: 'offline', error: { code: 'bus-missing' } }],
    });
    t.keypad().hold(SELECT, false);
    t.bench.plug('lcd.keypad0');
    await t.clock.advance(2100);
    await t.press(['Back', '5']);
    expect([heard(t), statuses(t)]).toEqual([
      tapped(['Select', 'Back', '5']),
      ['online', 'offline', 'online'],
    ]);
  });

  test('has a pin in use, it names the holder, holds no other pin, and waits', async () => {
    const claim = { consumer: 'onewire@4', lines: [{ pin: 24, mode: 'input' }] };
    const t = await start(
      { ...BUTTONS, ...MATRIX },
      { beforeStart: (bench) => bench.gpio().chip.claim(claim, 0) },
    );
    const { chip } = t.bench.gpio();
    expect((await t.call('GET', '~')).keypads[0].error.message).toMatch(/GPIO 24 .*"onewire@4"/);
    expect(chip.consumerOf(17)).toBeUndefined();
    chip.release(claim, 0);
    await t.clock.advance(2100);
    await t.press('3');
    expect(presses(t)).toEqual(['3']);
  });

  test('is wanted by a new config, the old keypad gives its pins back, even with a key down', async () => {
    const t = await start(MATRIX);
    t.keypad().hold(0);
    await t.clock.advance(100);
    await t.reload(document({ driver: 'gpio', ...MATRIX, map: { 1: 'Two' } }));
    t.keypad().hold(0, false);
    await t.clock.advance(100);
    t.keypad().press(1);
    await t.clock.advance(300);
    expect([heard(t), statuses(t).includes('offline')]).toEqual([tapped(['1', 'Two']), false]);
  });
});

describe('the config', () => {
  test.each([
    [{}, /keypad.buttons: this keypad has no keys/],
    [{ rowPins: [1, 2] }, /keypad.colPins: is missing/],
    [{ ...ENCODER, buttons: { Select: 6 } }, /keypad.encoder.b: GPIO 6 is already in buttons\./],
    [{ buttons: { Up: 6, Down: 6 }, bus: 'virtual' }, /keypad.buttons: GPIO 6 is already in buttons/],
    [{ encoder: { a: 5, b: 6, stepsPerDetent: 3 } }, /stepsPerDetent: .*1, 2 or 4/],
    [{ buttons: { Select: 'GPIO17' } }, /buttons.Select: /],
    [{ ...BUTTONS, bus: '/dev/i2c-1' }, /keypad.bus: gpio needs GPIO pins/],
  ])('refuses %j', (settings, message) => {
    expect(() => resolveConfig(document({ driver: 'gpio', ...settings }))).toThrow(message);
  });

  test('refuses one pin in two keypads, unless they are on different chips', () => {
    const pair = (bus) =>
      document([
        { driver: 'gpio', ...BUTTONS },
        { driver: 'gpio', ...ENCODER, bus },
      ]);
    expect(() => resolveConfig(pair('gpio'))).toThrow(
      /keypad\[1\].buttons: GPIO 17 .* of the gpio keypad of display lcd/,
    );
    expect(resolveConfig(pair('gpiochip2')).displays[0].keypads[1].device.bus).toBe('/dev/gpiochip2');
  });

  test('makes the keypad of a virtual display virtual', () => {
    const { displays } = resolveConfig(document({ driver: 'gpio', ...BUTTONS }, { bus: 'virtual' }));
    expect(displays[0].keypads[0].device.bus).toBe('virtual');
  });
});
