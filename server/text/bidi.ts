import { createRequire } from 'node:module';
import type { Bidi } from 'bidi-js';
import { markedCells, type Piece } from './cell.js';
import { RAW_CODES, type Charset } from './charset.js';
import { widthOf } from './shape.js';

export type Direction = 'ltr' | 'rtl';

let bidi: Bidi | undefined;

/** Hebrew, Arabic and their neighbours, with their presentation forms. */
function isRightToLeft(text = ''): boolean {
  const code = text.charCodeAt(0);
  if (code <= 0x8ff) return code >= 0x590;
  return (code >= 0xfb1d && code <= 0xfdff) || (code >= 0xfe70 && code <= 0xfefc);
}

/** Raw ROM codes are already in the order of their cells. */
function showsRightToLeft({ kind, cells, source }: Piece): boolean {
  return kind !== 'replaced' && isRightToLeft(cells[0]?.char) && source.charCodeAt(0) >> 8 !== RAW_CODES >> 8;
}

/** The direction of a line's first letter. Undefined if nothing in it is shown from right to left. */
export function directionOf(line: readonly Piece[]): Direction | undefined {
  if (!line.some(showsRightToLeft)) return undefined;
  return isRightToLeft(line.find(({ source }) => /^\p{L}/u.test(source))?.source) ? 'rtl' : 'ltr';
}

/** Whether a text's first letter is one that the display draws, and that is read from the right. */
export function startsAtRight(text: string, charset: Charset): boolean {
  if (!/[\u0590-\ufefc]/.test(text)) return false;
  const first = /\p{L}/u.exec(text)?.[0] ?? '';
  return isRightToLeft(first) && charset.piece(first).kind !== 'replaced';
}

/** One UTF-16 unit that has the piece's bidirectional type. */
function typical(piece: Piece): string {
  const char = piece.cells[0]?.char ?? ' ';
  if (piece.word && piece.kind === 'replaced') return 'a';
  return char.length === 1 ? char : '*';
}

/** One row in the order of its cells, from the left. */
export function inVisualOrder(
  row: readonly Piece[],
  direction: Direction | undefined,
  charset: Charset,
): readonly Piece[] {
  if (!direction || widthOf(row) < 2) return row;
  const library = (bidi ??= (createRequire(import.meta.url)('bidi-js') as () => Bidi)());
  // A sign counts as a digit, or -5 would come out as 5-.
  const text = row
    .map(typical)
    .join('')
    .replace(/(?<=^|[ (])[-+−](?=\d)/g, '0');
  const embedding = library.getEmbeddingLevels(text, direction);
  return library.getReorderedIndices(text, embedding).flatMap((index) => {
    const piece = row[index];
    if (!piece || (embedding.levels[index] ?? 0) % 2 === 0) return piece ?? [];
    if (showsRightToLeft(piece))
      return { ...piece, reason: undefined, cells: markedCells(piece).toReversed() };
    const mirrored = piece.kind === 'rom' && library.getMirroredCharacter(piece.source);
    const cell = mirrored && charset.romCell(mirrored);
    return cell ? { ...piece, cells: [cell] } : piece;
  });
}
