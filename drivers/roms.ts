/** A controller's built-in characters. Codes that are blank or of no use in text are left out. */
export interface Rom {
  name: string;
  /** From a character code to the character that it shows. */
  chars: ReadonlyMap<number, string>;
}

type Entry = [code: number, char: string];

/** Characters at consecutive codes. A space skips a code. */
function from(first: number, chars: string): Entry[] {
  return Array.from(chars, (char, index): Entry => [first + index, char]).filter(([, char]) => char !== ' ');
}

/** Consecutive codes that follow Unicode's order. */
function range(first: number, last: number, firstCodePoint = first): Entry[] {
  return Array.from({ length: last - first + 1 }, (_, index) => [
    first + index,
    String.fromCodePoint(firstCodePoint + index),
  ]);
}

/** Later entries replace earlier ones. A table is built when it is first read. */
function rom(name: string, parts: () => Entry[][]): Rom {
  let chars: Map<number, string> | undefined;
  return {
    name,
    get chars(): Map<number, string> {
      return (chars ??= new Map(parts().flat()));
    },
  };
}

const ascii = (): Entry[] => range(0x20, 0x7e);

/** JIS X 0201: ASCII with a yen sign for the backslash, and half-width katakana. */
const japanese = (): Entry[] => [
  ...range(0x20, 0x7d),
  ...from(0x5c, '¥'),
  ...from(0x7e, '→←'),
  ...range(0xa1, 0xdf, 0xff61),
];

/** It is not ASCII: letters take the codes of the brackets and of some other signs. It has no backtick. */
const ks0073 = (): Entry[][] => [
  from(0x1d, '^'),
  ascii(),
  from(0x24, '¤'),
  from(0x40, '¡'),
  from(0x5b, 'ÄÖÑÜ§¿'),
  from(0x7b, 'äöñüà'),
  // A raised zero, which serves as the degree sign.
  from(0x80, '°'),
  from(0xa0, '@ $'),
  from(0xc4, '_'),
  from(0xce, '~'),
  from(0xd6, '█'),
  from(0xde, '↑→↓←'),
  from(0xfa, '[\\]{|}'),
];

// A table that no datasheet was at hand for leaves out the codes on which its sources are silent or disagree.
// Their characters are then drawn as glyphs, which is right on any panel.
export const roms = {
  a00: rom('a00', () => [
    japanese(),
    // The katakana ring, which mostly serves as the degree sign.
    from(0xdf, '°'),
    from(0xe0, 'αäβεµσρ √  ˣ¢£ñö'),
    from(0xf0, '  θ∞ΩüΣπ  千万円÷ █'),
    [[0xf8, 'x̄']],
  ]),
  a02: rom('a02', () => [
    from(0x10, '▶◀“”⏫⏬●↲↑↓→←≤≥▲▼'),
    ascii(),
    from(0x7f, '⌂'),
    from(0x80, 'БДЖЗИЙЛПУЦЧШЩЪЫЭ'),
    from(0x90, 'α♪ΓπΣσ♬τ🔔ΘΩδ∞♥ε∩'),
    from(0xa0, '‖¡¢£¤¥¦§ƒ©ª«ЮЯ®´'),
    from(0xb0, '°±²³ µ¶·ω¹º»¼½¾¿'),
    range(0xc0, 0xff),
    from(0xd8, 'Φ'),
  ]),
  // The ST7032-0D, as in the AQM0802 and AQM1602.
  st7032: rom('st7032', () => [
    from(0x10, '™†§¶ΓΔΘΛΞΠΣΥΦΨΩα'),
    japanese(),
    from(0x80, 'ÇüéâäàåçêëèïîìÄÅ'),
    from(0x90, 'ÉæÆôöòûùÿÖÜñÑªº¿'),
    from(0xe0, 'áíóú¢£¥₧ƒ¡ÃãÕõØø'),
    from(0xf0, '˙¨°ˋ´½¼×÷≤≥«»≠√¯'),
  ]),
  // Western European. It is also sold as SPLC780-03 and AIP31066W2.
  'st7066-0b': rom('st7066-0b', () => [
    from(0x10, '±'),
    from(0x1e, '²³'),
    ascii(),
    from(0x80, 'Çüéâäàåçêëè îìÄÅ'),
    from(0x90, 'ÉæÆôöòûùÿÖÜñÑªº¿'),
    from(0xa0, 'áíóú¢£¥  ¡ÃãÕõØø'),
    from(0xb1, '¨° ´  ×÷≤≥   √'),
    from(0xc2, '∞ ↲↑↓→←'),
    from(0xda, 'Σ   Ωα'),
    from(0xe0, 'βγδε ηθ   µ  πρσ'),
    from(0xf3, 'ψω'),
  ]),
  // As in Winstar's WH1602 and WH2004 whose part number ends in CT. It has only the letters that Latin lacks.
  'winstar-cyrillic': rom('winstar-cyrillic', () => [
    range(0x20, 0x5b),
    range(0x5d, 0x7a),
    from(0xa0, 'БГЁЖЗИЙЛПУФЧШЪЫЭ'),
    from(0xb0, 'ЮЯбвгёжзийклмнпт'),
    from(0xc0, 'чшъыьэюя'),
    from(0xe0, 'ДЦЩдфцщ'),
  ]),
  ks0073: rom('ks0073', ks0073),
  'us2066-a': rom('us2066-a', ks0073),
  'us2066-b': rom('us2066-b', () => [ascii(), range(0x80, 0x9f, 0x410)]),
  // Much like the ST7032's. Its sources disagree on whether 0x5C is a yen sign, and 0xFF is not a block.
  'us2066-c': rom('us2066-c', () => [
    japanese().filter(([code]) => code !== 0x5c),
    from(0x80, 'Çüé äà çêëèïîìÄ'),
    from(0x90, 'ÉæÆôöòûùÿÖÜñÑ  ¿'),
    from(0xe0, 'áíóú¢£¥ ƒ ÃãÕõØø'),
    from(0xf2, '°'),
  ]),
  // For a board that has no ROM, and is sent the dots of every cell.
  font: rom('font', () => [ascii()]),
};

export type RomName = keyof typeof roms;
