import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { resolveConfig } from '../../config/load.js';
import { parseYaml } from '../../config/yaml.js';
import { lcdprocDaemon, widgets } from '../lcdproc/rig.js';
import { nodeOn } from '../mqtt/node.js';
import { embeddedBroker, HALL } from '../mqtt/rig.js';
import { onBus, scratchDir } from '../support/daemon.js';
import { openSocket } from '../support/socket.js';
import { panel } from '../values/rig.js';

const FORM = { 'content-type': 'application/x-www-form-urlencoded' };
const JSON_TYPE = { 'content-type': 'application/json' };
const CUT = Buffer.from('Привет').subarray(0, 9);
const ESCAPED = CUT.toString('hex').replace(/../g, '%$&');
const cutWarning = expect.stringContaining('middle of a letter');
const around = (before, after) => Buffer.concat([Buffer.from(before), CUT, Buffer.from(after)]);

/** Letters that look alike share their dots, so the glass is compared with that of the whole text. */
async function glassOf(text) {
  const { write, rows } = await panel();
  await write('PUT', '~/text', { text });
  return rows();
}

describe('text that is cut in mid-letter', () => {
  test.each([
    ['bare', '', CUT, FORM],
    ['declared', '', CUT, { 'content-type': 'text/plain; charset=utf-8' }],
    ['with a line break after it', '', around('', '\n'), FORM],
    ['in JSON', '', around('{"text":"', '"}'), JSON_TYPE],
    ['in a form', '', `text=${ESCAPED}`, FORM],
    ['in the query', `?text=${ESCAPED}`, undefined, {}],
  ])('is shown with a warning: %s', async (_name, query, body, headers) => {
    const { write, rows } = await panel();
    expect((await write('POST', `~/text${query}`, body, headers)).warnings).toEqual([cutWarning]);
    expect(rows()).toEqual(await glassOf('Прив'));
  });

  test('over the WebSocket', async () => {
    const { daemon, clock, rows } = await panel();
    const { socket } = await openSocket(daemon.url);
    socket.send(around('{"op":"text","display":"lcd","text":"', '"}'), { binary: false });
    expect(JSON.parse((await once(socket, 'message'))[0]).warnings).toEqual([cutWarning]);
    await clock.advance(2000);
    expect(rows()).toEqual(await glassOf('Прив'));
  });

  test('over MQTT', async () => {
    const { send, rows, client } = await nodeOn(await embeddedBroker());
    await send(`${HALL}/text`, CUT);
    expect(client.json(`${HALL}/warning`)).toEqual([{ topic: `${HALL}/text`, warning: cutWarning }]);
    expect(rows()).toEqual(await glassOf('Прив'));
  });
});

test.each([
  ['utf8', CUT.toString('latin1'), 'Прив', 1],
  ['rom', '21\xdfC', '21°C', 0],
  ['CP1251', '\xc4\xe0', 'Да', 0],
  ['koi8-r', '\xe4\xc1', 'Да', 0],
  ['utf8', '21\xb0C', '21°C', 1],
])('an LCDproc listener with encoding %s reads %j as %s', async (encoding, bytes, text, warnings) => {
  const { client, top, logs } = await lcdprocDaemon({ encoding }, onBus('bv4618', '16x2'));
  await client(
    'screen_add s',
    'screen_set s -heartbeat off',
    ...widgets(`string 1 1 {${bytes}}`, `string 1 2 {${bytes}}`),
  );
  expect(top()).toBe((await glassOf(text))[0]);
  expect(logs.filter(({ msg }) => msg.includes('not whole UTF-8'))).toHaveLength(warnings);
});

test.each([
  ['{"align":"center","text":"Hi",}', /looks like JSON/],
  ["{'ttl': 1}", /looks like JSON/],
  ["'{text:Hi}'", /looks like JSON/],
  ['text=+5°C', /%2B/],
  ['text=1+1 is 2', /%2B/],
  ['One\\nTwo', /real line break/],
  [Buffer.from('21°C', 'latin1'), /Windows-1252, which is a guess/],
])('the body %s draws a warning with the cure', async (body, cure) => {
  const { write } = await panel();
  expect((await write('POST', '~/text', body, FORM)).warnings).toContainEqual(expect.stringMatching(cure));
});

test.each(['text=Hello+world', '+5°C', '{ok}', 'a/n'])('the body %s draws none', async (body) => {
  const { write } = await panel();
  expect((await write('POST', '~/text', body, FORM)).warnings).toEqual([]);
});

test.each([
  ['PUT', '~/text', { text: 21.5 }],
  ['PUT', '~/text', { lines: [21.5] }],
  ['PUT', '~/lines/0', { text: 21.5 }],
  ['POST', '~/write', { text: 21.5 }],
  ['POST', '~/notifications', { text: 21.5 }],
  ['PUT', '~/screens/a', { widgets: [{ type: 'text', text: 21.5 }] }],
])('a number is text: %s %s %j', async (method, path, body) => {
  const { write, rows } = await panel();
  await write(method, path, body);
  expect(rows()[0]).toBe('21.5');
});

test('a ROM file in another encoding draws a warning', () => {
  const rom = join(scratchDir(), 'rom.yaml');
  writeFileSync(rom, 'chars: { 0xA0: "\xc1" }', 'latin1');
  const { warnings } = resolveConfig({ displays: { lcd: onBus('pcf8574', '16x2', { rom }) } });
  expect(warnings).toEqual([expect.stringMatching(/rom\.yaml: .*Windows-1252, which is a guess/)]);
});

describe('a glyph', () => {
  const ROWS = [0, 10, 10, 0, 17, 14, 2, 0];
  const bits = ROWS.map((row) => row.toString(2).padStart(5, '0'));
  const hex = ROWS.map((row) => row.toString(16).padStart(2, '0'));
  const forms = [
    bits,
    bits.map((row) => `B${row}`),
    bits.map((row) => `0b000${row}`),
    hex.map((row) => `0x${row}`),
    hex,
    ROWS.map(String),
    ROWS.slice(0, 7),
    hex.join(''),
    hex.join(' ').toUpperCase(),
    bits.map((row) => row.replaceAll('0', '.').replaceAll('1', '#')).join('\n'),
    `byte smile[8] = {\n${bits.map((row) => `  B${row}, // row 1\n`).join('')}};`,
    `const uint8_t smile[] PROGMEM = { /* 5x8 */ ${hex.map((row) => `0x${row}`).join(', ')} };`,
    `smile = bytearray([${ROWS.join(', ')}])`,
    `b'${hex.map((row) => `\\x${row}`).join('')}'`,
  ];

  test.each(forms.map((rows) => [rows]))('is taken as %j, in a request and in the config', async (rows) => {
    const { write, call, emulator } = await panel({ glyphs: { own: { rows, char: '☺' } } });
    await write('PUT', '~/glyphs/json', { rows });
    await write('PUT', '~/glyphs/bare', typeof rows === 'string' ? rows : JSON.stringify(rows), FORM);
    expect((await call('GET', '~/glyphs')).glyphs.map((glyph) => glyph.rows)).toEqual([ROWS, ROWS, ROWS]);
    await write('PUT', '~/text', '☺');
    expect([...emulator().lcd.cgram].map((row) => row & 31).join()).toContain(ROWS.join());
  });

  test.each([bits, bits.map((row) => `0b${row}`), hex.map((row) => `0x${row}`), Array(8).fill('00010')])(
    'may be unquoted in YAML: %s',
    (...rows) => {
      const glyphs = parseYaml(`own: [${rows.join(', ')}]`).value;
      const [display] = resolveConfig({ displays: { lcd: onBus('pcf8574', '16x2', { glyphs }) } }).displays;
      expect(display.glyphs.get('own').rows).toEqual(rows[0] === '00010' ? Array(8).fill(2) : ROWS);
    },
  );

  test('with bad rows is refused in one sentence', async () => {
    const { request } = await panel();
    const { status, body } = await request('PUT', '~/glyphs/a', { rows: Array(8).fill('0xff') });
    expect([status, body.errors]).toEqual([
      400,
      [{ field: 'rows', message: expect.stringMatching(/^row 0, "0xff"/) }],
    ]);
  });
});

test('a Hebrew ROM shows what an LCDproc client sends as its codes, in the order given', async () => {
  const rom = join(scratchDir(), 'rom.yaml');
  writeFileSync(rom, 'extends: a00\nchars: { 0xA0: א, 0xA1: ב }');
  const { client, emulator, config } = await lcdprocDaemon(
    { encoding: 'rom' },
    onBus('bv4618', '16x2', { rom }),
  );
  await client('screen_add s', ...widgets('string 1 1 {\xa1\xa0}'));
  expect(emulator().lcd.visibleCodes(config.displays[0].geometry)[0].slice(0, 2)).toEqual([0xa1, 0xa0]);
});

test.each([
  [['One', '  Two', '', '    Four']],
  [['', 'A row of twenty cell', 'Next', ' Indented']],
  [['Größe', '', '', '  21°C']],
])('padded rows without line breaks stay as they were typed: %j', async (typed) => {
  const { write, rows } = await panel({ size: '20x4', rom: 'a02' });
  await write('POST', '~/text', `${typed.map((row) => row.padEnd(20)).join('')}\n`, FORM);
  expect(rows()).toEqual(typed);
});

test('prose with two spaces at the edge still wraps at words', async () => {
  const { write, rows } = await panel({ size: '20x4' });
  await write('POST', '~/text', 'It has been a day.  Tomorrow is certainly another');
  expect(rows()).toEqual(['It has been a day.', 'Tomorrow is', 'certainly another', '']);
});
