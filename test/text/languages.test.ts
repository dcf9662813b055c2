import { describe, expect, it } from 'vitest';
import { roms } from '../../drivers/roms.js';
import { mainFromText } from '../../server/screens/main-screen.js';
import { bitmapCount, frameOf, surfaceOf, textFrame } from './helpers.js';
import { PHRASES } from './phrases.js';

const SCRIPTS = ['Latin', 'Greek', 'Cyrillic', 'Hebrew', 'Arabic', 'Devanagari', 'Thai', 'Han', 'Hangul'].map(
  (script) => new RegExp(`\\p{Script=${script}}`, 'u'),
);
const wordsIn = (text) => text.match(/[\p{L}\p{M}]+/gu) ?? [];
const accentsIn = (text) => text.normalize('NFD').match(/[a-z]\p{M}|[łđø]/giu)?.length ?? 0;
/** Its letters and digits in any order, so that the direction and the breaks do not count. */
const lettersOf = (text) =>
  text
    .normalize('NFKC')
    .match(/[\p{L}\p{N}]/gu)
    .sort()
    .join('');

describe.each([
  ['16x2', 'a00'],
  ['20x4', 'a00'],
  ['16x2', 'a02'],
  ['16x2', 'ks0073'],
  ['20x4', 'winstar-cyrillic'],
])('on %s with %s', (size, rom) => {
  const [cols, rows] = size.split('x').map(Number);
  const surface = surfaceOf({ cols, rows, rom: roms[rom] });

  it.each(Object.entries(PHRASES))('%s reads right', (_, phrases) => {
    expect(phrases).toHaveLength(12);
    // A larger display gets two phrases at once, so that they compete for the slots.
    const texts =
      rows === 2 ? phrases : phrases.map((phrase, index) => `${phrase}\n${phrases.at(index - 1)}`);
    for (const text of texts) {
      const frame = frameOf(mainFromText({ text }, surface), surface);
      const shown = frame.lines.join(' ');
      const faults = {
        mixed: wordsIn(shown).filter((word) => SCRIPTS.filter((script) => script.test(word)).length > 1),
        unknown: shown.split('?').length > text.split('?').length,
        cut: frame.warnings.filter((warning) => warning.includes('cut off')),
        moves: frame.nextChangeMs !== undefined,
        someAccents: ![0, accentsIn(text)].includes(accentsIn(shown)),
        silent: frame.warnings.length === 0 && lettersOf(shown.replace(/\s/g, '')) !== lettersOf(text),
        overSlots: bitmapCount(frame) > 8,
      };
      const found = Object.entries(faults).filter(([, fault]) => fault === true || fault.length > 0);
      expect(found, `${text} as ${shown}`).toEqual([]);
    }
  });
});

const row = (text, options = {}) => textFrame(text, { cols: 40, ...options }).lines[0].trimEnd();

describe('when slots run out', () => {
  it('drops Greek accents, then uses capitals, then spells whole words', () => {
    expect([8, 4, 2, 1, 0].map((slots) => row('Καλή νύχτα', { slots }))).toEqual([
      'Καλή νύχτα',
      'ΚΑΛΗ ΝΥΧΤΑ',
      'ΚΑΛΗ ΝΥΧΤΑ',
      'ΚΑΛΗ ΝΥΧΤΑ',
      'Kali nychta',
    ]);
    expect(row('Καλά νέα', { slots: 1 })).toBe('Καλα νεα');
    expect(row('Жду тебя дома', { slots: 3 })).toBe('Zhdu ТЕБЯ ДОМА');
  });

  it('gives a bar the slots that capitals have freed', () => {
    const widgets = [
      { type: 'text', text: 'Включить обогрев' },
      { type: 'bar', row: 1, value: 0.53 },
    ];
    expect(frameOf(widgets).lines).toEqual(['ВКЛЮЧИТЬ ОБОГРЕВ', '████████▍       ']);
  });

  it('leaves the case of a unit alone', () => {
    expect(row('Щуп 5 kΩ 3 μA', { slots: 0, rom: roms.a02 })).toBe('ЩУП 5 kΩ 3 μA');
  });

  it('spells words shorter instead of pushing one off', () => {
    const frame = textFrame('Чашка чаю', { cols: 9, rows: 1, slots: 0 });
    expect([frame.lines, frame.nextChangeMs]).toEqual([['Caska cau'], undefined]);
  });

  it('moves a text that fitted as it was written, and says so', () => {
    const at = (overflow, nowMs) =>
      frameOf([{ type: 'text', text: '欢迎光临', overflow }], surfaceOf({ cols: 8, rows: 1 }), { nowMs });
    expect([at('wrap', 0), at('wrap', 2000), at('clip', 3100)].map(({ lines }) => lines[0])).toEqual([
      'HuanYing',
      'GuangLin',
      'GuangLin',
    ]);
    expect(at('clip', 0).warnings[0]).toMatch(/scrolls: it is too long once/);
  });

  it('does not spell a date in Mandarin', () => {
    expect(row('12月20日 日曜日', { slots: 0 })).toBe('12M20D Sun');
  });

  it('gives the rows of one message all their accents or none', () => {
    const surface = surfaceOf();
    const { lines } = frameOf(mainFromText({ lines: ['Xin chào', 'Cửa mở'] }, surface), surface);
    expect(lines.map((line) => line.trim())).toEqual(['Xin chao', 'Cua mo']);
  });
});

it.each([
  ['مرحبا، الباب مفتوح', 'marhaba, albab maftuh'],
  ['پنجره باز است', 'panjareh baz ast'],
  ['दरवाज़ा खुला है।', 'darvaza khula hai.'],
  ['வணக்கம்', 'vanakkam'],
  ['ประตูเปิดอยู่', 'pratu poet yu'],
  ['สวัสดี', 'sawatdi'],
  ['שָׁלוֹם', 'shalom'],
  ['ЩУКА Щука', 'SHCHUKA Shchuka'],
  ['ευχαριστούμε', 'evcharistoume'],
  ['ちょっと コーヒー', 'chotto koohii'],
  ['生日快乐', 'ShengRiKuaiLe'],
])('spells %s as %s', (text, latin) => {
  expect(row(text, { slots: 0, rom: roms.font })).toBe(latin);
});

it('shows no letter as a question mark or as nothing', () => {
  const surface = surfaceOf({ slots: 0 });
  const failed = [];
  for (let code = 0xa0; code < 0xd7a4; code += code < 0x3400 ? 1 : 37) {
    const letter = String.fromCodePoint(code);
    if (!/\p{L}/u.test(letter) || /\p{Default_Ignorable_Code_Point}/u.test(letter)) continue;
    if (/^ *$|\?/.test(frameOf([{ type: 'text', text: letter }], surface).lines[0])) failed.push(letter);
  }
  expect(failed).toEqual([]);
});

it.each([8, 0])('gives every emoji one cell, with %i slots', (slots) => {
  const { charset } = surfaceOf({ slots });
  const all = Array.from({ length: 0x1fb00 - 0x2190 }, (_, index) => String.fromCodePoint(0x2190 + index));
  const emoji = [...all.filter((char) => /\p{Emoji}/u.test(char)), '👩🏽‍🚒', '🇳🇴', '🏳‍🌈'];
  const shown = (char) => {
    const piece = charset.piece(char);
    return (slots === 0 && piece.kind === 'glyph' ? charset.withoutSlot(piece) : piece).cells;
  };
  expect(emoji.filter((char) => shown(char).length !== 1)).toEqual([]);
});

describe('right to left', () => {
  const small = surfaceOf({ cols: 8 });
  const lines = (fields, nowMs = 0) => frameOf([{ type: 'text', ...fields }], small, { nowMs }).lines;

  it.each([
    ['חם 21.5°C', '21.5°C םח'],
    ['קר -5', '-5 רק'],
    ['חם (מאד)!', '!(דאמ) םח'],
    ['TV: חם 12', 'TV: 12 םח'],
  ])('orders %s', (text, shown) => {
    expect(row(text)).toBe(shown);
  });

  it('wraps and clips at the end of the text, which is on the left', () => {
    expect(lines({ text: 'אבג אבד אבה' })).toEqual(['דבא גבא ', 'הבא     ']);
    expect(lines({ text: 'אבג אבד אבה', overflow: 'clip' })[0]).toBe(' דבא גבא');
  });

  it('scrolls from the first letter, to the right', () => {
    const at = (nowMs) => lines({ text: 'אבג אבד אבה', overflow: 'scroll' }, nowMs)[0];
    expect([0, 1000, 1600].map(at)).toEqual([' דבא גבא', 'א דבא גב', 'הבא דבא ']);
  });

  it('leaves out vowel points, with a warning', () => {
    const { lines, warnings } = textFrame('שָׁלוֹם');
    expect([lines[0].trim(), warnings.length]).toEqual(['םולש', 1]);
  });
});
