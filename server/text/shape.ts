import { ADDED_SPACE, markedCells, SPACE, type Cell, type Piece } from './cell.js';
import type { Charset } from './charset.js';
import { isPlain } from './clean.js';
import { graphemes } from './graphemes.js';
import { toKatakana } from './kana.js';
import { readingAt } from './kanji.js';
import { thaiWords } from './romanise/thai.js';
import { HAS_KANA, runsOf, type Script } from './scripts.js';
import { Word } from './word.js';

const TAB_STOP = 4;

/** A line of clean text at its best, as if slots never ran out. */
export function shape(line: string, charset: Charset): readonly Piece[] {
  if (!isPlain(line)) return charset.lines.get(line, () => shapeUpTo(Infinity, line, charset), line.length);
  const pieces: Piece[] = [];
  for (let index = 0; index < line.length; index++) pieces.push(charset.ascii(line.charCodeAt(index)));
  return pieces;
}

/** The start of a line, as far as the piece that reaches `enough` cells. */
export function shapeUpTo(enough: number, line: string, charset: Charset): Piece[] {
  const pieces: Piece[] = [];
  let width = 0;
  for (const piece of piecesOf(line, charset)) {
    if (piece.source === '\t') {
      do pieces.push(SPACE);
      while (++width % TAB_STOP > 0);
    } else {
      pieces.push(piece);
      width += piece.cells.length;
    }
    if (width >= enough) break;
  }
  return pieces;
}

const TAB: Piece = { ...SPACE, source: '\t' };

function* piecesOf(line: string, charset: Charset): Generator<Piece> {
  const runs = runsOf(line);
  const isJapanese = HAS_KANA.test(line);
  const hasKana = isJapanese && charset.romCell('ｱ') !== undefined;
  const word = (source: string, script: Script, text?: string): Piece =>
    new Word(source, script, charset, text).form('written');
  const canDraw = (char: string): boolean => charset.piece(char).kind !== 'replaced';

  for (const [index, { text, script }] of runs.entries()) {
    if (!script || (script === 'kana' && hasKana)) {
      for (const grapheme of graphemes(text)) yield grapheme === '\t' ? TAB : charset.piece(grapheme);
    } else if (script === 'kana') {
      yield word(text, script, toKatakana(text));
    } else if (script === 'thai' && charset.glyphs.size === 0 && !canDraw(text.charAt(0))) {
      yield* thaiWords(text)
        .flatMap((one) => [ADDED_SPACE, word(one, script)])
        .slice(1);
    } else if (
      (script === 'han' || script === 'hangul') &&
      !(canDraw(text.charAt(0)) && Array.from(text).every(canDraw))
    ) {
      const after = isJapanese ? (runs[index + 1]?.text.charAt(0) ?? '') : undefined;
      yield* spelledCharacters(text, after, charset);
    } else yield word(text, script);
  }
}

/**
 * Chinese characters or Korean syllables that cannot all be drawn. Those that the font has are spelled too,
 * since they may be part of a word. `after` is given in Japanese text: the character that follows.
 */
function* spelledCharacters(text: string, after: string | undefined, charset: Charset): Generator<Piece> {
  for (let at = 0; at < text.length;) {
    const char = text.charAt(at);
    const isOwn = charset.hasOwnGlyph(char);
    const reading = after === undefined || isOwn ? undefined : readingAt(text.slice(at), after);
    if (reading) {
      yield new Word(text.slice(at, at + reading.length), 'kana', charset, reading.katakana).form('written');
    } else {
      const piece = charset.piece(char);
      yield isOwn || piece.kind === 'replaced'
        ? piece
        : charset.inAscii(piece, 'the rest of its word is in Latin letters');
    }
    at += reading?.length ?? 1;
  }
}

export function widthOf(pieces: readonly Piece[]): number {
  let width = 0;
  for (const piece of pieces) width += piece.cells.length;
  return width;
}

export function cellsOf(pieces: readonly Piece[]): Cell[] {
  const cells: Cell[] = [];
  for (const piece of pieces) for (const cell of markedCells(piece)) cells.push(cell);
  return cells;
}

export function sourceOf(pieces: readonly Piece[]): string {
  return pieces.map((piece) => piece.source).join('');
}
