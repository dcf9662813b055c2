import { roms, type Rom } from '../../../drivers/roms.js';
import { RAW_CODES } from '../../text/charset.js';

/** Any two built-in ROMs that a panel may have differ plainly in at least two of these. */
const TELLING_CODES = [0x7e, 0x80, 0xa2, 0xa4, 0xe0, 0xe1];
/** In place of a character that a table does not list. */
export const UNLISTED = '_';

export interface RomTest {
  codes: number[];
  /** The characters that make the daemon send those codes. */
  text: string;
  /** How they look on each ROM. */
  looks: { rom: string; shows: string }[];
}

const isUs2066 = ({ name }: Rom): boolean => name.startsWith('us2066');

export function romTest(configured: Rom): RomTest {
  // A US2066 has its own three ROMs and no other. Two of them look like other controllers'.
  const builtIn = Object.values(roms).filter(
    (rom) => rom !== roms.font && isUs2066(rom) === isUs2066(configured),
  );
  const candidates = builtIn.includes(configured) ? builtIn : [configured, ...builtIn];
  return {
    codes: TELLING_CODES,
    text: String.fromCharCode(...TELLING_CODES.map((code) => RAW_CODES + code)),
    looks: candidates.map(({ name, chars }) => ({
      rom: name,
      shows: TELLING_CODES.map((code) => chars.get(code) ?? UNLISTED).join(''),
    })),
  };
}
