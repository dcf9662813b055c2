import { graphemes } from './graphemes.js';

/**
 * Programs written for a bare LCD pad each row with spaces, and send no line breaks. Such a line is split into
 * those rows, so that its indents and blank rows stay. Any other line is left whole.
 */
export function splitPadded(line: string, width: number, height: number): string[] {
  if (line.length <= width || !line.includes('  ')) return [line];
  const chars = graphemes(line);
  if (chars.length > width * height) return [line];
  const rows = Array.from({ length: Math.ceil(chars.length / width) }, (_, y) =>
    chars.slice(y * width, (y + 1) * width).join(''),
  );
  const isPadded = rows.slice(0, -1).some((row) => row.endsWith('  '));
  const cutsWord = rows.some((row, y) => !row.endsWith(' ') && /^\S/.test(rows[y + 1] ?? ''));
  // A full row has no space after it, so a cut word proves nothing if all rows are of one length.
  return isPadded && (!cutsWord || chars.length % width === 0) ? rows.map((row) => row.trimEnd()) : [line];
}
