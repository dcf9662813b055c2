import type { Rom } from '../../drivers/roms.js';
import type { Bitmap } from './bitmap.js';
import { Cache } from './cache.js';
import { BLANK, type Cell, type Piece } from './cell.js';
import { cleanText } from './clean.js';
import { fontDots, isInFont } from './font/font.js';
import { decompose, isIdeograph } from './graphemes.js';
import { halfWidth } from './kana.js';
import { lookalikes } from './lookalikes.js';
import { isPicture, lettersToAscii, spellings } from './romanise/characters.js';

export type { Bitmap };

export interface UserGlyph {
  rows: Bitmap;
  /** The character that stands for it in text. */
  char?: string;
}

export interface CharsetOptions {
  rom: Rom;
  /** How many glyphs the controller holds. */
  slots: number;
  /** Codes that the board would take for commands. */
  reservedCodes?: readonly number[];
  glyphs?: ReadonlyMap<string, UserGlyph>;
}

type RomCell = Extract<Cell, { code: number }>;

export const NO_SLOT = 'no glyph slot is free';
export const NO_CHARACTER = 'the display has no such character';

/** Codes 0 to 7 show the glyph slots, and on most controllers 8 to 15 repeat them. */
const FIRST_ROM_CODE = 0x10;
/** This code point plus a ROM code, in the private use area, stands for whatever the ROM has at that code. */
export const RAW_CODES = 0xf000;
const LAST_ROM_CODE = 0xff;
const DELETE = 0x7f;
const ASCII_END = 0x80;
const CACHED_PIECES = 1024;
/** More than the font and a user's glyphs can draw. */
const CACHED_GLYPHS = 4096;
/** In UTF-16 units: as much as one screen holds. */
const CACHED_TEXT = 8192;
/** No real grapheme is longer; the rest of such a one is ignored. */
const MAX_GRAPHEME_LENGTH = 16;

/** A Latin letter with a mark, or one whose stroke Unicode does not count as a mark. */
const ACCENTED = /^(?:[A-Za-z][\u0300-\u036f]|[ĐđĦħıŁłØøŦŧ])/;

function firstCodePoint(text: string): string {
  const [first = ' '] = text;
  return first;
}

/** How one display shows each character: from its ROM, as a glyph, or spelled another way. */
export class Charset {
  readonly rom: Rom;
  readonly slots: number;
  readonly glyphs: ReadonlyMap<string, UserGlyph>;
  /** For `shape`. Shaped text is far larger than its source, so a screen does not keep its own. */
  readonly lines = new Cache<readonly Piece[]>(CACHED_TEXT);
  readonly #codes = new Map<string, number>([[BLANK.char, BLANK.code]]);
  readonly #reservedCodes: readonly number[];
  readonly #ownDots = new Map<string, Bitmap>();
  readonly #ascii = new Array<Piece | undefined>(ASCII_END).fill(undefined);
  readonly #best = new Cache<Piece>(CACHED_PIECES);
  readonly #slotless = new Cache<Piece>(CACHED_GLYPHS);
  readonly #spellings = new Cache<RomCell[] | null>(CACHED_PIECES);
  readonly #inAscii = new Cache<Piece>(CACHED_PIECES);

  constructor({ rom, slots, reservedCodes = [], glyphs = new Map() }: CharsetOptions) {
    this.rom = rom;
    this.slots = slots;
    this.#reservedCodes = reservedCodes;
    this.glyphs = new Map(glyphs);
    for (const [code, shown] of rom.chars) {
      const char = shown.normalize('NFC');
      if (this.#isUsable(code) && !this.#codes.has(char)) this.#codes.set(char, code);
    }
    for (const { rows, char } of this.glyphs.values()) {
      if (char !== undefined) this.#ownDots.set(cleanText(char).normalize('NFC'), rows);
    }
  }

  /** `piece` for a code below 128, without a look-up. */
  ascii(code: number): Piece {
    return (this.#ascii[code] ??= this.piece(String.fromCharCode(code)));
  }

  /** The cells of a text that is all printable ASCII and all in the ROM, and so needs no shaping. */
  plainCells(text: string): Cell[] | undefined {
    const cells = new Array<Cell>(text.length);
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      const piece = code >= BLANK.code && code < DELETE ? this.ascii(code) : undefined;
      if (piece?.kind !== 'rom' || !piece.cells[0]) return undefined;
      cells[index] = piece.cells[0];
    }
    return cells;
  }

  /** The best way to show a grapheme of clean text, given a free slot. */
  piece(grapheme: string): Piece {
    // There are too many of these for a cache to be of use, and none has another form to look for.
    if (
      isIdeograph(grapheme) &&
      !this.#codes.has(grapheme) &&
      !this.#ownDots.has(grapheme) &&
      !isInFont(grapheme)
    ) {
      const ascii = lettersToAscii(grapheme);
      const cells = this.#spellings.get(ascii, () => this.#romCells(ascii));
      if (cells) return { source: grapheme, cells, kind: 'replaced', reason: NO_CHARACTER };
    }
    const key = grapheme.slice(0, MAX_GRAPHEME_LENGTH);
    return this.#best.get(key, () => {
      const source = key.length === 1 && decompose(key) === key ? key : key.normalize('NFC');
      const piece =
        this.#exact(source) ?? this.#simplerPicture(source) ?? this.#spelled(source, NO_CHARACTER);
      if (ACCENTED.test(decompose(source))) piece.isAccented = true;
      return piece;
    });
  }

  /** What stands in for a glyph that got no slot. */
  withoutSlot({ source }: Piece): Piece {
    return this.#slotless.get(source, () => {
      const cell = this.romCell(source);
      return cell
        ? { source, cells: [cell], kind: 'replaced', reason: NO_SLOT }
        : this.#spelled(source, NO_SLOT);
    });
  }

  /** A letter in ASCII, even if the display has it. */
  inAscii({ source }: Piece, reason: string): Piece {
    return this.#inAscii.get(source + reason, () => {
      const plain = /^[A-Za-z]/.exec(decompose(source))?.[0] ?? lettersToAscii(source);
      return { source, cells: this.asciiCells(plain), kind: 'replaced', reason };
    });
  }

  /** A spelling in ROM characters, without the user's glyphs. */
  asciiCells(ascii: string): Cell[] {
    return this.plainCells(ascii) ?? Array.from(ascii, (char) => this.romCell(char) ?? BLANK);
  }

  /** The character or a look-alike, if the ROM has one. */
  romCell(grapheme: string): RomCell | undefined {
    let code = this.#codes.get(grapheme);
    if (code === undefined) for (const char of lookalikes(grapheme)) code ??= this.#codes.get(char);
    return code === undefined ? undefined : { char: firstCodePoint(grapheme), code };
  }

  hasOwnGlyph(grapheme: string): boolean {
    return this.#ownDots.has(grapheme);
  }

  #isUsable(code: number): boolean {
    return code >= FIRST_ROM_CODE && code <= LAST_ROM_CODE && !this.#reservedCodes.includes(code);
  }

  #rawCell(grapheme: string): RomCell | undefined {
    const code = grapheme.charCodeAt(0) - RAW_CODES;
    return this.#isUsable(code)
      ? { char: firstCodePoint(this.rom.chars.get(code) ?? grapheme), code }
      : undefined;
  }

  #cell(grapheme: string): Cell | undefined {
    const own = this.#ownDots.get(grapheme);
    const inRom = own ? undefined : (this.romCell(grapheme) ?? this.#rawCell(grapheme));
    if (inRom) return inRom;
    const glyph = own ?? fontDots(grapheme);
    return glyph && { char: firstCodePoint(grapheme), glyph };
  }

  #exact(source: string): Piece | undefined {
    const whole = this.#cell(source);
    const cells = whole ? [whole] : halfWidth(source)?.map((part) => this.#cell(part));
    if (!cells?.every((cell) => cell !== undefined)) return undefined;
    if (cells.some((cell) => 'glyph' in cell)) return { source, cells, kind: 'glyph' };
    return { source, cells, kind: this.#codes.has(source) ? 'rom' : 'lookalike' };
  }

  /** The first part of an emoji with a skin tone or of a joined one, and the same flag for every country. */
  #simplerPicture(source: string): Piece | undefined {
    if (source.length <= 2 || !isPicture(source)) return undefined;
    const piece = this.#exact(/^\p{Regional_Indicator}/u.test(source) ? '⚑' : firstCodePoint(source));
    return piece && /^.\p{Emoji_Modifier}$/u.test(source)
      ? piece
      : piece && { ...piece, source, reason: NO_CHARACTER };
  }

  #romCells(text: string): RomCell[] | null {
    const cells: RomCell[] = [];
    for (const char of text) {
      const cell = this.romCell(char);
      if (!cell) return null;
      cells.push(cell);
    }
    return cells;
  }

  #spelled(source: string, reason: string): Piece {
    for (const spelling of spellings(source)) {
      // The source itself has been tried.
      if (!spelling || spelling === source) continue;
      const cells = this.#spellings.get(spelling, () => this.#romCells(spelling));
      if (cells) return { source, cells, kind: 'replaced', reason };
    }
    return { source, cells: [this.romCell('?') ?? BLANK], kind: 'replaced', reason };
  }
}
