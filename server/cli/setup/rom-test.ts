import { roms, type Rom } from '../../../drivers/roms.js';
import { Charset, type UserGlyph } from '../../text/charset.js';

/** Codes that every built-in ROM fills, each with a picture that is easy to tell from the others'. */
const TELLING_CODES = [0xe0, 0xe4, 0xf4, 0xf6, 0xf7, 0xff];
const BUILT_IN = Object.values(roms);

export interface RomTest {
  codes: number[];
  /** The characters that make the daemon send those codes, given the ROM in its config. */
  text: string;
  /** How they look on each ROM. */
  looks: { rom: string; shows: string }[];
}

/**
 * The daemon takes only text, so this reads its table backwards. A ROM file may lack the usual codes, and a
 * user's glyph may stand in for their characters; then other codes serve.
 */
export function romTest(configured: Rom, glyphs: ReadonlyMap<string, UserGlyph>): RomTest {
  const charset = new Charset({ rom: configured, slots: 0, glyphs });
  const reachable = (code: number): boolean => {
    const char = configured.chars.get(code);
    return char !== undefined && !charset.hasOwnGlyph(char) && charset.romCell(char)?.code === code;
  };
  const pictures = (code: number): number => {
    const chars = BUILT_IN.map(({ chars }) => chars.get(code));
    return chars.includes(undefined) ? 0 : new Set(chars).size;
  };
  const codes = [...new Set([...TELLING_CODES, ...configured.chars.keys()])]
    .filter((code) => reachable(code) && pictures(code) > 1)
    .sort((a, b) => pictures(b) - pictures(a))
    .slice(0, TELLING_CODES.length);
  const through = ({ chars }: Rom): string => codes.map((code) => chars.get(code)).join('');
  const candidates = BUILT_IN.includes(configured) ? BUILT_IN : [configured, ...BUILT_IN];
  return {
    codes,
    text: through(configured),
    looks: candidates.map((rom) => ({ rom: rom.name, shows: through(rom) })),
  };
}
