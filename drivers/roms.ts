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

/** Later entries replace earlier ones. */
function rom(name: string, ...parts: Entry[][]): Rom {
  return { name, chars: new Map(parts.flat()) };
}

/** JIS X 0201: ASCII with a yen sign for the backslash, and half-width katakana. */
const japanese = [
  ...range(0x20, 0x7d),
  ...from(0x5c, '¥'),
  ...from(0x7e, '→←'),
  ...range(0xa1, 0xdf, 0xff61),
];

export const roms: Record<'a00' | 'a02' | 'st7032', Rom> = {
  a00: rom(
    'a00',
    japanese,
    // The katakana ring, which mostly serves as the degree sign.
    from(0xdf, '°'),
    from(0xe0, 'αäβεµσρ √  ˣ¢£ñö'),
    from(0xf0, '  θ∞ΩüΣπ  千万円÷ █'),
    [[0xf8, 'x̄']],
  ),
  a02: rom(
    'a02',
    from(0x10, '▶◀“”⏫⏬●↲↑↓→←≤≥▲▼'),
    range(0x20, 0x7e),
    from(0x7f, '⌂'),
    from(0x80, 'БДЖЗИЙЛПУЦЧШЩЪЫЭ'),
    from(0x90, 'α♪ΓπΣσ♬τ🔔ΘΩδ∞♥ε∩'),
    from(0xa0, '‖¡¢£¤¥¦§ƒ©ª«ЮЯ®´'),
    from(0xb0, '°±²³ µ¶·ω¹º»¼½¾¿'),
    range(0xc0, 0xff),
    from(0xd8, 'Φ'),
  ),
  // The ST7032-0D, as in the AQM0802 and AQM1602.
  st7032: rom(
    'st7032',
    from(0x10, '™†§¶ΓΔΘΛΞΠΣΥΦΨΩα'),
    japanese,
    from(0x80, 'ÇüéâäàåçêëèïîìÄÅ'),
    from(0x90, 'ÉæÆôöòûùÿÖÜñÑªº¿'),
    from(0xe0, 'áíóú¢£¥₧ƒ¡ÃãÕõØø'),
    from(0xf0, '˙¨°ˋ´½¼×÷≤≥«»≠√¯'),
  ),
};

export type RomName = keyof typeof roms;
