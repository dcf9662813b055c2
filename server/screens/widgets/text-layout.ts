import { directionOf, type Direction } from '../../text/bidi.js';
import { BLANK, type Piece } from '../../text/cell.js';
import type { Charset } from '../../text/charset.js';
import { cleanText, isPlain, MAX_TEXT_LENGTH } from '../../text/clean.js';
import { withFallback, type Fallback } from '../../text/fallback.js';
import { graphemes } from '../../text/graphemes.js';
import { splitPadded } from '../../text/padded-rows.js';
import { shape, sourceOf } from '../../text/shape.js';
import { isWider, wrap } from '../../text/wrap.js';
import type { Box } from '../canvas.js';
import type { Overflow, WidgetOf } from './schema.js';

type Lines = readonly (readonly Piece[])[];

/** In a narrower box, moving text cannot be read. */
const MIN_MOVING_WIDTH = 4;
/** No text that fits its box has more UTF-16 units than this to a cell. */
const UNITS_PER_CELL = 4;
/** Bounds the work on a narrow box, where a long text would have thousands of pages. */
const PAGES_PER_COLUMN = 16;

export interface Row {
  /** In the order in which they were written. Unless the widget wraps, they may be wider than the box. */
  pieces: readonly Piece[];
  direction: Direction | undefined;
}

export interface TextLayout {
  /** With `page`, those of all pages. */
  rows: Row[];
  lines: Lines;
  /** The widget's own, unless only replacements made its text too long. */
  overflow: Overflow;
  /** It has a marquee, or more than one page. */
  moves: boolean;
  /** The text that found no row. */
  dropped: string;
  isTruncated: boolean;
}

/** Up to `height` rows, and what is left of each line. */
function rowsOf(
  lines: Lines,
  overflow: Overflow,
  width: number,
  height: number,
): { rows: Row[]; rest: Lines } {
  const rows: Row[] = [];
  for (const [index, line] of lines.entries()) {
    if (rows.length === height) return { rows, rest: lines.slice(index) };
    const direction = directionOf(line);
    const wraps = overflow === 'wrap' || overflow === 'page';
    const made = wraps ? wrap(line, width, height - rows.length) : { rows: [line], rest: [] };
    for (const pieces of made.rows) rows.push({ pieces, direction });
    if (made.rest.length > 0) return { rows, rest: [made.rest, ...lines.slice(index + 1)] };
  }
  return { rows, rest: [] };
}

/** A piece as wide as its author saw it: one cell a character. */
function asWritten(piece: Piece): Piece {
  return piece.reason ? { ...piece, cells: graphemes(piece.source).map(() => BLANK) } : piece;
}

/** Spells the words that grew most with fewer letters, until the text fits. */
function shortened(lines: Lines, fits: (lines: Lines) => boolean): Lines | undefined {
  const shorter = lines.flat().flatMap((piece) => {
    const short = piece.kind === 'replaced' ? piece.word?.shortLatin() : undefined;
    const saved = piece.cells.length - (short?.cells.length ?? Infinity);
    return short && saved > 0 ? { piece, short, saved } : [];
  });
  for (const { piece, short } of shorter.sort((a, b) => b.saved - a.saved)) {
    lines = lines.map((line) => line.map((one) => (one === piece ? short : one)));
    if (fits(lines)) return lines;
  }
  return undefined;
}

/** `freeRows` is how many rows of the box no later widget has taken. */
export function layOut(
  widget: WidgetOf<'text'>,
  box: Box,
  charset: Charset,
  fallback: Fallback,
  freeRows = box.height,
): TextLayout {
  const { width } = box;
  let { overflow = 'wrap' } = widget;
  const text = cleanText(widget.text);
  const typed = text.split('\n');
  const written = overflow === 'wrap' && typed.length === 1 ? splitPadded(text, width, box.height) : typed;
  const inReach = overflow === 'page' ? written : written.slice(0, box.height);
  let lines = withFallback(
    inReach.map((line) => shape(line, charset)),
    charset,
    fallback,
  );

  const fits = (tried: Lines): boolean => {
    const { rows, rest } = rowsOf(tried, overflow, width, freeRows);
    return rest.length === 0 && !rows.some(({ pieces }) => isWider(pieces, width));
  };
  const isStill = overflow === 'wrap' || overflow === 'clip';
  const mayHaveFit =
    isStill && text.length <= UNITS_PER_CELL * width * freeRows && written.length <= freeRows;
  // A replacement must not push a word off. What cannot be made short enough has to move.
  if (mayHaveFit && !isPlain(text) && !fits(lines) && fits(lines.map((line) => line.map(asWritten)))) {
    const short = shortened(lines, fits);
    if (short) lines = short;
    else if (width >= MIN_MOVING_WIDTH) overflow = overflow === 'wrap' ? 'page' : 'scroll';
  }

  const { rows, rest } = rowsOf(
    lines,
    overflow,
    width,
    overflow === 'page' ? PAGES_PER_COLUMN * width * freeRows : box.height,
  );
  const moves =
    overflow === 'page'
      ? rows.length > freeRows
      : overflow === 'scroll' && rows.some(({ pieces }) => isWider(pieces, width));
  const dropped = [...rest.map(sourceOf), ...written.slice(inReach.length)].join(' ');
  return { rows, lines, overflow, moves, dropped, isTruncated: text.length >= MAX_TEXT_LENGTH };
}
