import type { Cell, Letters, Piece, WordForms } from './cell.js';
import { NO_CHARACTER, NO_SLOT, type Charset } from './charset.js';
import { graphemes } from './graphemes.js';
import { romanise, romaniseShort } from './romanise/words.js';
import type { Script } from './scripts.js';

const MARKS = /\p{M}/gu;
/** Scripts that are read without their marks as well. Cyrillic keeps those that are part of a letter, as in й. */
const WITHOUT_MARKS: Partial<Record<Script, 'NFC' | 'NFD'>> = {
  greek: 'NFD',
  cyrillic: 'NFC',
  hebrew: 'NFD',
  arabic: 'NFC',
};

/** A word that is not in Latin letters. Each of its forms is made when it is first asked for. */
export class Word implements WordForms {
  readonly #written: Piece;
  #unaccented: Piece | undefined;
  #capitals: Piece | undefined;
  #latin: Piece | undefined;

  /** `text` is what to draw for `source`, such as katakana for hiragana. */
  constructor(
    private readonly source: string,
    private readonly script: Script,
    private readonly charset: Charset,
    private readonly text = source,
  ) {
    this.#written =
      this.#drawn(text, NO_CHARACTER) ??
      (WITHOUT_MARKS[script] && this.#drawn(this.#withoutMarks(), NO_CHARACTER)) ??
      this.#spelled(romanise(text, script), NO_CHARACTER);
  }

  form(letters: Letters): Piece {
    const written = this.#written;
    if (letters === 'written' || written.kind === 'replaced' || !this.#hasCapitals()) return written;
    if (letters === 'capitals') {
      const reason = 'capitals need fewer glyph slots';
      return (this.#capitals ??= this.#drawn(this.#withoutMarks().toUpperCase(), reason) ?? written);
    }
    if (this.script !== 'greek') return written;
    return (this.#unaccented ??= this.#drawn(this.#withoutMarks(), NO_SLOT) ?? written);
  }

  latin(): Piece {
    if (this.#written.kind === 'replaced') return this.#written;
    return (this.#latin ??= this.#spelled(romanise(this.text, this.script), NO_SLOT));
  }

  shortLatin(): Piece {
    const { reason = NO_SLOT } = this.latin();
    return this.#hasCapitals() ? this.#spelled(romaniseShort(this.text), reason) : this.latin();
  }

  #hasCapitals(): boolean {
    return this.script === 'greek' || this.script === 'cyrillic';
  }

  #withoutMarks(): string {
    return this.text.normalize(WITHOUT_MARKS[this.script]).replace(MARKS, '');
  }

  #drawn(text: string, reason: string): Piece | undefined {
    const { charset, source } = this;
    // Splitting a script with many marks is slow, and of no use where not even its first letter can be drawn.
    if (text === '' || (charset.glyphs.size === 0 && charset.piece(text.charAt(0)).kind === 'replaced'))
      return undefined;
    const cells: Cell[] = [];
    let kind: Piece['kind'] = 'lookalike';
    for (const grapheme of graphemes(text)) {
      const piece = charset.piece(grapheme);
      if (piece.kind === 'replaced') return undefined;
      for (const cell of piece.cells) cells.push(cell);
      // A hyphen or an apostrophe does not tell the alphabet.
      if (piece.kind === 'glyph' || (piece.kind === 'rom' && kind !== 'glyph' && grapheme > '~'))
        kind = piece.kind;
    }
    return { source, cells, kind, reason: text === source ? undefined : reason, word: this };
  }

  #spelled(ascii: string, reason: string): Piece {
    return {
      source: this.source,
      cells: this.charset.asciiCells(ascii),
      kind: 'replaced',
      reason,
      word: this,
    };
  }
}
