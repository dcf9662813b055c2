import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { resolveConfig } from '../../config/load.js';
import { SystemReader } from '../../server/values/system.js';
import { Template } from '../../server/values/template.js';
import { nodeOn } from '../mqtt/node.js';
import { embeddedBroker, HALL, hall } from '../mqtt/rig.js';
import { onBus } from '../support/daemon.js';
import { openSocket } from '../support/socket.js';
import { panel } from './rig.js';

const showing = (template, more = {}) => panel({ screens: { s: { template } }, ...more });

describe('a template', () => {
  test.each([
    ['{{ v }}', '21.5', '21.5'],
    ['{{ v }}', 'Hello', 'Hello'],
    ['{{ v.a | round: 1 }}°C', '{"a": 3.14}', '3.1°C'],
    ['{{ v.b | round: 1 }}°C', '{"a": 3.14}', '--°C'],
    ['{{ v.b | default: "none" }}', '{}', 'none'],
    ['{{ v | plus: 0.2 }}', '0.1', '0.3'],
    ['{{ v | fixed: 1 | pad_left: 6 }}', '20', '  20.0'],
    ['{{ v | duration }}', '93784', '1d 2h'],
    ['{% for i in v %}{{ i }};{% endfor %}', '[1, 2]', '1;2;'],
    ['{{ v }}', '{{ 1 | plus: 1 }}', '{{ 1 | plus: 1'],
    ['{{ v.constructor }}', '{}', '--'],
  ])('%s with %s shows %s', async (template, value, shown) => {
    const { write, rows } = await showing(template);
    await write('PUT', '~/values/v', value);
    expect(rows()[0]).toBe(shown);
  });

  test('is only ever a field of that name', async () => {
    const { write, rows } = await panel();
    await write('PUT', '~/screens/a', { text: '{{ 1 }}' });
    expect(rows()[0]).toBe('{{ 1 }}');
  });

  test.each(['ok\n{{ a', 'ok\n{{ a | nope }}', 'ok\n{% if a %}', 'ok\n{% include "/etc/hostname" %}'])(
    'is refused with its line: %j',
    async (template) => {
      const { request } = await panel();
      const { status, body } = await request('PUT', '~/screens/a', { template });
      expect([status, body.detail]).toEqual([400, expect.stringMatching(/^template: line 2 /)]);
      const displays = { lcd: onBus('bv4618', '16x2', { screens: { a: { template } } }) };
      expect(() => resolveConfig({ displays })).toThrow(/screens\.a\.template: line 2 /);
    },
  );

  test.each([
    '{% for a in (1..999) %}{% for b in (1..999) %}x{% endfor %}{% endfor %}',
    '{% for a in (1..999999999) %}{% endfor %}',
  ])('is stopped, with an error to look up: %s', async (template) => {
    const { write, call, rows } = await panel();
    const { warnings } = await write('PUT', '~/screens/a', { template });
    expect(warnings[0]).toMatch(/Make its loops and lists shorter/);
    expect((await call('GET', '~/screens/a')).error).toMatch(/Make its loops and lists shorter/);
    expect(rows()[0]).toBe('--');
  });

  test.each(['a >', '> 5', 'a and', 'a = 1', 'a && b', '!a'])('refuses the condition %s', async (when) => {
    const { request } = await panel();
    expect((await request('PUT', '~/screens/a', { text: 'x', when })).body.detail).toMatch(/^when: /);
  });

  test('does not quote a value to a token that may not read', async () => {
    const tokens = [{ name: 'writer', token: 'a-token-that-only-writes', scopes: ['write'] }];
    const { call } = await panel({}, { auth: { tokens } });
    const put = (path, body) => call('PUT', path, body, { authorization: `Bearer ${tokens[0].token}` });
    await put('~/values/v', 'SECRET '.repeat(10));
    expect((await put('~/screens/main', { template: '{{ v }}' })).warnings).toEqual([]);
    expect((await put('~/lines/1', 'x')).warnings).toEqual([]);
  });

  test('fills bars, and a sparkline keeps its history', async () => {
    const widgets = [
      { type: 'bar', width: 4, template: '{{ t }}', min: 20, max: 80 },
      { type: 'sparkline', row: 1, width: 3, template: '{{ t }}', min: 20, max: 50 },
    ];
    const { write, rows } = await panel({ screens: { s: { widgets } } });
    for (const t of ['50', '20', '50']) await write('PUT', '~/values/t', t);
    expect(rows()).toEqual(['██', '█▒█']);
  });

  test('is drawn again only when a value that it uses changes', async () => {
    const { write } = await showing('{{ a }}');
    await write('PUT', '~/values/a', '1');
    const render = vi.spyOn(Template.prototype, 'render');
    await write('PUT', '~/values/a', '1');
    await write('PUT', '~/values/b', '2');
    expect(render).not.toHaveBeenCalled();
    await write('PUT', '~/values/a', '2');
    expect(render).toHaveBeenCalled();
    render.mockRestore();
  });

  test('reads only the part of `system` that it uses', async () => {
    const read = vi.spyOn(SystemReader.prototype, 'read');
    const { write, clock } = await panel();
    await write('PUT', '~/screens/a', { template: '{{ system.load }}' });
    await clock.advance(5000);
    expect(new Set(read.mock.calls.flat())).toEqual(new Set(['load']));
    await write('DELETE', '~/screens/a');
    read.mockClear();
    await clock.advance(5000);
    expect(read).not.toHaveBeenCalled();
    read.mockRestore();
  });

  test('on main outlasts a write to another row', async () => {
    const { write, rows } = await panel();
    await write('PUT', '~/screens/main', { widgets: [{ type: 'text', height: 1, template: 'T {{ t }}' }] });
    await write('PUT', '~/lines/1', 'Hello');
    await write('PUT', '~/values/t', '5');
    expect(rows()).toEqual(['T 5', 'Hello']);
  });

  test('works in idle and farewell', async () => {
    const { write, rows, stop } = await panel({
      idle: { template: 'Idle {{ v }}' },
      farewell: { template: 'Bye {{ v }}' },
    });
    await write('PUT', '~/values/v', '7');
    expect(rows()[0]).toBe('Idle 7');
    await stop();
    expect(rows()[0]).toBe('Bye 7');
  });
});

describe('a screen in the config', () => {
  const screens = { heat: { when: 'boiler.on', text: 'Heating' } };

  test('is left out while its condition is false', async () => {
    const { write, rows } = await panel({ idle: 'Idle', screens });
    const seen = [];
    for (const on of [true, false, 'ON', 'off', 0]) {
      await write('PUT', '~/values/boiler', { on });
      seen.push(rows()[0]);
    }
    expect(seen).toEqual(['Heating', 'Idle', 'Heating', 'Idle', 'Idle']);
  });

  test('belongs to the config, and goes when it is taken out', async () => {
    const { request, reload, call } = await panel({ screens });
    expect((await request('PUT', '~/screens/heat', { text: 'x' })).status).toBe(403);
    expect((await request('DELETE', '~/screens/heat')).status).toBe(403);
    await reload({ displays: { lcd: onBus('bv4618', '16x2') } });
    expect((await call('GET', '~/screens')).screens.map(({ name }) => name)).toEqual(['main']);
  });
});

describe('a pushed value', () => {
  test('goes stale after its ttlMs, and tells its age', async () => {
    const { write, rows, clock, value } = await showing('{{ v }}');
    await write('POST', '~/values/v?ttlMs=5000', '1');
    await clock.advance(5200);
    expect(rows()[0]).toBe('--');
    expect(await value('v')).toMatchObject({ value: 1, stale: true, ageMs: expect.closeTo(5200, -3) });
  });

  test('comes over the WebSocket too', async () => {
    const { daemon, clock, rows } = await showing('{{ v.a }}');
    const { ask } = await openSocket(daemon.url);
    await ask({ op: 'value', display: 'lcd', name: 'v', value: { a: 'ws' } });
    await clock.advance(300);
    expect(rows()[0]).toBe('ws');
  });

  test('comes over MQTT, and so does one from any topic', async () => {
    const more = {
      values: { b: { topic: 'home/boiler' } },
      screens: { s: { template: '{{ a }} {{ b.temp }}' } },
    };
    const { send, rows } = await nodeOn(await embeddedBroker(), { displays: { hall: { ...hall, ...more } } });
    await send(`${HALL}/values/a`, 'hi');
    await send('home/boiler', { temp: 61 });
    expect(rows()[0]).toBe('hi 61');
    await send(`${HALL}/values/a`, '');
    expect(rows()[0]).toBe('-- 61');
  });

  test('has limits, which lose nothing', async () => {
    const { request, call } = await panel();
    const put = async (name, body) => (await request('PUT', `~/values/${name}`, body)).status;
    const large = 'x'.repeat(60_000);
    expect(await Promise.all([...'abcde'].map((name) => put(name, large)))).toEqual([
      202, 202, 202, 202, 429,
    ]);
    expect([
      await put('system', '1'),
      await put('1a', '1'),
      await put('a', '['.repeat(99) + ']'.repeat(99)),
    ]).toEqual([403, 400, 400]);
    for (let index = 4; index < 64; index++) await call('PUT', `~/values/v${index}`, '1');
    expect(await put('more', '1')).toBe(429);
    expect((await call('GET', '~/values/a')).value).toBe(large);
  });

  test('survives a restart with its screen, but is seldom written', async () => {
    const before = await panel();
    const saved = () => readFileSync(join(before.stateDir, 'state.json'), 'utf8');
    await before.write('PUT', '~/screens/a', { template: 'Is {{ v }}', when: 'v > 0' });
    await before.write('PUT', '~/values/v', '1');
    await before.advanceSaving(120_000);
    const first = saved();
    for (let v = 2; v <= 50; v++) {
      await before.write('PUT', '~/values/v', String(v));
      await before.advanceSaving(5000);
    }
    expect(saved()).toBe(first);
    await before.stop();
    const after = await panel({}, {}, { stateDir: before.stateDir });
    await after.clock.advance(300);
    expect(after.rows()[0]).toBe('Is 50');
  });
});
