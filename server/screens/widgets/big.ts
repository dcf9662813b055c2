import { directionOf, inVisualOrder } from '../../text/bidi.js';
import { BLANK, markedCells, type Cell, type Piece } from '../../text/cell.js';
import { NO_SLOT } from '../../text/charset.js';
import { cleanText } from '../../text/clean.js';
import { hasSlots, withFallback } from '../../text/fallback.js';
import { shape } from '../../text/shape.js';
import type { Box } from '../canvas.js';
import { bigFonts, type BigFont } from './big-fonts.js';
import { indent, type Pen } from './box.js';
import type { Align } from './schema.js';
import { drawText } from './text.js';

/** One way to draw a text. The first `tallLetters` pieces are tall even if they are letters. */
interface Style {
  font: BigFont;
  tallLetters: number;
  /** A colon has a blank column on each side. */
  isRoomy: boolean;
}

const isDigit = ({ source }: Piece): boolean => /^\d$/.test(source);

/** The tallest font that has its rows: a later widget that takes a whole row asks for the shorter one. */
function heightFor(box: Box, { canvas }: Pen): number {
  return box.height >= 4 && canvas.hasRow(box, 2) && canvas.hasRow(box, 3) ? 4 : Math.min(box.height, 2);
}

/** The largest and roomiest first. Letters after a number are its unit, and letters before it may be a label. */
function stylesFor(pieces: readonly Piece[], height: number): Style[] {
  const number = pieces.findIndex(isDigit);
  const words = number < 0 ? pieces : pieces.slice(0, number);
  const letters = words.filter(({ source }) => /\p{L}/u.test(source));
  const canBeTall = letters.length > 0 && letters.every(({ source }) => /^[a-z]$/i.test(source));
  const fonts = bigFonts(height);
  const styles = (font: BigFont, tallLetters: number): Style[] =>
    [true, false].map((isRoomy) => ({ font, tallLetters, isRoomy }));
  return [
    ...(canBeTall ? fonts.slice(0, 1).flatMap((font) => styles(font, words.length)) : []),
    ...(number >= 0 || letters.length === 0 ? fonts.flatMap((font) => styles(font, 0)) : []),
  ];
}

function partsOf(font: BigFont, { charset }: Pen): Cell[] {
  return [...font.parts, ...charset.piece(font.borrowed).cells];
}

/** The rows of cells, with a blank column between any two tall characters so that they never fuse. */
function rowsOf(pieces: readonly Piece[], { font, tallLetters, isRoomy }: Style, pen: Pen): Cell[][] {
  const parts = new Map(partsOf(font, pen).map((part) => [part.char, part]));
  const dot = pen.charset.romCell('·') ?? pen.charset.romCell('.') ?? BLANK;
  const shapes = pieces.map(({ source }, index) =>
    index < tallLetters || /^[\d-]$/.test(source) ? font.shapes.get(source.toUpperCase()) : undefined,
  );
  const isWide = (index: number): boolean => !!shapes[index] || (isRoomy && pieces[index]?.source === ':');
  // Between words, a space has to be wider than the gap between letters.
  const isWordSpace = (index: number): boolean => index < tallLetters && pieces[index]?.source === ' ';
  return Array.from({ length: font.height }, (_, y) =>
    pieces.flatMap((piece, index): Cell[] => {
      const gap = isWide(index - 1) && (isWide(index) || isWordSpace(index)) ? [BLANK] : [];
      const art = shapes[index]?.[y];
      if (art !== undefined) return [...gap, ...Array.from(art, (char) => parts.get(char) ?? BLANK)];
      if (piece.source === ':') return [...gap, font.colonRows.includes(y) ? dot : BLANK];
      const home = /[°'"]/.test(piece.source) ? 0 : font.height - 1;
      return [...gap, ...(y === home ? markedCells(piece) : piece.cells.map(() => BLANK))];
    }),
  );
}

/** A number that is cut off would mislead, so one that cannot be tall is drawn as ordinary text. */
export function drawBig({ text, align }: { text: string; align?: Align }, box: Box, pen: Pen): number {
  const { canvas, charset, fallback } = pen;
  const line = cleanText(text).replaceAll('\n', ' ');
  const what = /\d/.test(line) ? 'digits' : 'letters';
  const small = (reason: string): number => {
    canvas.warn(`"${line}" is shown in small ${what}: ${reason}.`);
    return drawText({ type: 'text', text: line, align }, box, pen);
  };
  const height = heightFor(box, pen);
  if (height < 2) return small(`big ${what} need 2 rows`);
  const [written = []] = withFallback([shape(line, charset)], charset, fallback);
  const pieces = inVisualOrder(written, directionOf(written), charset);

  let reason = 'only the letters A to Z can be big';
  for (const style of stylesFor(pieces, height)) {
    const rows = rowsOf(pieces, style, pen);
    const width = rows[0]?.length ?? 0;
    const parts = partsOf(style.font, pen);
    if (width > box.width) {
      if (reason !== NO_SLOT) reason = `big ${what} need ${width} columns, and there are ${box.width}`;
    } else if (!hasSlots(parts, fallback.granted)) reason = NO_SLOT;
    else {
      // All parts keep their slots whatever the digits, or a ticking clock would make its neighbours flicker.
      if (style.tallLetters > 0 || /[\d-]/.test(line)) canvas.sets.push(parts);
      canvas.texts.push(written);
      for (const [y, row] of rows.entries()) canvas.putRow(box, y, row, indent(width, box.width, align));
      return height;
    }
  }
  return small(reason);
}
