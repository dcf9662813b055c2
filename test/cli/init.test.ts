import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { resolveConfig } from '../../config/load.js';
import { boards } from '../../drivers/registry.js';
import { configText } from '../../server/cli/setup/init/file.js';
import { eventually, withBus } from './rig.js';

const displayOf = (text) => resolveConfig(parse(text)).displays[0];

it('takes a newcomer from one backpack to text on the glass, and sends the board no data itself', async () => {
  const { run, start, dir, fitted, traffic } = await withBus([['pcf8574', { address: 0x3f }]]);
  const file = join(dir, 'lcdhub.yaml');
  const { code, stdout } = await run(['init', file]);
  expect(code).toBe(0);
  expect(stdout).toMatch(/Guessed from the address: driver pcf8574.*\nGuessed: size 16x2/);
  expect(traffic()).toEqual([]);

  const [, next] = /^ {2}lcdhub (serve .*)$/m.exec(stdout);
  start([...next.split(' '), '--port', '0']);
  await eventually(() => fitted[0].glass()[0].trim()).toSatisfy(
    (row) => row !== '' && hostname().includes(row.slice(0, 3)),
  );
});

it('never overwrites a file', async () => {
  const { run, dir } = await withBus([['pcf8574']]);
  const file = join(dir, 'lcdhub.yaml');
  writeFileSync(file, 'mine');
  expect(await run(['init', file])).toMatchObject({ code: 1, stderr: expect.stringContaining('exists') });
  expect(readFileSync(file, 'utf8')).toBe('mine');
});

it.each([
  ['a BV4208, which an expander driver would harm', [['bv4208']], [], 2, /--driver:\n.*pcf8574/],
  [
    'an OLED, of which three kinds share one address',
    [['ssd1306']],
    [],
    2,
    /--driver:(\n.*(ssd1306|sh1106|us2066)\b.*){3}/s,
  ],
  ['two boards', [['pcf8574'], ['bv4618']], [], 2, /0x27, 0x31.*--address/],
  ['an empty bus', [], [], 5, /SDA is pin 3/],
  ['a missing bus', [], ['--bus', '4'], 5, /raspi-config/],
  ['a size that no LCD has', [['pcf8574']], ['--size', '4x20'], 2, /columns first/],
  ['an unknown driver', [['pcf8574']], ['--driver', 'pcf'], 2, /Use one of: pcf8574/],
])('writes nothing for %s', async (_, fitted, args, code, words) => {
  const { run, dir, traffic } = await withBus(fitted);
  const file = join(dir, 'lcdhub.yaml');
  expect(await run(['init', file, ...args])).toMatchObject({ code, stderr: expect.stringMatching(words) });
  expect([existsSync(file), traffic()]).toEqual([false, []]);
});

it('takes the driver and size, and finds that board among others', async () => {
  const { run } = await withBus([['pcf8574'], ['bv4618']]);
  const { stdout, stderr } = await run(['init', '-', '--driver', 'BV4618', '--size', '20x4', '--id', 'hall']);
  expect(displayOf(stdout)).toMatchObject({ id: 'hall', address: 0x31, geometry: { cols: 20, rows: 4 } });
  expect(stderr).toBe('');
});

it.each(['grove-v5', 'waveshare'])('knows an RGB LCD by its %s backlight chip', async (backlightChip) => {
  const { run } = await withBus([['aip31068', { options: { backlightChip } }]]);
  const { board, options } = displayOf((await run(['init', '-'])).stdout);
  expect([board.name, options.backlightChip]).toEqual(['aip31068', backlightChip]);
});

it.each(boards)('writes a $name config that loads, also with its commented settings switched on', (board) => {
  const text = configText({
    id: 'lcd',
    board,
    bus: 'virtual',
    address: board.defaultAddress,
    size: '16x2',
    options: {},
  });
  const { properties } = board.options;
  const opened = text.replace(/^( {4})# ((?!keypad)\w+: (\S+|\{.*\}))$/gm, '$1$2');
  expect(Object.keys(parse(opened).displays.lcd)).toEqual(
    expect.arrayContaining(Object.keys(properties).filter((name) => 'default' in properties[name])),
  );
  expect(displayOf(opened).options).toEqual(displayOf(text).options);
});

it.each([
  [['--driver', 'gpio', '--size', '40x4'], { bus: 'gpio', options: { pins: { rs: 7, e2: 22 } } }],
  [['--bus', 'gpiochip1'], { bus: '/dev/gpiochip1', board: { name: 'gpio' } }],
  [['--driver', 'crystalfontz', '--bus', '/dev/ttyNone', '--size', '20x4'], { options: { model: 635 } }],
  [['--driver', 'crystalfontz', '--bus', '/dev/ttyNone', '--size', '20x2'], { options: { model: 631 } }],
  [['--driver', 'matrix-orbital', '--bus', '/dev/ttyNone'], { geometry: { cols: 20, rows: 4 } }],
  [['--driver', 'sh1106'], { address: 0x3c, geometry: { cols: 21, rows: 8 } }],
])('writes a config for %j', async (args, expected) => {
  const { run } = await withBus([['sh1106']]);
  expect(displayOf((await run(['init', '-', ...args])).stdout)).toMatchObject(expected);
});

it('offers a keypad of each kind, with the address of a second PCF8574', async () => {
  const { run } = await withBus([['pcf8574'], ['pcf8574', { address: 0x21 }]]);
  const { stdout, stderr } = await run(['init', '-', '--address', '0x27']);
  const devices = ['matrix', 'gpio', 'evdev'].map(
    (driver) =>
      displayOf(stdout.replace(`# keypad: { driver: ${driver}`, `keypad: { driver: ${driver}`)).keypads[0]
        .device,
  );
  expect(devices).toMatchObject([{ address: 0x21 }, { bus: 'gpio' }, { model: { name: 'evdev' } }]);
  expect(stderr).toMatch(/0x21 has a matrix keypad/);
});
