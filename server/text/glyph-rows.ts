import { Type, type Static } from '@sinclair/typebox';

const HEIGHT = 8;
const FULL_ROW = 0b11111;
const DOTS = /^[.\-_ 0#X*x1█]{5}$/;
const EXAMPLES = '"..#..", "B00100", "0x04" or 4';

export const rowsSchema = Type.Union(
  [
    Type.Array(Type.Union([Type.Integer(), Type.String()]), { maxItems: 64 }),
    Type.String({ maxLength: 4000 }),
  ],
  {
    description: `Eight rows from the top, each such as ${EXAMPLES}. Or one string: a C array, a drawing, or 16 hex digits.`,
  },
);

export const charSchema = Type.String({ minLength: 1, maxLength: 16, description: 'Stands for it in text.' });

/** The rows in a drawing, a run of hex digits, or an array from C or Python. */
function split(text: string): string[] {
  const lines = text.split(/\r?\n/).filter((line) => line !== '');
  if (lines.length > 1 && lines.every((line) => DOTS.test(line))) return lines;
  const hex =
    /^(?:0x)?((?:[\da-f]{2}){7,8})$/i.exec(text.trim())?.[1]?.match(/../g) ??
    text.match(/(?<=\\x)[\da-f]{2}/gi);
  if (hex) return hex.map((byte) => `0x${byte}`);
  const code = text.replace(/\/\*[^]*?\*\/|\/\/.*|(?<=,\s+)# .*/g, '');
  const list = code.slice(code.lastIndexOf('=') + 1);
  return (/[{[(]([^{}[\]()]*)[}\])]/.exec(list)?.[1] ?? list).split(/[\s,;:"']+/).filter(Boolean);
}

function bitsOf(row: string | number, base: number): number {
  if (typeof row === 'number') return row;
  if (DOTS.test(row) && !row.startsWith('0x'))
    return Number.parseInt(row.replace(/[#X*x█]/g, '1').replace(/[^1]/g, '0'), 2);
  const word = row.trim();
  const binary = /^(?:0?b|%)([01]+)$|^([01]{8})$/i.exec(word);
  if (binary) return Number.parseInt(binary.slice(1).join(''), 2);
  const hex = /^(?:0x|\$)([\da-f]+)$/i.exec(word)?.[1];
  if (hex) return Number.parseInt(hex, 16);
  return (base === 16 ? /^[\da-f]+$/i : /^\d+$/).test(word) ? Number.parseInt(word, base) : NaN;
}

/** A glyph's eight rows, however they were written, or else what is wrong with them. */
export function parseRows(given: Static<typeof rowsSchema>): number[] | string {
  const rows = typeof given === 'string' ? split(given) : given;
  // Many fonts leave out the last row, which is the cursor's.
  if (rows.length !== HEIGHT && rows.length !== HEIGHT - 1)
    return `a glyph has ${HEIGHT} rows, but this has ${rows.length}. Give one glyph, from the top.`;
  // Numbers without a prefix are all in one base, which only the whole glyph tells.
  const base = rows.some((row) => /^(0[\da-f]|1?[a-f])$/i.test(String(row))) ? 16 : 10;
  const bits = rows.map((row) => bitsOf(row, base));
  const bad = bits.findIndex((row) => !(row >= 0 && row <= FULL_ROW));
  if (bad < 0) return [...bits, 0].slice(0, HEIGHT);
  return `row ${bad}, ${JSON.stringify(rows[bad]).slice(0, 40)}, is not five dots or a number from 0 to ${FULL_ROW}. Write it as ${EXAMPLES}.`;
}

let segmenter: Intl.Segmenter | undefined;

/** Whether this can stand for a glyph in text. */
export function isOneVisibleChar(char: string): boolean {
  return (
    [...(segmenter ??= new Intl.Segmenter()).segment(char)].length === 1 &&
    !/^[\s\p{Cc}\p{Cf}\p{M}]/u.test(char)
  );
}
