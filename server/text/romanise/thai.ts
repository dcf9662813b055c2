import { toAscii } from './characters.js';

// The Royal Thai General System, as far as spelling tells it. Some vowels are written before the consonant that
// they follow, and a consonant has another sound at the end of a syllable.

/** The sounds at the start and at the end of a syllable, and the letters that have them. */
const CONSONANTS =
  'k,k,ก kh,k,ขฃคฅฆ ng,ng,ง ch,t,จฉชฌ s,t,ซศษส y,n,ญ d,t,ฎด t,t,ฏต th,t,ฐฑฒถทธ n,n,ณน b,p,บ p,p,ป ' +
  'ph,p,ผพภ f,p,ฝฟ m,m,ม y,i,ย r,n,ร l,n,ลฬ w,o,ว h,,หฮ ,,อ rue,,ฤ lue,,ฦ';
/** What is written before and after the consonant, and its sound. */
const VOWELS =
  'ะ,a ั,a า,a ำ,am รร,a ิ,i ี,i ึ,ue ื,ue ือ,ue ุ,u ู,u อ,o ็,o ็อ,o ัว,ua ว,ua เ,e เะ,e เ็,e เา,ao เาะ,o เอ,oe เอะ,oe เิ,oe ' +
  'เีย,ia เือ,uea แ,ae แะ,ae แ็,ae โ,o โะ,o ใ,ai ไ,ai';

const LEADING = '[\u0e40-\u0e44]';
const CONSONANT = '[\u0e01-\u0e2e]';
const SIGN = '[\u0e30-\u0e39\u0e47]';
const TONE = '[\u0e48-\u0e4b]';
/** After a consonant, this shows that it starts a syllable. */
const OPENS = `(?:${SIGN}|${TONE}|อ(?!${SIGN}|ย)|รร)`;
const ONSET = `ห[งญนมยรลว]|อย(?=[ู่า])|[กขคตปผพบฟ][รล](?!ร)(?=.|(?<=${LEADING}..))|[สศ]ร(?=[็ี้])|[กขค]ว(?=${OPENS})|${CONSONANT}`;
const VOWEL =
  `ี${TONE}?ย(?<=เ.{3,5})|[ื็]${TONE}?อ|ั${TONE}?ว|าะ|อะ|รร|${SIGN}|อ(?!${SIGN})|` +
  `(?<!${LEADING}.{1,3})ว(?=${CONSONANT})`;
/** No final consonant follows these vowels. */
const CLOSED = `(?<![ะำ]|[ใไ]${CONSONANT}{1,2}${TONE}?|เ${CONSONANT}{1,2}${TONE}?า)`;
const SYLLABLE = `(${LEADING}?)(${ONSET})${TONE}?(${VOWEL})?${TONE}?(?:${CLOSED}(?![หอฮ])(${CONSONANT})(?!${OPENS}))?|.`;
/** The consonant under this mark is not said. */
const SILENT = /[\u0e01-\u0e2e][\u0e34\u0e38]?\u0e4c/g;
/** Each step of `Intl.Segmenter` takes time in proportion to the whole string, so it gets short ones. */
const CHUNK = /.{1,100}\p{M}*/gu;

interface Tables {
  starts: Map<string, string>;
  ends: Map<string, string>;
  vowels: Map<string, string>;
  syllable: RegExp;
}

let tables: Tables | undefined;
let segmenter: Intl.Segmenter | undefined;

function readTables(): Tables {
  const fields = (list: string): string[][] => list.split(' ').map((entry) => entry.split(','));
  const sounds = (column: number): Map<string, string> =>
    new Map(
      fields(CONSONANTS).flatMap((entry) =>
        Array.from(entry[2] ?? '', (letter) => [letter, entry[column] ?? '']),
      ),
    );
  const vowels = new Map(fields(VOWELS).map(([written = '', sound = '']) => [written, sound]));
  return { starts: sounds(0), ends: sounds(1), vowels, syllable: new RegExp(SYLLABLE, 'g') };
}

export function romaniseThai(word: string): string {
  const { starts, ends, vowels, syllable } = (tables ??= readTables());
  const spell = (all: string, leading = '', onset?: string, sign = '', last = ''): string => {
    if (onset === undefined) return toAscii(all);
    // Before another consonant, these two only set the tone. After s, the r is not said.
    const start = Array.from(onset.replace(/^[หอ](?=.)|(?<=[สศ])ร/, ''), (letter) => starts.get(letter)).join(
      '',
    );
    const written = leading + sign.replace(/[\u0e48-\u0e4b]/, '');
    const unwritten = last ? 'o' : start.endsWith('ue') ? '' : 'a';
    const vowel = written ? (vowels.get(written) ?? toAscii(written)) : unwritten;
    return start + vowel + (ends.get(last) ?? '');
  };
  return word.replace(SILENT, '').replace(syllable, spell);
}

/** Thai has no spaces between its words, so they are found by ICU's dictionary. */
export function thaiWords(text: string): string[] {
  const words = (segmenter ??= new Intl.Segmenter('th', { granularity: 'word' }));
  return (text.match(CHUNK) ?? []).flatMap((chunk) =>
    Array.from(words.segment(chunk), ({ segment }) => segment),
  );
}
