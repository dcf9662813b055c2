import { toAscii } from './characters.js';

// From Devanagari to Malayalam, each script has a block of 128 code points with the same letter at the same
// place. A consonant is followed by "a" unless a vowel sign or the virama says otherwise.

const BLOCK_SIZE = 0x80;
const FIRST_CONSONANT = 0x15;
const CONSONANTS =
  'k kh g gh n ch chh j jh n t th d dh n t th d dh n n p ph b bh m y r r l l zh v sh sh s h'.split(' ');
const FIRST_VOWEL = 0x05;
const FIRST_VOWEL_SIGN = 0x3d;
const VOWELS = 'a a i i u u ri li e e e ai o o o au'.split(' ');
const VOWEL_SIGNS = 'a a i i u u ri ri e e e ai o o o au'.split(' ');
const [CANDRABINDU, ANUSVARA, NUKTA, VIRAMA, DANDA] = [0x01, 0x02, 0x3c, 0x4d, 0x64];
const WITH_NUKTA: Record<string, string | undefined> = { j: 'z', ph: 'f', k: 'q', d: 'r', dh: 'rh' };
/** The scripts from here on, Oriya and the southern ones, say every "a". */
const FIRST_WITHOUT_SILENT_A = 0x0b00;

interface Syllable {
  consonant: string;
  /** Undefined for the "a" that is not written. */
  vowel?: string;
}

function syllablesOf(word: string): Syllable[] {
  const syllables: Syllable[] = [];
  for (const char of word.normalize('NFC')) {
    const place = char.charCodeAt(0) % BLOCK_SIZE;
    const last = syllables.at(-1);
    const consonant = CONSONANTS[place - FIRST_CONSONANT];
    const sign = place === VIRAMA ? '' : VOWEL_SIGNS[place - FIRST_VOWEL_SIGN];
    if (consonant) syllables.push({ consonant });
    else if (last && sign !== undefined) last.vowel = sign;
    else if (last && place === NUKTA) last.consonant = WITH_NUKTA[last.consonant] ?? last.consonant;
    else if (last && (place === ANUSVARA || place === CANDRABINDU)) {
      last.vowel = (last.vowel ?? 'a') + (char.charCodeAt(0) < FIRST_WITHOUT_SILENT_A ? 'n' : 'm');
    } else
      syllables.push({
        consonant: '',
        vowel: VOWELS[place - FIRST_VOWEL] ?? (place === DANDA ? '.' : toAscii(char)),
      });
  }
  return syllables;
}

/** Hindi does not say the unwritten "a" at the end of a word, or between two syllables that have vowels. */
function silence(syllables: Syllable[]): void {
  const isOpen = (syllable?: Syllable): boolean =>
    syllable !== undefined && /[aeiou]$/.test(syllable.vowel ?? 'a');
  for (let index = syllables.length - 1; index > 0; index--) {
    const [before, syllable, next] = syllables.slice(index - 1, index + 2);
    if (!syllable || syllable.vowel !== undefined) continue;
    const isLast = !next || !/^[a-z]/.test(next.consonant + (next.vowel ?? ''));
    const isSilent = isLast
      ? before?.vowel !== '' || !/^[yrv]/.test(syllable.consonant)
      : isOpen(before) && next.consonant !== '' && next.vowel !== '';
    if (isSilent) syllable.vowel = '';
  }
}

export function romaniseIndic(word: string): string {
  const syllables = syllablesOf(word);
  if (word.charCodeAt(0) < FIRST_WITHOUT_SILENT_A) silence(syllables);
  return syllables
    .map(({ consonant, vowel = 'a' }) => consonant + vowel)
    .join('')
    .replace(/n(?=[pb])/g, 'm');
}
