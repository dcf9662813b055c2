import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { operationNamed, operations } from '../../server/api/operations/index.js';
import { onBus, scratchDir, testDaemon } from '../support/daemon.js';
import { appearance, rows } from '../support/glass.js';

const lcd = (driver = 'pcf8574', size = '16x2', more = {}) => ({
  displays: { lcd: onBus(driver, size, more) },
});
const words = (text, more = {}) => ({ widgets: [{ type: 'text', text }], ...more });
const warningsOf = (t) => t.logs.filter(({ level }) => level >= 40).map(({ msg }) => msg);

describe('whatever is accepted loads again', () => {
  test('a write over two texts that begin in one cell', async () => {
    const before = await testDaemon(lcd());
    await before.write('PUT', '~/screens/main', {
      widgets: [...words('Temp').widgets, ...words('Hi').widgets],
    });
    await before.write('POST', '~/write', { col: 10, text: 'OK' });
    await before.stop();
    const t = await testDaemon(lcd(), { stateDir: before.stateDir });
    expect([t.glass(), warningsOf(t)]).toEqual([rows('16x2', 'Hi        OK'), []]);
  });

  const some = (fields, requiredKeys = []) => fc.record(fields, { requiredKeys });
  const one = fc.constantFrom;
  const text = fc.string({ unit: one(...'ab  1:Жń°ガ☺€\n\t\0\u0301\ud800', '👍🏽'), maxLength: 25 });
  const style = { align: one('left', 'center', 'right'), overflow: one('wrap', 'clip', 'scroll') };
  const box = some({
    row: one(0, 0, 1, 2),
    col: one(0, 0, 3, 12),
    width: fc.integer({ min: 1, max: 8 }),
    height: one(1, 2),
  });
  const content = fc.oneof(
    {
      weight: 4,
      arbitrary: some({ type: one('text'), text, ...style, bounce: fc.boolean() }, ['type', 'text']),
    },
    fc.record({ type: one('bar'), value: one(0, 0.3, 1), direction: one('right', 'up') }),
    fc.record({ type: one('sparkline'), values: fc.array(one(-1e15, 0, 0.5, 7)) }),
    fc.record({ type: one('text', 'bar'), template: one('{{ a }}', '{{ __proto__ | size }}') }),
    fc.record({ type: one('big'), text: one('', '12', '-1:0°') }),
    some({ type: one('clock'), format: one('YYYY'), locale: one('de'), timeZone: one('UTC') }, [
      'type',
      'format',
    ]),
    fc.record({ type: one('icon'), name: one('bell', 'own') }),
  );
  const widgets = fc.array(
    fc.tuple(box, content).map(([place, kind]) => ({ ...place, ...kind })),
    { minLength: 3, maxLength: 8 },
  );
  const name = one('main', 'main', 'a', '__proto__');
  const glyph = one('own', 'constructor');
  const INPUTS = {
    text: fc.oneof(some({ text, ...style }, ['text']), some({ lines: fc.array(text), ...style }, ['lines'])),
    clear: fc.constant({}),
    line: some({ row: fc.nat(3), text, ...style }, ['row', 'text']),
    write: some({ row: fc.nat(3), col: fc.nat(19), text }, ['text']),
    screen: some(
      {
        name,
        widgets,
        priority: one(0, 50, 100),
        ttlMs: one(3e10),
        ttlWhileVisible: fc.boolean(),
        backlight: fc.boolean(),
      },
      ['name', 'widgets'],
    ),
    deleteScreen: fc.record({ name }),
    rotate: fc.record({ step: one(-1, 1) }),
    notify: fc.record({ text, ttlMs: one(1), priority: one(100) }),
    glyph: some({ name: glyph, rows: one(Array(8).fill(31), Array(8).fill('#.#.#')), char: one('☺', 'a') }, [
      'name',
      'rows',
    ]),
    deleteGlyph: fc.record({ name: glyph }),
    settings: some({
      power: fc.boolean(),
      contrast: fc.nat(63),
      cursor: one('off', 'blink'),
      cursorAt: fc.option(fc.record({ row: fc.nat(3), col: fc.nat(19) })),
    }),
    repaint: fc.constant({}),
    value: fc.record({ name: one('a', '__proto__'), value: fc.jsonValue({ maxDepth: 2 }) }),
    deleteValue: fc.record({ name: one('a') }),
    webhook: fc.record({ payload: text.map((alertname) => ({ alerts: [{ labels: { alertname } }] })) }),
  };

  test('after any run of operations', async () => {
    const writes = operations.filter(({ scopes }) => scopes.join() === 'write');
    expect(Object.keys(INPUTS).sort()).toEqual(writes.map((operation) => operation.name).sort());
    const step = fc.oneof(
      ...writes.map((operation) => ({
        weight: { write: 12, line: 3, screen: 3 }[operation.name] ?? 1,
        arbitrary: INPUTS[operation.name].map((input) => ({ operation, input })),
      })),
    );
    // Each run gets a display of its own, so that one restart serves them all.
    const overlapping = widgets.map((list) => ({
      operation: operationNamed('screen'),
      input: { name: 'main', widgets: list },
    }));
    const run = fc.tuple(overlapping, fc.array(step, { minLength: 1, maxLength: 8 }));
    const runs = fc.sample(run, { seed: 11, numRuns: 80 }).map(([first, rest]) => [first, ...rest]);
    const display = { driver: 'st7032', bus: 'virtual', size: '20x4', repairMs: 0, farewell: 'keep' };
    const document = { displays: Object.fromEntries(runs.map((_, run) => [`d${run}`, display])) };

    const before = await testDaemon(document);
    let accepted = 0;
    for (const [run, steps] of runs.entries()) {
      for (const { operation, input } of steps) {
        const path = operation.path.replace(/\{(\w+)\}/g, (_, field) => input[field] ?? `d${run}`);
        const { status } = await before.request(operation.methods[0], path, input);
        expect(status).toBeLessThan(500);
        if (status < 300) accepted++;
      }
    }
    expect(accepted).toBeGreaterThan(runs.flat().length / 2);
    const contents = async (t) => {
      await t.clock.advance(100);
      const all = [];
      for (const id of Object.keys(document.displays)) {
        const get = async (path) => (await t.request('GET', `/v1/displays/${id}${path}`)).body;
        const screens = (await get('/screens')).screens.map(({ visible, ...screen }) => screen);
        all.push([screens, await get('/glyphs'), (await get('')).settings]);
      }
      return all;
    };
    const expected = await contents(before);
    await before.stop();
    const t = await testDaemon(document, { stateDir: before.stateDir });
    expect(await contents(t)).toEqual(expected);
    expect(warningsOf(t)).toEqual([]);
  });
});

describe('a damaged entry costs only itself', () => {
  const sound = () => ({
    settings: { backlight: false, cursor: 'blink' },
    glyphs: ['a', 'b'].map((name) => ({ name, rows: Array(8).fill(1) })),
    screens: ['main', 'low'].map((name, index) => ({
      ...{ name, priority: 50 - index, durationMs: 5000 },
      widgets: ['Top', 'Bottom'].map((text, row) => ({ type: 'text', row, text })),
    })),
  });
  const WHOLE = {
    glass: rows('16x2', 'Top', 'Bottom'),
    glyphs: ['a', 'b'],
    screens: ['main', 'low'],
    cursor: 'blink',
  };
  const setWidget = (widget) => (entry) => Object.assign(entry.lcd.screens[0].widgets, [widget]);

  test.each([
    [
      'lcd.screens[0].widgets[0]',
      setWidget({ type: 'text', text: '', width: 0 }),
      { glass: rows('16x2', '', 'Bottom') },
    ],
    [
      'lcd.screens[0].widgets[0]',
      setWidget({ type: 'clock', timeZone: 'Mars/Base' }),
      { glass: rows('16x2', '', 'Bottom') },
    ],
    ['lcd.screens[1]', ({ lcd }) => (lcd.screens[1].priority = 'high'), { screens: ['main'] }],
    ['lcd.glyphs[0]', ({ lcd }) => lcd.glyphs[0].rows.pop(), { glyphs: ['b'] }],
    ['lcd.glyphs', ({ lcd }) => delete lcd.glyphs, { glyphs: [] }],
    ['lcd.settings.cursor', ({ lcd }) => (lcd.settings.cursor = 7), { cursor: 'off' }],
    ['lcd.moved', ({ lcd }) => (lcd.moved = { address: 'there' }), {}],
    ['other', (displays) => (displays.other = null), {}],
  ])('at %s', async (place, damage, lost) => {
    const stateDir = scratchDir();
    const displays = { lcd: sound(), other: sound() };
    damage(displays);
    const text = JSON.stringify({ version: 1, displays });
    writeFileSync(join(stateDir, 'state.json'), text);
    const look = async (t) => ({
      glass: t.glass(),
      glyphs: (await t.call('GET', '~/glyphs')).glyphs.map(({ name }) => name),
      screens: (await t.call('GET', '~/screens')).screens.map(({ name }) => name),
      cursor: (await t.call('GET', '~')).settings.cursor,
    });

    const t = await testDaemon(lcd(), { stateDir });
    expect([await look(t), t.emulator().backlight]).toEqual([{ ...WHOLE, ...lost }, false]);
    expect(warningsOf(t)).toEqual([expect.stringContaining(`damaged at displays.${place}.`)]);
    expect(readFileSync(join(stateDir, 'state.json.set-aside-1'), 'utf8')).toBe(text);

    await t.advanceSaving(1000);
    const next = await testDaemon(lcd(), { stateDir: await t.diskNow() });
    expect([await look(next), warningsOf(next)]).toEqual([{ ...WHOLE, ...lost }, []]);
  });
});

describe('a change of config, and back', () => {
  const virtual = (driver, size) => ({ displays: { lcd: { driver, size, bus: 'virtual' } } });

  test.each([
    ['st7032', { contrast: 50, cursorAt: { row: 3, col: 19 } }],
    ['adafruit-plate', { color: '#00ff00', backlight: false, backlightTimeoutMs: 900 }],
  ])("keeps a %s's settings through reloads and restarts", async (driver, settings) => {
    const first = await testDaemon(virtual(driver, '20x4'));
    await first.write('PATCH', '~/settings', settings);
    await first.reload(virtual('channaa', '16x2'));
    await first.write('PATCH', '~/settings', { cursor: 'blink' });
    await first.stop();
    const t = await testDaemon(virtual('channaa', '16x2'), { stateDir: first.stateDir });
    await t.reload(virtual(driver, '20x4'));
    expect((await t.call('GET', '~')).settings).toMatchObject({ ...settings, cursor: 'blink' });
  });

  test('keeps the address to which a board has moved', async () => {
    const t = await testDaemon(lcd('bv4208'));
    await t.call('POST', '~/device/set-address', { address: 0x30, permanent: true, confirm: true });
    await t.reload(virtual('pcf8574', '16x2'));
    await t.reload(lcd('bv4208'));
    expect(await t.call('GET', '~')).toMatchObject({ address: 0x30, status: 'online' });
  });

  test('keeps a rotation on hold, at the screen that was held', async () => {
    const t = await testDaemon(lcd());
    for (const name of ['a', 'b']) await t.write('PUT', `~/screens/${name}`, words(name));
    await t.write('POST', '~/rotation', { step: 1, hold: true });
    await t.reload(lcd('pcf8574', '16x2', { maxFps: 5 }));
    for (const waitMs of [100, 5000]) {
      await t.clock.advance(waitMs);
      expect(t.glass()).toEqual(rows('16x2', 'b'));
    }
  });
});

describe('what is read can be sent back', () => {
  test('a screen', async () => {
    const t = await testDaemon(lcd());
    await t.write('PUT', '~/screens/a', words('Hi', { ttlMs: 9000, backlight: true }));
    const screen = await t.call('GET', '~/screens/a');
    await t.write('PUT', '~/screens/a', screen);
    expect(await t.call('GET', '~/screens/a')).toEqual(screen);
  });

  test('a main screen that single writes have split into 80 widgets', async () => {
    const t = await testDaemon(lcd('pcf8574', '20x4'));
    for (let cell = 0; cell < 80; cell++)
      await t.request('POST', '~/write', { row: cell % 4, col: cell >> 2, text: '°' });
    await t.write('PUT', '~/screens/main', await t.call('GET', '~/screens/main'));
    expect(t.glass()).toEqual(Array(4).fill('°'.repeat(20)));
  });

  test('the settings of a board that has no backlight', async () => {
    const t = await testDaemon(lcd('channaa'));
    const { settings } = await t.call('GET', '~');
    await t.write('PATCH', '~/settings', { ...settings, power: false });
    expect(t.emulator().showing).toBe(false);
  });
});

test('a row write leaves a clock and a bar on the glass', async () => {
  const t = await testDaemon(lcd('pcf8574', '20x4'));
  const widgets = [
    { type: 'clock', row: 1 },
    { type: 'bar', row: 2, value: 0.42 },
  ];
  await t.write('PUT', '~/screens/main', { widgets });
  const below = () => appearance(t.emulator(), t.config.displays[0].geometry).cells.slice(1);
  const before = below();
  await t.write('PUT', '~/lines/0', 'Top');
  await t.write('POST', '~/write', { col: 4, text: 'row' });
  expect([t.glass()[0].trim(), below()]).toEqual(['Top row', before]);
});

test('a slow frame rate does not cost the farewell', async () => {
  const t = await testDaemon(lcd('pcf8574', '16x2', { maxFps: 0.2, farewell: 'Bye' }));
  await t.write('PUT', '~/text', 'Hello');
  await t.stop();
  expect(t.glass()).toEqual(rows('16x2', 'Bye'));
});
