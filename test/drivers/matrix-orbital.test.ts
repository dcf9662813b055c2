import { describe, expect, test, vi } from 'vitest';
import { resolveConfig } from '../../config/load.js';
import { matrixOrbital } from '../../drivers/boards/matrix-orbital/index.js';
import { eventsOf, forgive, pressesOf, wireOf } from '../conformance/boards.js';
import { boardRig } from '../support/board-rig.js';
import { Bench, onBus, testDaemon } from '../support/daemon.js';
import { spoil, spoilOnce } from '../support/faults.js';
import { rows } from '../support/glass.js';

/** `state` is what the module is like before the daemon starts. */
function start(settings = {}, state = {}, variant = {}) {
  const beforeStart = (bench) => Object.assign(bench.emulators.get('lcd'), state);
  return testDaemon(
    { displays: { lcd: onBus('matrix-orbital', '16x2', settings) } },
    { beforeStart, variants: { lcd: variant } },
  );
}
const FULL = ['0123456789abcdef', 'ghijklmnopqrstuv'];

test('one changed cell is five bytes, with no wait beyond the wire', async () => {
  const rig = await boardRig(matrixOrbital);
  await rig.init();
  const [count, startMs] = [rig.sent.length, rig.clock.now()];
  await rig.paint(1, 3, 'x');
  expect(rig.sent.slice(count)).toEqual([[0xfe, 0x47, 4, 2, 0x78]]);
  expect(rig.clock.now() - startMs).toBeCloseTo((5 * 10_000) / 19_200, 2);
});

test('a module that was left remembering its settings gets no EEPROM write', async () => {
  const t = await start({}, { remembers: true });
  await t.write('PATCH', '~/settings', { contrast: 20, brightness: 50 });
  await t.clock.advance(16_000);
  expect(t.emulator().eepromWrites).toBe(0);
});

test("a type that is also a key's code is never taken for that key, and hides none", async () => {
  const t = await start({}, { type: 0x42, version: 0x45 });
  const lost = vi.spyOn(t.hub.inputs.get('lcd').prompts, 'lost');
  for (let n = 0; n < 200; n++) t.emulator().press(0x42, 41);
  expect(await t.call('POST', '~/device/info')).toEqual({ type: '0x42', model: 'unknown', firmware: '0x45' });
  await t.clock.fastForward(25_000);
  expect([pressesOf(t), lost.mock.calls]).toEqual([Array(200).fill('Up'), []]);
});

test('a reply that comes late, after the query was sent again, is no key', async () => {
  const t = await start({}, { type: 0x42 });
  const late = spoilOnce(wireOf(t.bench, 'matrix-orbital'), ({ read }) => Boolean(read));
  await t.clock.until(late);
  await t.clock.advance(252);
  t.emulator().transmit(Uint8Array.of(0x42));
  await t.clock.advance(2000);
  expect(pressesOf(t)).toEqual([]);
});

test('info names a known type, and store-settings is refused', async () => {
  const t = await start();
  expect(await t.call('POST', '~/device/info')).toMatchObject({ model: 'LK204-7T-1U' });
  const { body } = await t.answer(t.request('POST', '~/device/store-settings', { confirm: true }));
  expect([body.code, t.emulator().eepromWrites]).toEqual(['not-supported', 0]);
});

test('a matrix keypad has the letters A to Y', async () => {
  const t = await start({ keyLayout: 'letters' });
  await t.press('AMY');
  expect(eventsOf(t, 'key').map(({ code }) => code)).toEqual([0x41, 0x41, 0x4d, 0x4d, 0x59, 0x59]);
});

test('a model with no keypad and one output gets no command that it would print', async () => {
  const t = await start({ keyLayout: 'none', outputCount: 1 });
  await t.write('PATCH', '~/settings', { outputs: [true] });
  await t.call('POST', '~/device/info');
  expect([t.glass(), t.emulator().outputs]).toEqual([rows('16x2'), [true]]);
});

test('a tricolour model takes a colour, and a VFD four steps of brightness and no contrast', async () => {
  const [tricolor, vfd] = [await start({ displayType: 'tricolor' }), await start({ displayType: 'vfd' })];
  await tricolor.write('PATCH', '~/settings', { color: '#ff8000' });
  expect(tricolor.emulator().color).toBe('#ff8000');
  const steps = [];
  for (const brightness of [1, 50, 60, 100]) {
    await vfd.write('PATCH', '~/settings', { brightness });
    steps.push(vfd.emulator().brightness);
  }
  expect(steps).toEqual([25, 50, 75, 100]);
  expect((await vfd.request('PATCH', '~/settings', { contrast: 1 })).status).toBe(400);
});

test('without TX it is never asked, and repair still mends a power cut', async () => {
  const t = await start({ txWired: false });
  await t.write('PUT', '~/text', { lines: FULL });
  t.emulator().powerCycle();
  await t.clock.advance(15_000);
  expect([t.glass(), (await t.call('GET', '~')).capabilities.keypad]).toEqual([FULL, false]);
  expect((await t.answer(t.request('POST', '~/device/info'))).body.code).toBe('not-supported');
});

test('a module that answers only later loses its warning, and gets its keys', async () => {
  const variant = { silent: true };
  const t = await start({}, {}, variant);
  await t.write('PUT', '~/text', 'Hi');
  expect((await t.answer(t.request('POST', '~/device/info'))).body.code).toBe('not-supported');
  variant.silent = false;
  await t.clock.advance(2000);
  await t.press(['Up']);
  expect([(await t.call('GET', '~')).warnings, pressesOf(t), t.glass()[0].trim()]).toEqual([
    [],
    ['Up'],
    'Hi',
  ]);
});

describe("Adafruit's backpack", () => {
  const ADAFRUIT = { dialect: 'adafruit' };

  test('repair does not scroll the text off a new one', async () => {
    const t = await start(ADAFRUIT, { scrolls: true });
    await t.write('PUT', '~/text', 'Hello\nthere');
    await t.clock.advance(16_000);
    expect(t.glass()).toEqual(rows('16x2', 'Hello', 'there'));
  });

  test('with the wrong dialect it gets a warning, and repair does not wear its EEPROM', async () => {
    const bench = new Bench();
    await bench.fit(resolveConfig({ displays: { lcd: onBus('matrix-orbital', '16x2', ADAFRUIT) } }).displays);
    const t = await testDaemon(
      { displays: { lcd: onBus('matrix-orbital', '16x2', { baudRate: 9600 }) } },
      { bench },
    );
    await t.write('PUT', '~/text', 'Hi');
    const { eepromWrites } = t.emulator();
    await t.clock.advance(31_000);
    expect([t.glass(), t.emulator().eepromWrites]).toEqual([rows('16x2', 'Hi'), eepromWrites]);
    expect((await t.call('GET', '~')).warnings).toEqual([expect.stringContaining('dialect: adafruit')]);
    forgive(t);
  });

  test('a new one is set up by store-settings, after which its last cell does not scroll', async () => {
    const levels = { contrast: 0, brightness: 9, rgb: [1, 2, 3] };
    const t = await start(ADAFRUIT, { scrolls: true, storedSize: { cols: 20, rows: 4 } });
    Object.assign(t.emulator().levels, levels);
    await t.write('PUT', '~/text', { lines: FULL });
    expect([t.glass(), t.emulator().eepromWrites]).toEqual([rows('16x2', FULL[1]), 0]);
    await t.call('POST', '~/device/store-settings', { confirm: true });
    await t.clock.advance(500);
    expect(t.glass()).toEqual(FULL);
    expect(t.emulator()).toMatchObject({ storedSize: { cols: 16, rows: 2 }, contrast: 49, color: '#ffffff' });
  });

  test('each change of contrast, brightness or colour is one EEPROM write, and nothing else is', async () => {
    const t = await start(ADAFRUIT);
    for (const patch of [{ contrast: 40 }, { contrast: 40 }, { brightness: 50 }, { color: '#0000ff' }])
      await t.write('PATCH', '~/settings', patch);
    for (const backlight of [false, true]) await t.write('PATCH', '~/settings', { backlight });
    await t.write('POST', '~/repaint');
    await t.clock.advance(30_000);
    expect(t.emulator()).toMatchObject({ eepromWrites: 3, contrast: 40, brightness: 50, color: '#0000ff' });
  });

  test('a colour that is set while it is unplugged, or whose write is cut short, still arrives', async () => {
    const t = await start(ADAFRUIT);
    const wire = wireOf(t.bench, 'matrix-orbital');
    const mend = spoil(wire, () => 0);
    await t.clock.advance(3000);
    await t.request('PATCH', '~/settings', { color: '#112233' });
    mend();
    await t.clock.advance(3000);
    expect(t.emulator().color).toBe('#112233');
    spoilOnce(wire, ({ bytes }) => bytes[1] === 0xd0, 3);
    await t.write('PATCH', '~/settings', { color: '#445566' });
    expect(t.emulator().color).toBe('#445566');
    forgive(t);
  });

  test('its banner brings the text back as soon as the splash is over', async () => {
    const t = await start(ADAFRUIT);
    await t.write('PUT', '~/text', 'Hi');
    t.emulator().powerCycle();
    await t.clock.advance(2000);
    expect(t.glass()).toEqual(rows('16x2', 'Hi'));
  });
});

test.each([
  ['40x2', { dialect: 'adafruit' }, /size: .*8 to 20 columns/],
  ['4x20', {}, /columns first/],
  ['16x2', { dialect: 'adafruit', outputCount: 5 }, /outputCount: .*has 4/],
  ['16x2', { dialect: 'adafruit', displayType: 'vfd' }, /displayType: /],
  ['16x2', { baudRate: 300 }, /baudRate: .*9600/],
])('%s with %j is refused', (size, more, message) => {
  expect(() => resolveConfig({ displays: { lcd: onBus('matrix-orbital', size, more) } })).toThrow(message);
});
