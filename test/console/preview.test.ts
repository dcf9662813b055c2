import { expect, it } from 'vitest';
import { onBus, testDaemon } from '../support/daemon.js';

const start = (more = {}) => testDaemon({ displays: { lcd: onBus('pcf8574', '16x2') }, ...more });
const as = (name) => ({ authorization: `Bearer ${name.padEnd(16, '.')}` });
const token = (name, scopes, displays = undefined) => ({
  name,
  token: name.padEnd(16, '.'),
  scopes,
  displays,
});
const auth = { tokens: [token('reader', ['read']), token('writer', ['write', 'keys', 'admin'], ['lcd'])] };
const BOILER = {
  widgets: [
    { type: 'icon', name: 'fire' },
    { type: 'text', col: 2, template: 'Boiler {{ boiler.temp }}°' },
    { type: 'bar', row: 1, template: '{{ boiler.temp }}', max: 100 },
  ],
};

it('draws what the display shows once the same screen is put', async () => {
  const t = await start();
  await t.write('PUT', '~/values/boiler', { temp: 61 });
  const preview = await t.call('POST', '~/preview', BOILER);
  expect(preview).toMatchObject({ warnings: [], leftOut: false, widgets: BOILER.widgets });
  await t.write('PUT', '~/screens/boiler', BOILER);
  expect(t.glass()[0]).toContain('Boiler 61°');
  expect(preview.lines).toEqual((await t.call('GET', '~')).lines);
  expect(preview.svg).toBe(await t.call('GET', '~/image.svg'));
});

it('leaves the display, its bus, its events and its saved state alone', async () => {
  const t = await start();
  await t.write('PUT', '~/text', 'Mine ♥');
  const state = async () => [
    t.glass(),
    await t.call('GET', '~'),
    await t.call('GET', '~/screens'),
    t.events.length,
    t.hub.displays.get('lcd').snapshot(),
  ];
  const before = await state();
  const bytes = () => [...t.hub.buses.open.values()][0].bus.scheduler.stats.bytes;
  const sent = bytes();
  const { lines } = await t.call('POST', '~/preview', { template: 'Жизнь 🔔{{ system.uptime }}' });
  await t.clock.advance(100);
  expect(lines[0]).toContain('Жизнь 🔔');
  expect([await state(), bytes()]).toEqual([before, sent]);
});

it('draws a marquee at a later time, and says when it next moves', async () => {
  const t = await start();
  const marquee = { text: 'abcdefghijklmnopqrstuvwxyz', overflow: 'scroll' };
  expect(await t.call('POST', '~/preview', marquee)).toMatchObject({ nextChangeMs: 1000 });
  const later = await t.call('POST', '~/preview', { ...marquee, afterMs: 1400 });
  expect([later.lines[0], later.nextChangeMs]).toEqual(['cdefghijklmnopqr', 200]);
});

it('draws a screen whose condition is false, and one for a display that is switched off', async () => {
  const t = await start();
  const { svg } = await t.call('POST', '~/preview', { text: 'Frost' });
  await t.write('PATCH', '~/settings', { power: false, backlight: false });
  expect(await t.call('POST', '~/preview', { text: 'Frost', when: 'cold' })).toMatchObject({
    svg,
    leftOut: true,
  });
});

it('warns of text that is cut off, and of a template that is stopped', async () => {
  const t = await start();
  const warnings = async (body) => (await t.call('POST', '~/preview', body)).warnings.join();
  expect(await warnings({ lines: [`${'.'.repeat(16)}rest`] })).toContain('"rest" was cut off');
  expect(await warnings({ template: '{% for i in (1..9999) %}{{ i }}{% endfor %}' })).toContain('stopped');
});

it.each([
  ['a widget off the display', { widgets: [{ type: 'text', row: 2, text: 'x' }] }, 400],
  ['an unknown icon', { widgets: [{ type: 'icon', name: 'dragon' }] }, 400],
  ['a bad template', { template: '{{ a | nope }}' }, 400],
  ['half a condition', { text: 'x', when: 'a >' }, 400],
  ['65 widgets', { widgets: Array(65).fill({ type: 'clock' }) }, 413],
  ['too much text', { widgets: Array(5).fill({ type: 'text', text: 'x'.repeat(2000) }) }, 413],
])('refuses %s as a PUT does', async (_, body, status) => {
  const t = await start();
  const preview = await t.answer(t.request('POST', '~/preview', body));
  const put = await t.answer(t.request('PUT', '~/screens/one', body));
  expect([preview.status, preview.body]).toEqual([status, put.body]);
});

it('keeps values from a token that may not read them', async () => {
  const t = await start({ auth });
  await t.write('PUT', '~/values/code', '4711', as('writer'));
  const ask = (name) => t.answer(t.request('POST', '~/preview', { template: '{{ code }}' }, as(name)));
  expect((await ask('reader')).body.lines[0]).toContain('4711');
  expect(await ask('writer')).toMatchObject({ status: 403, body: { code: 'forbidden' } });
});

it("lists the display's own glyphs before the built-in icons, which they replace", async () => {
  const t = await start();
  const rows = [1, 2, 3, 4, 5, 6, 7, 8];
  await t.write('PUT', '~/glyphs/bell', { rows });
  const { icons } = await t.call('GET', '~/icons');
  expect(icons.filter(({ name }) => name === 'bell')).toEqual([icons[0]]);
  expect(icons[0]).toEqual({ name: 'bell', rows, own: true });
  expect(icons).toContainEqual({ name: 'block', char: '█', rows: Array(8).fill(31), own: false });
});

it('tells a token what it may do', async () => {
  const t = await start({ auth });
  expect(await t.call('GET', '/v1/token', undefined, as('writer'))).toEqual({
    required: true,
    scopes: ['write', 'keys', 'admin'],
    displays: ['lcd'],
  });
  expect(await (await start()).call('GET', '/v1/token')).toEqual({
    required: false,
    scopes: ['read', 'write', 'keys', 'admin'],
  });
});
