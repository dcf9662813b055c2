import { describe, expect, test } from 'vitest';
import { resolveConfig } from '../../config/load.js';
import { onBus, testDaemon } from '../support/daemon.js';
import { appearance, cursorOf, wantedCells } from '../support/glass.js';
import { oledDaemon } from './rig.js';

const F = ['#####.', '#.....', '#.....', '####..', '#.....', '#.....', '#.....', '......'];
const twice = (art) => art.flatMap((row) => Array(2).fill(row.replace(/./g, '$&$&')));
const turned = (art) => art.map((row) => [...row].reverse().join('')).reverse();
const litCount = (art) => art.join('').replaceAll('.', '').length;

describe.each(['ssd1306', 'sh1106'])('%s', (driver) => {
  test.each([
    ['21x8', {}, [1, 0], F],
    ['20x4', {}, [4, 16], F],
    ['10x4', {}, [4, 0], twice(F)],
    ['21x8', { flip: true }, [121, 56], turned(F)],
  ])('a %s %j has its first letter at %j, and no other pixel lit', async (size, settings, corner, art) => {
    const t = await oledDaemon(driver, size, settings);
    await t.write('PUT', '~/text', 'F');
    expect(t.art(...corner, art[0].length, art.length)).toEqual(art);
    expect(litCount(t.art())).toBe(litCount(art));
  });

  test.each([
    ['21x8', 14],
    ['10x4', 40],
  ])('one changed cell of a %s costs %d bytes, with the addresses', async (size, bytes) => {
    const t = await oledDaemon(driver, size, { repairMs: 0 });
    await t.write('PUT', '~/text', '12:00:00');
    t.sent.length = 0;
    await t.write('PUT', '~/text', '12:00:01');
    expect(t.sent.flat().length + t.sent.length).toBe(bytes);
  });
});

test('168 different letters show at once, with no warning', async () => {
  const t = await oledDaemon();
  const text = String.fromCharCode(
    ...[
      [0x410, 64],
      [0xff66, 56],
      [0x3b1, 25],
      [0xe0, 23],
    ].flatMap(([first, count]) => Array.from({ length: count }, (_, n) => first + n)),
  );
  const lines = text.match(/.{21}/g);
  expect((await t.write('PUT', '~/text', { lines })).warnings).toEqual([]);
  expect(await t.call('GET', '~')).toMatchObject({ lines, capabilities: { oled: true, glyphSlots: 168 } });
  expect(appearance(t.emulator(), t.geometry).cells).toEqual(wantedCells(t.display));
});

test('a bar has no gaps between its cells, and letters keep theirs', async () => {
  const t = await oledDaemon();
  const widgets = [
    { type: 'bar', width: 4, value: 0.6 },
    { type: 'text', row: 1, text: 'FF' },
  ];
  await t.write('PUT', '~/screens/main', { widgets });
  expect(t.art(1, 7, 16, 2)).toEqual(['##############..', '#####.#####.....']);
});

test('an underline is drawn over its letter, and leaves nothing behind', async () => {
  const t = await oledDaemon();
  await t.write('PUT', '~/text', 'F');
  await t.write('PATCH', '~/settings', { cursor: 'underline', cursorAt: { row: 0, col: 0 } });
  expect(t.art(1, 0, 6, 8)).toEqual(F.with(7, '#####.'));
  await t.write('PATCH', '~/settings', { cursorAt: { row: 7, col: 20 } });
  expect(cursorOf(t.emulator(), t.display)).toBe('underline at 7,20');
});

test('backlightTimeoutMs switches the pixels off, and repair leaves them so', async () => {
  const t = await oledDaemon('sh1106', '21x8', { backlightTimeoutMs: 1000, repairMs: 2000 });
  await t.write('PUT', '~/text', 'Hi');
  await t.clock.advance(1100);
  const endMs = t.clock.now() + 4000;
  await t.clock.until(() => t.emulator().showing || t.clock.now() > endMs);
  expect([t.emulator().showing, t.display.panel.counts.garbled]).toEqual([false, 0]);
  expect(await t.call('GET', '~/image.svg')).not.toContain('<use');
  await t.write('PATCH', '~/settings', { backlight: true });
  expect([t.emulator().showing, t.glass()[0].trim()]).toEqual([true, 'Hi']);
});

test.each(['ssd1306', 'sh1106'])('a virtual %s shows its text', async (driver) => {
  const t = await testDaemon({ displays: { lcd: { driver, bus: 'virtual', size: '21x8', rom: 'font' } } });
  await t.write('PUT', '~/lines/7', 'Last');
  expect(t.glass()[7].trim()).toBe('Last');
});

test.each([
  ['ssd1306', '128x64', {}, /size.*counts characters.*21x8/],
  ['ssd1306', '21x8', { pixels: '128x32' }, /size.*21x4/],
  ['ssd1306', '0x2', {}, /size/],
  ['sh1106', '21x4', { pixels: '128x32' }, /pixels/],
  ['ssd1306', '21x8', { rom: 'a00' }, /rom.*has no ROM/],
  ['ssd1306', '21x8', { glyphSlots: 4 }, /glyphSlots.*needs no slots/],
])('a %s of %s with %j is refused', (driver, size, more, message) => {
  expect(() => resolveConfig({ displays: { lcd: onBus(driver, size, more) } })).toThrow(message);
});
