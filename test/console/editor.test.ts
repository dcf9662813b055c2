import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { loadConfig } from '../../config/load.js';
import { designOf } from '../../server/console/browser/editor/design.js';
import { boxOf, moved, resized } from '../../server/console/browser/editor/geometry.js';
import { KINDS, newWidget } from '../../server/console/browser/editor/kinds.js';
import { yamlOf } from '../../server/console/browser/editor/yaml.js';
import { readingsOf, tagFor } from '../../server/console/browser/value-paths.js';
import { widgetProblem } from '../../server/screens/widgets/problems.js';
import { Charset } from '../../server/text/charset.js';
import { onBus, scratchDir, testDaemon } from '../support/daemon.js';

const SIZE = { cols: 16, rows: 2 };
const start = () => testDaemon({ displays: { lcd: onBus('pcf8574', '16x2') } });

/** The display that a config file gives when this is pasted at its end. */
function pasted(yaml, dir = scratchDir()) {
  const file = join(dir, 'lcdhub.yaml');
  writeFileSync(file, `displays:\n  lcd:\n    driver: pcf8574\n    bus: virtual\n    size: 16x2\n${yaml}`);
  return loadConfig({ file, env: {} }).displays[0];
}

it('gives YAML that a config file reads back as the same screen', () => {
  const design = {
    name: 'boiler',
    priority: 60,
    durationMs: 2500,
    ttlMs: 9000,
    backlight: false,
    when: 'boiler.temp > 60 and mode == "on"',
    widgets: [
      { type: 'text', template: '{{ boiler.temp | round: 1 }}°\n// hot', overflow: 'scroll', blink: true },
      { type: 'sparkline', row: 1, width: 4, values: [-1.5, 2e-7, 3] },
      { type: 'bar', row: 1, col: 4, width: 1, value: 0.5, direction: 'up', min: undefined },
      { type: 'clock', row: 1, col: 6, format: 'HH:mm [#]', timeZone: 'Europe/Oslo', locale: 'no' },
    ],
  };
  expect(pasted(yamlOf('lcd', design, [])).screens).toEqual([design]);
});

it('keeps any text whole in YAML', () => {
  const dir = scratchDir();
  const traps = [
    ' ',
    '\n',
    '\u00a0',
    '#',
    ': ',
    '"',
    "'",
    '\\',
    '*',
    '```',
    '// ',
    'null',
    'true',
    '007',
    '}',
    '\u2028',
    '\x7f',
  ];
  const text = fc.oneof(fc.string({ unit: 'grapheme' }), fc.string({ unit: fc.constantFrom(...traps) }));
  const property = fc.property(text, (text) => {
    const widgets = [{ type: 'text', text }];
    expect(pasted(yamlOf('lcd', { name: 'a', widgets }, []), dir).screens[0].widgets).toEqual(widgets);
  });
  fc.assert(property, { seed: 1602, numRuns: 60 });
});

it.each([
  ['main', 'my-screen'],
  ['two words', 'my-screen'],
  ['null', 'null'],
  ['007', '007'],
])('names the screen %j in YAML so that the config takes it', (name, inConfig) => {
  expect(pasted(yamlOf('lcd', { name, widgets: [] }, [])).screens[0].name).toBe(inConfig);
});

it('brings along the glyphs that a screen uses, without which the config would be refused', () => {
  const rows = [1, 2, 3, 4, 10, 11, 16, 31];
  const glyphs = [
    { name: 'pump', rows },
    { name: 'hook', rows, char: '§' },
    { name: 'spare', rows, char: '¤' },
  ];
  const design = {
    name: 'a',
    widgets: [
      { type: 'icon', name: 'pump' },
      { type: 'text', col: 1, text: '§1' },
    ],
  };
  expect(Object.fromEntries(pasted(yamlOf('lcd', design, glyphs)).glyphs)).toEqual({
    pump: { rows },
    hook: { rows, char: '§' },
  });
  expect(() => pasted(yamlOf('lcd', design, []))).toThrow('there is no icon "pump"');
});

it("opens a screen without pinning the daemon's defaults", async () => {
  const t = await start();
  const given = { when: 'on', widgets: [{ type: 'text', template: '{{ on }}' }] };
  await t.write('PUT', '~/screens/one', given);
  expect(designOf(await t.call('GET', '~/screens/one'))).toEqual({ name: 'one', ...given });
});

it('never adds, moves or sizes a widget so that the daemon would refuse it', () => {
  const { rom } = pasted('');
  const charset = new Charset({ rom, slots: 8, glyphs: new Map() });
  const step = fc.record({ x: fc.integer({ min: -45, max: 45 }), y: fc.integer({ min: -9, max: 9 }) });
  const cell = fc.option(fc.tuple(fc.nat(), fc.nat()), { nil: undefined });
  const sizes = fc.constantFrom({ cols: 8, rows: 2 }, SIZE, { cols: 40, rows: 4 }, { cols: 21, rows: 8 });
  const edits = fc.array(fc.tuple(fc.constantFrom(...Object.keys(KINDS)), cell, step, step), {
    maxLength: 8,
  });
  const property = fc.property(sizes, edits, (size, edits) => {
    const all = [];
    for (const [type, at, move, grow] of edits) {
      const marked = at && { row: at[0] % size.rows, col: at[1] % size.cols, width: 1, height: 1 };
      const added = newWidget(type, all, size, marked);
      const shifted = moved(added, move, size);
      const sized = resized(shifted, boxOf(shifted, all, size), grow, size);
      for (const widget of [added, shifted, sized])
        expect(widgetProblem(widget, { ...size, charset })).toBeUndefined();
      all.push(sized);
    }
  });
  fc.assert(property, { seed: 2004, numRuns: 200 });
});

it('puts a new widget where there is room', () => {
  const all = [];
  for (const type of ['icon', 'clock', 'text', 'bar']) all.push(newWidget(type, all, SIZE));
  expect(all.map(({ row, col, width }) => [row, col, width])).toEqual([
    [0, 0, undefined],
    [0, 1, 5],
    [0, 6, 10],
    [1, 0, 16],
  ]);
});

it('offers each field of a value as a tag that prints it', async () => {
  const t = await start();
  const value = {
    temp: 21.46,
    'wind speed': 3,
    days: [{ sky: 'Sun' }],
    'a-b': 'x',
    1: 'one',
    series: [1, 2],
  };
  await t.write('PUT', '~/values/now', value);
  const shown = [];
  for (const reading of readingsOf('now', value))
    shown.push((await t.call('POST', '~/preview', { template: tagFor(reading) })).lines[0].trim());
  expect(shown).toEqual(['one', '21.5', '3', 'x', '1, 2', 'Sun']);
});
