import { toAscii } from './characters.js';

// Arabic, Persian and Hebrew leave out their short vowels. Where consonants could not be said together, an "a"
// is put between them. That is often the wrong vowel, but the word can be read aloud and recognised.

/** From pairs such as "بb ثth". */
function table(pairs: string): Map<string, string> {
  return new Map(pairs.split(' ').map((pair) => [pair.charAt(0), pair.slice(1)]));
}

const ARABIC = table(
  "اa آa أa إi ٱa ىa ةa ء' ؤ' ئ' ع' ثth جj حh خkh ذdh شsh صs ضd طt ظz غgh قq چch ژzh ۀeh ےe ـ " +
    '\u064ea \u064fu \u0650i \u064ban \u064cun \u064din \u0670a',
);
const HEBREW = table(
  'אa עa בv גg דd הh זz חch טt כkh ךkh לl מm םm נn ןn סs פf ףf צts ץts קk רr שsh תt ' +
    '\u05b1e \u05b2a \u05b3o \u05b4i \u05b5e \u05b6e \u05b7a \u05b8a \u05b9o \u05bbu',
);
/** These three are hard at the start of a word. */
const HEBREW_FIRST = table('בb כk פp');

const isVowel = (sound = ''): boolean => /^[aeiou]/.test(sound);
const isConsonant = (sound = ''): boolean => /^[a-z']/.test(sound) && !isVowel(sound);

function withVowels(sounds: readonly string[], endsInOneConsonant: boolean): string {
  let word = '';
  let isAfterVowel = false;
  for (const [index, sound] of sounds.entries()) {
    // A vowel may be written twice, as a mark and as a letter.
    if (isVowel(sound) && isAfterVowel && word.endsWith(sound)) continue;
    const isBeforeLast = endsInOneConsonant && index === sounds.length - 2;
    const needsVowel: boolean =
      isConsonant(sound) && isConsonant(sounds[index + 1]) && (!isAfterVowel || isBeforeLast);
    word += needsVowel ? `${sound}a` : sound;
    isAfterVowel = needsVowel || isVowel(sound);
  }
  return word;
}

/** `sound` is told the sound before, since w and y are consonants at the start and beside a vowel. */
function soundsOf(
  letters: string,
  sound: (letter: string, before: string | undefined, next: string) => string,
): string[] {
  const sounds: string[] = [];
  for (let index = 0; index < letters.length; index++) {
    const one = sound(
      letters.charAt(index),
      index === 0 ? undefined : (sounds.at(-1) ?? ''),
      letters.charAt(index + 1),
    );
    if (one !== '') sounds.push(one);
  }
  return sounds;
}

export function romaniseArabic(word: string): string {
  const letters = word.normalize('NFKC').replace(/[\u0651\u0652]|ا(?=\u064b)|(?<=\u064b)ا/g, '');
  const isPersian = /[پچژگکی]/.test(letters);
  const article = /^ال.{2}/.test(letters) ? 'al' : '';
  // At the start, an alif before these only carries their vowel.
  const stem = letters.slice(article.length).replace(/^ا[يی]/, 'إ');
  const sounds = soundsOf(stem, (letter, before, next) => {
    const glides = before === undefined || /[اآى]|\u064e/.test(next);
    if (letter === 'و') return glides || (isVowel(before) && before !== 'u') ? (isPersian ? 'v' : 'w') : 'u';
    if (/[يی]/.test(letter))
      return glides || (isVowel(before) && before !== 'i') ? 'y' : next === 'ة' ? 'iy' : 'i';
    if (letter === 'ه' && next === '' && isConsonant(before)) return 'eh';
    return ARABIC.get(letter) ?? toAscii(letter).replace('`', "'");
  });
  return article + withVowels(sounds, false);
}

export function romaniseHebrew(word: string): string {
  const letters = word.normalize('NFKD').replace(/[\u0591-\u05b0\u05bc\u05bd\u05bf-\u05c7]/g, '');
  // Doubled, these two are consonants.
  const sounds = soundsOf(letters.replaceAll('וו', 'v').replaceAll('יי', 'y'), (letter, before, next) => {
    if (letter === 'ו') return before === undefined ? 'v' : 'o';
    if (letter === 'י') return before === undefined || /[וה]/.test(next) ? 'y' : 'i';
    if (letter === 'ה' && next === '' && before !== undefined) return 'a';
    // Before a vowel, these two only carry it.
    if (/[אע]/.test(letter) && /[וי]|[\u05b1-\u05bb]/.test(next)) return '';
    return (
      (before === undefined ? HEBREW_FIRST.get(letter) : undefined) ?? HEBREW.get(letter) ?? toAscii(letter)
    );
  });
  return withVowels(sounds, true);
}
