import { expect, it } from 'vitest';
import { roms } from '../../drivers/roms.js';
import { cellDots } from '../../server/text/cell-dots.js';
import { fontDots, SHEETS } from '../../server/text/font/font.js';
import { icons } from '../../server/text/icons.js';
import { artOf, surfaceOf } from './helpers.js';

const letters = (first, last) =>
  Array.from({ length: last - first + 1 }, (_, index) => String.fromCodePoint(first + index)).filter((char) =>
    /\p{L}/u.test(char),
  );
// ŉ is deprecated and ſ is historical.
const latin = [...letters(0x41, 0x7a), ...letters(0xc0, 0x17e), ...'ȘșȚț'].filter((char) => char !== 'ŉ');
const greek = letters(0x386, 0x3ce);
const cyrillic = [...letters(0x400, 0x45f), ...'Ґґ'];

it('has well-formed sheets that draw no character twice', () => {
  const lines = SHEETS.flatMap((sheet) => sheet.trim().split('\n'));
  expect(lines.filter((line) => !/^\S( [.#]{5}){1,8}$/u.test(line))).toEqual([]);
  expect(new Set(lines.map((line) => line.split(' ')[0])).size).toBe(lines.length);
});

it.each([
  ...Object.values(roms).map((rom) => [rom.name, [...rom.chars.values()]]),
  ['the icons', [...icons.values()].map((icon) => icon.char)],
])('covers %s', (_, chars) => {
  expect(chars.filter((char) => !fontDots(char))).toEqual([]);
});

it.each([
  ['Latin', latin.filter((char) => char !== 'Đ')],
  ['Greek', greek],
  ['Cyrillic', cyrillic],
  ['Hebrew', letters(0x5d0, 0x5ea)],
  ['dates', [...'年月日火水木金土曜時分秒星期周一二三四五六년월일화수목금토요']],
  ['katakana', letters(0xff66, 0xff9f)],
])('gives each letter of %s a picture of its own', (_, chars) => {
  const pictures = chars.map((char) => fontDots(char)?.join());
  expect(chars.filter((_, index) => !pictures[index] || pictures.indexOf(pictures[index]) < index)).toEqual(
    [],
  );
});

it.each([
  ['ń', '...#. ..#.. #.##. ##..# #...# #...# #...# .....'],
  ['ę', '..... ..... .###. #...# ##### #.... .###. ...##'],
  ['ï', '.#.#. ..... .##.. ..#.. ..#.. ..#.. .###. .....'],
  ['Ě', '.#.#. ..#.. ##### #.... #.... ####. #.... #####'],
])('puts %s together from a letter and an accent', (char, art) => {
  expect(artOf(fontDots(char)).join(' ')).toBe(art);
});

it("draws what the ROM has at a cell's code, and a box if the font lacks it", () => {
  expect(cellDots({ char: '\\', code: 0x5c }, surfaceOf().charset.rom)).toEqual(fontDots('¥'));
  const { charset } = surfaceOf({ rom: { name: 'own', chars: new Map([[0x80, '北']]) } });
  expect(cellDots({ char: '北', code: 0x80 }, charset.rom)).toEqual([31, 17, 17, 17, 17, 17, 31, 0]);
});
