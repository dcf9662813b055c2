import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { resolveConfig } from '../../config/load.js';
import { Bench, onBus, scratchDir, testDaemon } from '../support/daemon.js';
import { appearance, GLYPH, rows } from '../support/glass.js';
import { openSocket } from '../support/socket.js';

const lcd = (more = {}) => ({ displays: { lcd: onBus('pcf8574', '16x2', more) } });
const words = (text) => ({ widgets: [{ type: 'text', text }] });
const SMILE = [0, 10, 10, 0, 17, 14, 0, 0];

async function restart(t, document, downMs = 0) {
  await t.stop();
  await t.clock.advance(downMs);
  return testDaemon(document, { bench: t.bench, stateDir: t.stateDir });
}

describe('a restart', () => {
  test('keeps content, screens, glyphs and settings, and REST, the WebSocket and the panel agree', async () => {
    const before = await testDaemon(lcd({ farewell: { text: 'Bye', backlight: true } }));
    await before.write('PUT', '~/glyphs/smile', { rows: SMILE, char: '☺' });
    await before.write('PUT', '~/text', 'Hi ☺');
    await before.write('PUT', '~/screens/low', { priority: 10, ...words('low') });
    await before.write('PATCH', '~/settings', { backlight: false });
    await before.write('POST', '~/notifications', 'passing');

    const t = await restart(before, lcd());
    expect([t.glass(), t.emulator().backlight]).toEqual([rows('16x2', `Hi ${GLYPH}`), false]);
    expect((await t.call('GET', '~')).settings.backlight).toBe(false);
    expect((await openSocket(t.daemon.url)).hello.displays[0].settings.backlight).toBe(false);
    expect((await t.call('GET', '~/screens')).screens.map(({ name }) => name)).toEqual(['main', 'low']);
  });

  test("counts the downtime against a screen's ttlMs", async () => {
    const before = await testDaemon(lcd());
    await before.write('PUT', '~/screens/brief', { ttlMs: 10_000, priority: 70, ...words('brief') });
    await before.write('PUT', '~/screens/long', { ttlMs: 60_000, ...words('long') });
    const t = await restart(before, lcd(), 30_000);
    expect(t.glass()).toEqual(rows('16x2', 'long'));
    await t.clock.advance(31_000);
    expect(t.glass()).toEqual(rows('16x2'));
  });

  test('follows an edited config, and drops settings that a new board lacks', async () => {
    const before = await testDaemon({ displays: { lcd: onBus('st7032', '20x4') } });
    await before.write('PATCH', '~/settings', {
      contrast: 50,
      cursorAt: { row: 3, col: 19 },
      cursor: 'blink',
    });
    await before.write('PUT', '~/text', { lines: ['a', 'b', 'c', 'd'] });
    await before.stop();
    const t = await testDaemon(lcd({ backlightTimeoutMs: 900 }), { stateDir: before.stateDir });
    expect(t.glass()).toEqual(rows('16x2', 'a', 'b'));
    const settings = { backlight: true, power: true, cursor: 'blink', backlightTimeoutMs: 900 };
    expect((await t.call('GET', '~')).settings).toEqual(settings);
  });

  test('opens a version 1 state file, whole', async () => {
    const stateDir = scratchDir();
    const fixture = new URL('state-v1.json', import.meta.url);
    copyFileSync(fixture, join(stateDir, 'state.json'));
    const bench = new Bench();
    await bench.fit(
      resolveConfig({ displays: { lcd: onBus('bv4208', '16x2', { address: 0x30 }) } }).displays,
    );
    const t = await testDaemon({ displays: { lcd: onBus('bv4208', '16x2') } }, { stateDir, bench });
    expect(t.glass()).toEqual(rows('16x2', `Saved ${GLYPH}`));
    await t.stop();
    expect(JSON.parse(readFileSync(join(stateDir, 'state.json'), 'utf8'))).toEqual(
      JSON.parse(readFileSync(fixture, 'utf8')),
    );
  });
});

describe('stopping', () => {
  test('in mid-scroll leaves the farewell and its backlight', async () => {
    const t = await testDaemon(lcd({ farewell: { text: 'Back soon', backlight: false } }));
    await t.write('PUT', '~/text', { text: 'x y '.repeat(20), overflow: 'scroll' });
    await t.clock.advance(1700);
    await t.stop();
    await t.clock.advance(5000);
    expect([t.glass(), t.emulator().backlight]).toEqual([rows('16x2', 'Back soon'), false]);
  });

  test.each([
    ['blanks the glass by default', {}, ''],
    ['can keep what is showing', { farewell: 'keep' }, 'Last words'],
  ])('%s', async (_, more, left) => {
    const t = await testDaemon(lcd(more));
    await t.request('PUT', '~/text', 'Last words');
    await t.stop();
    expect(t.glass()).toEqual(rows('16x2', left));
  });

  test('on a dead bus ends within its deadline, with the state saved', async () => {
    const t = await testDaemon(lcd());
    await t.write('PUT', '~/text', 'Safe');
    t.bench.bus().write = () => new Promise(() => undefined);
    await t.stop();
    expect(t.hub.buses.stuck).toBe(true);
    expect(readFileSync(join(t.stateDir, 'state.json'), 'utf8')).toContain('Safe');
  });
});

describe('a reload', () => {
  const backpack = (address, more = {}) => onBus('pcf8574', '16x2', { address, ...more });

  test('leaves unchanged displays alone, and adds, changes and removes the others', async () => {
    const [same, changed] = [backpack(0x27), backpack(0x26)];
    const t = await testDaemon({ displays: { same, changed, gone: backpack(0x25, { farewell: 'Gone' }) } });
    for (const id of ['same', 'changed']) await t.write('PUT', `/v1/displays/${id}/text`, id);
    const look = () => [
      appearance(t.emulator('same'), t.config.displays[0].geometry),
      t.emulator('same').lcd.counts.clears,
    ];
    const [before, events] = [look(), t.events.length];

    await t.reload({
      displays: { same, changed: { ...changed, maxFps: 5 }, added: backpack(0x24, { idle: 'New' }) },
    });
    expect(look()).toEqual(before);
    expect(t.events.slice(events).filter(({ display }) => display === 'same')).toEqual([]);
    expect(['changed', 'added', 'gone'].map((id) => t.glass(id)[0].trim())).toEqual([
      'changed',
      'New',
      'Gone',
    ]);
    expect((await t.call('GET', '/v1/displays')).displays.map(({ id }) => id)).toEqual([
      'same',
      'changed',
      'added',
    ]);
  });

  test('of a changed display keeps its notification and its revision rising', async () => {
    const t = await testDaemon(lcd());
    const { revision } = await t.write('POST', '~/notifications', { text: 'Door', ttlMs: 5000 });
    await t.clock.advance(3000);
    await t.reload(lcd({ maxFps: 5 }));
    expect([t.glass(), t.events.at(-1).revision]).toEqual([rows('16x2', 'Door'), revision + 1]);
    await t.clock.advance(2200);
    expect(t.glass()).toEqual(rows('16x2'));
  });

  test.each([
    ['bv4218', 'write-eeprom', { offset: 16, data: Array(200).fill(7), confirm: true }],
    ['bv4618', 'delay', { durationMs: 8000 }],
  ])('lets a %s finish its %s before another driver takes the board', async (driver, name, args) => {
    const document = (maxFps) => ({ displays: { lcd: onBus(driver, '16x2', { maxFps }) } });
    const t = await testDaemon(document(30));
    await t.write('PUT', '~/text', 'Hello');
    const answer = t.request('POST', `~/device/${name}`, args);
    await t.clock.until(() => t.hub.displays.get('lcd').panel.queueDepth > 0, 1000, 6);
    await t.clock.advance(100);
    await t.reload(document(10));
    expect([(await answer).status, t.glass()]).toEqual([200, rows('16x2', 'Hello')]);
  });

  test('during a scan keeps the one scheduler of that bus', async () => {
    const t = await testDaemon(lcd());
    const bus = t.hub.buses.open.get('i2c-1');
    await t.hub.buses.borrowI2c('i2c-1', () => t.reload(lcd({ maxFps: 5 })));
    expect(t.hub.buses.open.get('i2c-1')).toBe(bus);
  });

  test('ends the access of a removed token, on open sockets too', async () => {
    const token = (name) => ({ name, token: name.repeat(16), scopes: ['read'] });
    const headers = (name) => ({ authorization: `Bearer ${name.repeat(16)}` });
    const t = await testDaemon({ ...lcd(), auth: { tokens: [token('a'), token('b')] } });
    const [a, b] = await Promise.all(
      ['a', 'b'].map((name) => openSocket(t.daemon.url, '', { headers: headers(name) })),
    );
    await t.reload({ ...lcd(), auth: { tokens: [token('b')] } });
    expect(await a.closed).toBe(1008);
    expect((await b.ask({ op: 'listDisplays' })).ok).toBe(true);
    expect((await t.request('GET', '~', undefined, headers('a'))).status).toBe(401);
  });

  test('never drops the tokens while the old listening address holds', async () => {
    const t = await testDaemon({
      ...lcd(),
      auth: { tokens: [{ name: 'a', token: 'a'.repeat(16), scopes: ['read'] }] },
    });
    await t.reload({ ...lcd(), server: { host: '127.0.0.2' } });
    expect((await t.request('GET', '~')).status).toBe(401);
  });
});
