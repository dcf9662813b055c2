import { toKatakana } from '../kana.js';
import type { Script } from '../scripts.js';
import { romaniseArabic, romaniseHebrew } from './abjads.js';
import { lettersToAscii, toAscii } from './characters.js';
import { romaniseIndic } from './indic.js';
import { romaniseThai } from './thai.js';

/** The letters whose usual spelling does not start with the letter that serves best alone. */
const SHORT: Record<string, string | undefined> = { х: 'h', ц: 'c', ю: 'u', я: 'a', ь: '', ъ: '', χ: 'h' };
/** After a number. They mean the same in Chinese, Japanese and Korean, but are said differently. */
const UNITS: Record<string, string | undefined> = {
  年: 'Y',
  月: 'M',
  日: 'D',
  時: 'h',
  时: 'h',
  分: 'm',
  秒: 's',
};
const WEEKDAY_KANJI = '日月火水木金土';
const WEEKDAYS = ['Sun', 'Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat'];

/** A word in capitals stays so where one letter becomes two. */
function inCaseOf(word: string, latin: string): string {
  return word.length > 1 && word === word.toUpperCase() ? latin.toUpperCase() : latin;
}

function romaniseGreek(word: string): string {
  return word
    .replace(/(?<=[οΟ])[υύ]/g, 'u')
    .replace(/(?<=Ο)Υ/g, 'U')
    .replace(/(?<=[αεΑΕ])[υύΥ]/g, 'v');
}

function romaniseKana(word: string): string {
  return toKatakana(word.normalize('NFKC'))
    .replace(/[^ャュョッー]/g, toAscii)
    .replace(
      /(sh|ch|j)?i([ャュョ])/g,
      (_, start: string | undefined, small: string) => (start ?? 'y') + toAscii(small).slice(-1),
    )
    .replace(/ッ(.?)/g, '$1$1')
    .replace(/(.)ー/g, '$1$1');
}

function romaniseHan(word: string): string {
  const weekday = word.charAt(1) === '曜' ? WEEKDAYS[WEEKDAY_KANJI.indexOf(word.charAt(0))] : undefined;
  return weekday ?? UNITS[word] ?? word;
}

const BY_SCRIPT: Partial<Record<Script, (word: string) => string>> = {
  greek: romaniseGreek,
  hebrew: romaniseHebrew,
  arabic: romaniseArabic,
  indic: romaniseIndic,
  thai: romaniseThai,
  kana: romaniseKana,
  han: romaniseHan,
};

/** A word in ASCII. What its script's own rules leave is spelled letter by letter. */
export function romanise(word: string, script: Script): string {
  const latin = lettersToAscii(BY_SCRIPT[script]?.(word) ?? word);
  return script === 'greek' || script === 'cyrillic' ? inCaseOf(word, latin) : latin;
}

/** A Greek or Cyrillic word with at most one ASCII letter for each of its own. */
export function romaniseShort(word: string): string {
  const letters = Array.from(romaniseGreek(word), (letter) => {
    const small = letter.toLowerCase();
    const latin = SHORT[small] ?? toAscii(small).charAt(0);
    return small === letter ? latin : latin.toUpperCase();
  });
  return inCaseOf(word, lettersToAscii(letters.join('')));
}
