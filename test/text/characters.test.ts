import { describe, expect, it } from 'vitest';
import { roms } from '../../drivers/roms.js';
import { codesOf, textFrame } from './helpers.js';

const { a02, st7032 } = roms;
const BOX = [31, 17, 17, 17, 17, 17, 17, 31];
const row = (text, options) => textFrame(text, { cols: 40, ...options }).lines[0].trimEnd();

describe('the ROM', () => {
  it.each([
    ['21.5°C', 'a00', [0x32, 0x31, 0x2e, 0x35, 0xdf, 0x43]],
    ['äñöüπ÷█¥→←円', 'a00', [0xe1, 0xee, 0xef, 0xf5, 0xf7, 0xfd, 0xff, 0x5c, 0x7e, 0x7f, 0xfc]],
    ['æøå°\\~ÿЯ♥▼', 'a02', [0xe6, 0xf8, 0xe5, 0xb0, 0x5c, 0x7e, 0xff, 0xad, 0x9d, 0x1f]],
    ['é°ñ¿Ω≠ø', 'st7032', [0x82, 0xf2, 0x9b, 0x9f, 0x1e, 0xfd, 0xef]],
    ['ガス', 'a00', [0xb6, 0xde, 0xbd]],
    ['ﾊﾟンー。', 'a00', [0xca, 0xdf, 0xdd, 0xb0, 0xa1]],
    ['ﾊﾟ', 'st7032', [0xca, 0xdf]],
    ['Ａ１', 'a00', [0x41, 0x31]],
    ['a\u0308', 'a00', [0xe1]],
    ['μ\u2126ß', 'a00', [0xe4, 0xf4, 0xe2]],
    [
      '$@[\\]^_{|}~█°ä',
      'ks0073',
      [0xa2, 0xa0, 0xfa, 0xfb, 0xfc, 0x1d, 0xc4, 0xfd, 0xfe, 0xff, 0xce, 0xd6, 0x80, 0x7b],
    ],
    ['Жёлтый щит', 'winstar-cyrillic', [0xa3, 0xb5, 0xbb, 0xbf, 0xc3, 0xb9, 0x20, 0xe6, 0xb8, 0xbf]],
    ['éãñ°Ωß→', 'st7066-0b', [0x82, 0xab, 0x9b, 0xb2, 0xde, 0xe0, 0xc7]],
    ['ЩИТ', 'us2066-b', [0x99, 0x88, 0x92]],
    ['ガé°', 'us2066-c', [0xb6, 0xde, 0x82, 0xf2]],
    ['“a”–’\u00a0ё', 'st7032', [0x22, 0x61, 0x22, 0x2d, 0x27, 0x20, 0x89]],
  ])('has %s on %s', (text, name, codes) => {
    const frame = textFrame(text, { rom: roms[name], slots: 0 });
    expect(codesOf(frame)).toEqual(codes);
    expect(frame.warnings).toEqual([]);
  });

  it('does not show ¥ for a backslash, → for a tilde, or ÿ for a block', () => {
    expect(codesOf(textFrame('\\~'))).toEqual(['\\', '~']);
    expect(codesOf(textFrame('█Ø', { rom: a02 }))).toEqual(['█', 'Ø']);
    expect(codesOf(textFrame('█', { rom: st7032 }))).toEqual(['█']);
  });

  it("uses a vendor's table, with look-alikes for the letters that it shares with Latin", () => {
    const chars = new Map([...roms.a00.chars, [0xa8, 'П'], [0xb8, 'и'], [0xb3, 'в'], [0xbf, 'т']]);
    const frame = textFrame('Привет', { rom: { name: 'vendor', chars } });
    expect(codesOf(frame)).toEqual([0xa8, 0x70, 0xb8, 0xb3, 0x65, 0xbf]);
  });

  it('never gives a reserved code, or the code of a glyph slot', () => {
    expect(codesOf(textFrame('←', { rom: a02 }))).toEqual([0x1b]);
    expect(codesOf(textFrame('←', { rom: a02, reservedCodes: [0x1b] }))).toEqual(['←']);
    expect(codesOf(textFrame('←', { rom: a02, reservedCodes: [0x1b], slots: 0 }))).toEqual([0x3c]);
    const rom = { name: 'low', chars: new Map([[0x0a, 'é']]) };
    expect(codesOf(textFrame('é', { rom }))).toEqual(['é']);
  });
});

describe('a raw code', () => {
  it('is sent as it is, unless it is a glyph slot or a command', () => {
    const frame = textFrame('\uf0df\uf0e7\uf01b\uf007', { reservedCodes: [0x1b] });
    expect(codesOf(frame)).toEqual([0xdf, 0xe7, 0x3f, 0x3f]);
    expect([frame.lines[0].trimEnd(), frame.warnings.length]).toEqual(['°\uf0e7??', 2]);
  });
});

describe('a character that the ROM lacks', () => {
  it('becomes a glyph while there are slots', () => {
    const frame = textFrame('ń ć');
    expect(codesOf(frame)).toEqual(['ń', 0x20, 'ć']);
    expect(frame.warnings).toEqual([]);
    expect(codesOf(textFrame('Привет'))).toEqual(['П', 0x70, 'и', 'в', 0x65, 'т']);
    expect(row('Привет')).toBe('Привет');
  });

  it('is replaced and named when there are none', () => {
    const frame = textFrame('ń ć ń', { slots: 0 });
    expect(frame.lines[0]).toBe('n c n           ');
    expect(frame.warnings).toEqual([
      '"ń" is shown as "n": no glyph slot is free.',
      '"ć" is shown as "c": no glyph slot is free.',
    ]);
  });

  it('does not leave look-alikes in a transliterated word, where р would read as p', () => {
    expect(row('Привет', { slots: 0 })).toBe('Privet');
    expect(row('Привет, сахар', { slots: 0 })).toBe('Privet, sakhar');
  });

  it.each([
    ['北京', 'BeiJing'],
    ['Việt', 'Viet'],
    ['20℃', '20°C'],
    ['ひらがな', 'ﾋﾗｶﾞﾅ'],
    ['\u1112\u1161\u11ab', 'Han'],
    ['🇳🇴', '⚑'],
    ['1️⃣', '1'],
    ['🍕', '*'],
    ['👨‍👩‍👧', '👨'],
    ['\ue000', '?'],
    ['a\ud83d', 'a?'],
  ])('spells %s as %s', (text, shown) => {
    const frame = textFrame(text);
    expect(frame.lines[0].trimEnd()).toBe(shown);
    expect(frame.warnings[0]).toMatch(/is shown as ".+": the display has no such character/);
  });

  it('keeps the meaning of a sign', () => {
    expect(row('a≠b 5€', { slots: 0 })).toBe('a!=b 5EUR');
  });

  it('draws common emoji as icons, with or without a variation selector', () => {
    const frame = textFrame('❤️🔔✅❌🔒🔋🛜☀️');
    expect(codesOf(frame)).toEqual(['❤', '🔔', '✅', '❌', '🔒', '🔋', '🛜', '☀']);
    expect(codesOf(textFrame('❤️', { rom: a02 }))).toEqual([0x9d]);
  });
});

describe("a user's glyph", () => {
  const glyphs = (char) => new Map([['box', { rows: BOX, char }]]);

  it.each([
    ['A', 'A'],
    ['❤️', '❤'],
    ['e\u0301', 'é'],
    ['👍', '👍🏽'],
  ])('for %s is used for %s, ahead of the ROM and the font', (char, text) => {
    expect(textFrame(text, { glyphs: glyphs(char) }).cells[0][0].glyph).toEqual(BOX);
  });

  it('gives way to the ROM when there is no slot', () => {
    const frame = textFrame('A', { glyphs: glyphs('A'), slots: 0 });
    expect(codesOf(frame)).toEqual([0x41]);
    expect(frame.warnings).toEqual(['"A" is shown without your glyph: no glyph slot is free.']);
  });
});

describe('piped text', () => {
  it.each([
    ['a trailing newline', 'one\ntwo\n\n', ['one', 'two']],
    ['CRLF', 'one\r\ntwo\r\n', ['one', 'two']],
    ['a lone CR', 'one\rtwo', ['one', 'two']],
    ['a BOM', '\ufeffone', ['one', '']],
    ['colours', '\x1b[1;31mred\x1b(B\x1b[m!', ['red!', '']],
    ['a terminal link', '\x1b]8;;http://x\x1b\\link\x1b]8;;\x07', ['link', '']],
    ['control bytes', 'a\x00\x07\x08\x1bb\x7f\x9bc', ['abc', '']],
    ['zero-width characters', 'a\u200bb\u200dc\u00add\u202ee', ['abcde', '']],
    ['tabs', 'a\tb\nガス\tc', ['a   b', 'ｶﾞｽ c']],
    ['wide spaces', 'a\u3000b\u2009c', ['a b c', '']],
  ])('copes with %s', (_, text, lines) => {
    const frame = textFrame(text);
    expect(frame.lines.map((line) => line.trimEnd())).toEqual(lines);
    expect(frame.warnings).toEqual([]);
  });
});
