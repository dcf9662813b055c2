import { describe, expect, test } from 'vitest';
import { resolveConfig } from '../../config/load.js';
import { koffiMissing } from '../../drivers/bus/device-file/libc.js';
import { eventOf, recordBytes } from '../../drivers/bus/evdev/uapi.js';
import { rows } from '../support/glass.js';
import { ask, document, heard, presses, startWith, statuses, tapped } from './support.js';

const NUMPAD = { driver: 'evdev', device: '/dev/input/by-id/numpad-event-kbd' };
const KNOB = { driver: 'evdev', device: '/dev/input/by-path/platform-rotary@5-event' };
const event = (type, code, value) => ({ type, code, value });

/** Each keypad is a device with only these keys and axes. */
const having = (...devices) => ({
  beforeStart: (bench) =>
    devices.forEach((controls, n) => {
      bench.emulators.get(`lcd.keypad${n}`).controls = { keys: [], relative: [], absolute: [], ...controls };
    }),
});

async function type(t, codes) {
  for (const code of codes) t.keypad().press(code);
  await t.clock.advance(codes.length * 200);
}

test.each([
  [
    'a numpad',
    [82, 79, 80, 81, 75, 76, 77, 71, 72, 73, 96, 83, 78, 74, 55, 98, 14],
    '0 1 2 3 4 5 6 7 8 9 Select . + - * / Back',
  ],
  [
    'a keyboard',
    [2, 11, 16, 25, 30, 38, 44, 50, 57, 52, 12, 28, 1, 59, 68],
    '1 0 q p a l z m Space . - Select Back F1 F10',
  ],
  [
    'a remote',
    [103, 108, 105, 106, 352, 158, 0x200, 0x209, 0x20b, 115, 0x2bc],
    'Up Down Left Right Select Back 0 9 # VolumeUp 0x2BC',
  ],
])('the keys of %s have names', async (_, codes, names) => {
  const t = await startWith(NUMPAD);
  await type(t, codes);
  expect(heard(t)).toEqual(tapped(names.split(' ')));
});

test("a held key repeats at the config's pace, not the kernel's", async () => {
  const t = await startWith({ ...NUMPAD, map: { 0x2bc: 'Bell' } });
  t.keypad().press(0x2bc, 750);
  await t.clock.advance(1000);
  expect(heard(t)).toEqual(['Bell press', 'Bell repeat', 'Bell repeat', 'Bell repeat', 'Bell release']);
});

test('a virtual keyboard answers a text prompt over the API', async () => {
  const t = await startWith({ driver: 'evdev', bus: 'virtual' });
  const state = await ask(t, { type: 'text' });
  for (const key of ['a', 'Space', '2', 'x', 'Back', '.', 'Select']) await t.write('POST', '~/keys', { key });
  expect(await state()).toMatchObject({ value: 'a 2.' });
});

test('a PIN stays private, and one with dropped events starts over', async () => {
  const t = await startWith(NUMPAD);
  const state = await ask(t, { type: 'pin', title: 'Code' });
  await type(t, [75, 71]);
  expect(t.glass()).toEqual(rows('16x2', 'Code', '**_'));
  t.keypad().emit([event(0, 3, 0), event(1, 79, 1), event(0, 0, 0)]);
  await t.clock.advance(3000);
  await type(t, [73, 72, 96]);
  expect([await state(), heard(t)]).toMatchObject([{ value: '98' }, []]);
});

test('a key whose release was dropped does not repeat, and the broken batch gives no key', async () => {
  const t = await startWith(NUMPAD);
  t.keypad().emit([event(1, 79, 1), event(0, 0, 0), event(0, 3, 0), event(1, 80, 1), event(0, 0, 0)]);
  await t.clock.advance(2000);
  expect(heard(t)).toEqual(tapped('1'));
});

test('it lets go of its keys when it is pulled, and works when it is plugged in again', async () => {
  const t = await startWith(NUMPAD);
  expect((await t.call('GET', '~')).keypads).toMatchObject([{ status: 'online' }]);
  t.events.length = 0;
  t.keypad().press(79, 1500);
  await t.clock.advance(100);
  t.bench.unplug('lcd.keypad0');
  await t.clock.advance(2000);
  expect((await t.call('GET', '~')).keypads).toMatchObject([
    { status: 'offline', error: { code: 'bus-missing' } },
  ]);
  t.bench.plug('lcd.keypad0');
  await t.clock.advance(2100);
  await type(t, [80]);
  expect([heard(t), statuses(t)]).toEqual([tapped('12'), ['offline', 'online']]);
});

test('a replug in the middle of a PIN spoils the entry', async () => {
  const t = await startWith(NUMPAD);
  const state = await ask(t, { type: 'pin' });
  await type(t, [75, 71]);
  t.bench.unplug('lcd.keypad0');
  t.bench.plug('lcd.keypad0');
  await t.clock.advance(700);
  await type(t, [79, 96]);
  expect((await state()).value).not.toBe('471');
});

describe('the rotary-encoder overlay', () => {
  test.each([[{ relative: [0] }], [{ absolute: [{ code: 0, value: 22, min: 0, max: 24 }] }]])(
    'gives Up and Down with %j',
    async (controls) => {
      const t = await startWith(KNOB, having(controls));
      for (const direction of [1, 1, 1, -1, -1]) t.keypad().turn(direction);
      expect(heard(t)).toEqual(tapped(['Up', 'Up', 'Up', 'Down', 'Down']));
    },
  );

  test("is not mistaken for a keyboard's touchpad, whose wheel does count", async () => {
    const t = await startWith(NUMPAD, having({ relative: [0, 1, 8] }));
    t.keypad().emit([event(2, 0, 9), event(2, 1, 4), event(2, 8, -2), event(0, 0, 0)]);
    expect(presses(t)).toEqual(['Down', 'Down']);
  });

  test('and a gpio-key are enough for a PIN', async () => {
    const t = await startWith([KNOB, NUMPAD], having({ relative: [0] }, { keys: [28] }));
    expect((await t.call('GET', '~')).keypads.map(({ keys }) => keys)).toEqual([['Up', 'Down'], ['Select']]);
    const state = await ask(t, { type: 'pin' });
    for (const isDigit of [true, true, false]) {
      if (isDigit) t.keypad(0).turn(1);
      t.keypad(1).press(28);
      await t.clock.advance(200);
    }
    expect(await state()).toMatchObject({ outcome: 'answered', value: expect.stringMatching(/^\d\d$/) });
  });
});

test.each([
  ['arm', '0102030405060708' + '02000700fdffffff'],
  ['arm64', '0102030405060708'.repeat(2) + '02000700fdffffff'],
])('a record is read in a process for %s', (arch, bytes) => {
  const record = Buffer.from(bytes, 'hex');
  expect([recordBytes(arch), eventOf(record)]).toEqual([record.length, event(2, 7, -3)]);
});

test('a missing koffi has one cure on ARMv6, and another elsewhere', () => {
  const cause = new Error('Cannot find the native Koffi module');
  expect(koffiMissing(cause, true)).toMatchObject({
    message: expect.stringContaining('ARMv6'),
    cure: expect.stringContaining('I2C'),
  });
  expect(koffiMissing(cause, false).cure).toContain('--include=optional');
});

test.each([
  [{ driver: 'evdev' }, /keypad.device: is missing/],
  [{ driver: 'evdev', device: 'numpad' }, /keypad.device: evdev needs an input device/],
  [[NUMPAD, NUMPAD], /keypad\[1\].device: .* has this input device/],
])('the config refuses %j', (keypad, message) => {
  expect(() => resolveConfig(document(keypad))).toThrow(message);
});
