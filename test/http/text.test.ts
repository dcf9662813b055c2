import { expect, test } from 'vitest';
import { onBus, testDaemon } from '../support/daemon.js';
import { rows } from '../support/glass.js';

const start = () => testDaemon({ displays: { lcd: onBus('pcf8574', '16x2') } });
const [FORM, JSON_TYPE] = ['application/x-www-form-urlencoded', 'application/json'];
const utf16 = (text) => Buffer.from(text, 'utf16le');

test.each([
  ['curl -d', FORM, 'Hello + 100%', 'Hello + 100%'],
  ['curl -d with JSON', FORM, '{"text":"Hello"}', 'Hello'],
  ['curl -d with a number', FORM, '42', '42'],
  ['curl -d with a list', FORM, '[1] ok', '[1] ok'],
  ['curl -d with braces', FORM, '{not json}', '{not json}'],
  ['curl -d with an equals sign', FORM, 'temp=21', 'temp=21'],
  ['a form', FORM, 'text=a+b%21&align=right', '            a b!'],
  ['a form with a bare ampersand', FORM, 'text=Fish & 5%', 'Fish & 5%'],
  ['a form in Latin-1', FORM, 'text=K%E4se', 'Käse'],
  ['plain text that looks like JSON', 'text/plain', '{"text":"a"}', '{"text":"a"}'],
  ['a JSON string', JSON_TYPE, '"Hello"', 'Hello'],
  ['Python requests with a str', undefined, Buffer.from('Käse', 'latin1'), 'Käse'],
  ['Python requests with json.dumps', undefined, Buffer.from('{"text": "K\\u00e4se"}'), 'Käse'],
  ["Home Assistant's rest_command", 'application/octet-stream', Buffer.from('21.5°C\n'), '21.5°C'],
  ['PowerShell 5 JSON', JSON_TYPE, Buffer.from('{\r\n  "text":  "Käse"\r\n}', 'latin1'), 'Käse'],
  ['a file from PowerShell', JSON_TYPE, utf16('\uFEFF{"text":"Käse"}\r\n'), 'Käse'],
  ['a file from Notepad', FORM, Buffer.from('\uFEFF{"text":"Käse"}'), 'Käse'],
  ['declared UTF-16', 'text/plain; charset=UTF-16LE', utf16('Käse'), 'Käse'],
  ['declared Latin-1', 'Text/Plain;charset="ISO-8859-1"', Buffer.from('Käse', 'latin1'), 'Käse'],
  ['an empty body', FORM, '', ''],
])('%s', async (_, type, body, shown) => {
  const t = await start();
  await t.write('PUT', '~/text', 'old');
  await t.write('POST', '~/text', body, type && { 'content-type': type });
  expect(t.glass()).toEqual(rows('16x2', shown));
});

test.each([
  [FORM, '{"text":"Hi",}', /looks like JSON/],
  ['text/plain;charset=UTF-8', '{"text":"Hi"}', /looks like JSON/],
  [FORM, 'row=1&text=Hi', /must start with text=/],
])('%s: %s is shown as it is, with a warning', async (type, body, warning) => {
  const t = await start();
  const { warnings } = await t.write('POST', '~/text', body, { 'content-type': type });
  expect([t.glass(), warnings]).toEqual([rows('16x2', body), [expect.stringMatching(warning)]]);
});

test('a write answers 202 at once, and 200 with wait when it is on the glass', async () => {
  const t = await start();
  const accepted = await t.request('PUT', '~/text', { lines: ['One', 'Two'] });
  expect(accepted).toMatchObject({
    status: 202,
    body: { revision: 1, status: 'online', visible: true, warnings: [] },
  });
  expect(t.glass()).toEqual(rows('16x2'));
  expect((await t.answer(t.request('POST', '~/write?wait=True&row=1&col=1', 'hree'))).status).toBe(200);
  expect(t.glass()).toEqual(rows('16x2', 'One', 'Three'));
  expect(await t.call('GET', '~')).toMatchObject({
    id: 'lcd',
    cols: 16,
    rows: 2,
    revision: 2,
    lines: t.glass(),
  });
});

test('options go in the query, and what is cut off is named', async () => {
  const t = await start();
  await t.write('PUT', '~/text?align=center', 'Hi');
  const { warnings } = await t.write('PUT', '~/lines/1', '0123456789abcdefXYZ');
  expect(t.glass()).toEqual(['       Hi       ', '0123456789abcdef']);
  expect(warnings).toEqual([expect.stringContaining('XYZ')]);
});

test.each([
  ['PUT ~/text', { text: 'a', algn: 'left' }, 400, /algn.*Did you mean "align"/],
  ['PUT ~/text?colour=red', 'a', 400, /unknown field "colour"/],
  ['PUT ~/text?wait=maybe', 'a', 400, /true or false/],
  ['PUT ~/text', { text: 'a', lines: [] }, 400, /either text or lines/],
  ['PUT ~/text', {}, 400, /either text or lines/],
  ['PUT ~/lines/2', 'a', 400, /Rows count from 0 to 1/],
  ['PUT ~/lines/top', 'a', 400, /row: must be a whole number/],
  ['POST ~/write', { col: 16, text: 'a' }, 400, /Columns count from 0 to 15/],
  ['PATCH ~/settings', { backlight: 0.4 }, 400, /backlight: must be true or false/],
  ['PATCH ~/settings', { contrast: 30 }, 400, /no contrast control/],
  ['PATCH ~/settings', 'off', 400, /not JSON.*"backlight"/],
  ['PUT ~/screens/a:b', { widgets: [] }, 400, /name.*letters, digits, dots/],
  ['PUT ~/text', { text: true }, 400, /text: /],
  ['PUT ~/glyphs/a', { rows: Array(8).fill('..#.') }, 400, /five dots/],
  ['PUT ~/screens/a', { widgets: [{ type: 'icon', name: 'nope' }] }, 400, /widgets\[0\].*nope/],
  ['PUT ~/glyphs/a', { rows: [1, 2, 3] }, 400, /rows/],
  ['PUT ~/glyphs/a', { rows: Array(8).fill(0), char: 'ab' }, 400, /one visible character/],
  ['POST ~/keys', { key: '1' }, 400, /no keypad/],
  ['DELETE ~/glyphs/a', undefined, 404, /no glyph "a"/],
  ['GET /v1/displays/hall', undefined, 404, /Use one of: lcd/],
  ['GET /v2', undefined, 404, /no such route/],
  ['GET /v1/displays/%zz', undefined, 400, /malformed/],
  ['GET ~/text', undefined, 405, /Use PUT, POST, DELETE/],
  ['GET /v1/events', undefined, 426, /WebSocket/],
])('%s with %j is a %i that says why', async (route, payload, status, detail) => {
  const t = await start();
  await t.write('PUT', '~/text', 'kept');
  const { body, headers } = await t.request(...route.split(' '), payload);
  expect(headers['content-type']).toContain('application/problem+json');
  expect(body).toMatchObject({ status, code: expect.any(String), detail: expect.stringMatching(detail) });
  expect((await t.call('GET', '~')).lines).toEqual(rows('16x2', 'kept'));
});

test.each([
  [{ 'content-type': JSON_TYPE }, 'Hello', 400, /not JSON.*text\/plain/],
  [{ 'content-type': 'text/plain; charset=klingon' }, 'Hello', 400, /klingon.*UTF-8/],
  [{ 'content-type': 'multipart/form-data; boundary=x' }, '--x', 415, /-d rather than -F/],
  [{ 'content-encoding': 'gzip' }, 'Hello', 415, /uncompressed/],
])('a body with %j is refused with the cure', async (headers, payload, status, detail) => {
  const { body } = await (await start()).request('PUT', '~/text', payload, headers);
  expect(body).toMatchObject({ status, detail: expect.stringMatching(detail) });
});

test('a glyph can be drawn with strings, read back, used as an icon and removed', async () => {
  const t = await start();
  await t.write('PUT', '~/glyphs/dot', {
    rows: ['#....', '.#...', '..#..', '...#.', '....#', 0, 31, '10101'],
  });
  const dots = [16, 8, 4, 2, 1, 0, 31, 21];
  expect(await t.call('GET', '~/glyphs')).toEqual({ glyphs: [{ name: 'dot', rows: dots }] });
  await t.write('PUT', '~/screens/icon', { widgets: [{ type: 'icon', name: 'dot' }] });
  expect(t.emulator().lcd.glyph(t.emulator().lcd.ddram[0])).toEqual(dots);
  await t.write('DELETE', '~/glyphs/dot');
  expect((await t.call('GET', '~/glyphs')).glyphs).toEqual([]);
});

test("users' text stays text in the image, and is in no log line or metric", async () => {
  const t = await start();
  await t.write('PUT', '~/text', '<script>"x"&\n</svg>');
  await t.request('GET', '/v1/displays/<script>');
  const { body, headers } = await t.request('GET', '~/image.svg');
  expect([headers['content-type'], body.match(/<\/svg>|<script/g)]).toEqual(['image/svg+xml', ['</svg>']]);
  expect(JSON.stringify([t.logs, await t.call('GET', '/metrics')])).not.toContain('script');
});

test('the metrics follow what happened', async () => {
  const t = await testDaemon();
  await t.clock.advance(100);
  for (const text of ['a', 'b', 'c']) await t.request('PUT', '~/text', text);
  await t.write('POST', '~/keys', { key: '5' });
  await t.clock.advance(500);
  const metrics = (await t.call('GET', '/metrics')).split('\n');
  expect(metrics).toEqual(
    expect.arrayContaining([
      'lcdhub_display_up{display="demo"} 1',
      'lcdhub_frames_painted_total{display="demo"} 1',
      'lcdhub_frames_coalesced_total{display="demo"} 2',
      'lcdhub_write_to_glass_seconds_count{display="demo"} 1',
      'lcdhub_keys_total{display="demo"} 1',
      'lcdhub_bus_errors_total{bus="virtual-demo"} 0',
      'lcdhub_http_requests_total{method="PUT",route="/v1/displays/:id/text",status="202"} 3',
    ]),
  );
});
