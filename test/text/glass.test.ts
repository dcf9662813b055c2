import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { fontDots } from '../../server/text/font/font.js';
import { onBus, scratchDir, testDaemon } from '../support/daemon.js';

/** A backpack, and a check that its emulated glass has the dots of some rows. */
async function start(size = '16x2', more = {}) {
  const t = await testDaemon({ displays: { lcd: onBus('pcf8574', size, more) } });
  const { geometry, rom } = t.config.displays[0];
  const picture = (rows) => rows.map((cells) => cells.map(String));
  function expectGlass(...rows) {
    const shown = t
      .emulator()
      .lcd.visibleCells(geometry)
      .map((cells) => cells.map((cell) => (Array.isArray(cell) ? cell : fontDots(rom.chars.get(cell)))));
    const wanted = Array.from({ length: geometry.rows }, (_, row) => {
      const chars = Array.from(rows[row] ?? '');
      return Array.from({ length: geometry.cols }, (_, col) => fontDots(chars[col] ?? ' '));
    });
    expect(picture(shown), t.glass().join('|')).toEqual(picture(wanted));
  }
  return { ...t, expectGlass, show: (...widgets) => t.write('PUT', '~/screens/s', { widgets }) };
}

it.each([
  ['two alphabets in one word', { text: 'Включить обогрев' }, ['ВКЛЮЧИТЬ ОБОГРЕВ'], 2],
  ['a word pushed off', { lines: ['Стиральная', 'машина закончила'] }, ['СТИРАЛЬНАЯ', 'МАШИНА ЗАКОНЧИЛА'], 3],
  ['Hebrew in Latin letters, or backwards', { text: 'שלום 123' }, ['        123 םולש'], 0],
  ['a question mark for a letter', { text: 'سلام' }, ['salam'], 1],
  ['a Japanese date in Mandarin', { text: '12月20日' }, ['12月20日'], 0],
  ['only some accents', { text: 'hiển thị' }, ['hien thi'], 2],
  ['the name of an emoji', { lines: ['🔴 Down', '🚪 Door'] }, ['● Down', '🚪 Door'], 0],
])('does not show %s', async (_, body, rows, warnings) => {
  const t = await start();
  expect((await t.write('PUT', '~/text', body)).warnings).toHaveLength(warnings);
  t.expectGlass(...rows);
});

it("orders the Hebrew of a ROM file, and draws it in the image with the font's letters", async () => {
  const rom = join(scratchDir(), 'hebrew.yaml');
  writeFileSync(rom, 'extends: a00\nchars: { 0xB9: ש, 0xAC: ל, 0xA5: ו, 0xAD: ם }');
  const [withRom, withGlyphs] = [await start('16x2', { rom }), await start()];
  for (const t of [withRom, withGlyphs]) await t.write('PUT', '~/text', { text: 'שלום' });
  expect(withRom.glass()[0]).toBe('םולש'.padStart(16));
  expect(await withRom.call('GET', '~/image.svg')).toBe(await withGlyphs.call('GET', '~/image.svg'));
});

it("does not run a user's own Arabic glyphs backwards", async () => {
  const t = await start();
  const dots = [...'سلام'].map((_, index) => Array(8).fill(index + 1));
  for (const [index, char] of [...'سلام'].entries())
    await t.call('PUT', `~/glyphs/g${index}`, { rows: dots[index], char });
  await t.write('PUT', '~/text', { text: 'سلام' });
  expect(t.emulator().lcd.visibleCells({ cols: 16, rows: 2 })[0].slice(12)).toEqual(dots.toReversed());
});

it.each([
  ['ru', 'D MMMM', '20 декабря'],
  ['ru', 'MMMM', 'декабрь'],
  ['ja', 'MMMMD[日] dddd', '12月20日 日曜日'],
])('writes a date as %s does: %s', async (locale, format, row) => {
  const t = await start();
  t.clock.wall = () => Date.UTC(2026, 11, 20);
  await t.show({ type: 'clock', locale, format, timeZone: 'UTC' });
  t.expectGlass(row);
});

it('does not let a widget without a width erase its neighbour', async () => {
  const t = await start();
  const [cpu, load] = [
    { type: 'text', text: 'CPU' },
    { type: 'text', text: '42%', align: 'right' },
  ];
  for (const widgets of [
    [cpu, load],
    [load, cpu],
  ]) {
    await t.write('PUT', '~/screens/main', { widgets });
    t.expectGlass('CPU          42%');
  }
  await t.write('PUT', '~/lines/0', { text: 'Off' });
  t.expectGlass('Off');
});

it('does not refuse a bar that is a little over full', async () => {
  const t = await start();
  await t.show({ type: 'bar', value: 1.003 });
  t.expectGlass('█'.repeat(16));
});

it('does not fuse the digits of a big clock with seconds', async () => {
  const t = await start('20x4');
  t.clock.wall = () => Date.UTC(2026, 11, 20, 20, 38, 58);
  const { warnings } = await t.show({ type: 'clock', big: true, format: 'HH:mm:ss', timeZone: 'UTC' });
  expect([warnings, t.glass()[0]]).toEqual([[], '▒▒ ▒▒ ▒▒ ▒▒ ▒▒ ▒▒   ']);
});

it('does not show small letters in a big widget', async () => {
  const t = await start('20x4');
  await t.show({ type: 'big', text: 'OPEN' });
  t.expectGlass('▄▀▄ █▀▄ █▀▀ █  █', '█ █ █▄▀ █▄  ██ █', '█ █ █   █   █ ██', '▀▄▀ █   █▄▄ █  █');
});

it('turns pages and blinks', async () => {
  const t = await start();
  await t.show(
    { type: 'text', text: 'The washing machine has finished', overflow: 'page', pageMs: 1500 },
    { type: 'text', row: 1, text: 'Empty it', blink: true },
  );
  await t.clock.advance(200);
  t.expectGlass('The washing', 'Empty it');
  await t.clock.advance(1500);
  t.expectGlass('machine has', '');
});
