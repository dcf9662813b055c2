import type { JsonOptions } from './options.js';

/** Control codes, and the marks that turn the text after them around. */
const UNPRINTABLE = /[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu;

/** Other clients choose much of what is printed, and a terminal must not obey it. The escapes are JSON's. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

function writeLines(stream: NodeJS.WriteStream, lines: readonly string[]): void {
  for (const line of lines) stream.write(`${line.split('\n').map(printable).join('\n')}\n`);
}

/** A result: on standard output, as one line of JSON or as text. */
export function print({ json }: JsonOptions, value: unknown, ...lines: string[]): void {
  writeLines(process.stdout, json ? [JSON.stringify(value)] : lines);
}

/** Anything that is not the result goes to standard error, so that pipes stay clean. */
export function say(...lines: string[]): void {
  writeLines(process.stderr, lines);
}

export function table(rows: readonly (readonly string[])[]): string[] {
  const width = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(width(column)))
      .join('  ')
      .trimEnd(),
  );
}

/** Characters that take one cell on the glass but two in a terminal. */
const WIDE = /[\u3000-\u9fff\uac00-\ud7a3\uff01-\uff60\p{Emoji_Presentation}]/gu;

/** Rows in a frame. `paint` may colour each. */
export function boxed(rows: readonly string[], paint = (row: string): string => row): string[] {
  const widthOf = (row: string): number => Array.from(row).length + (row.match(WIDE)?.length ?? 0);
  const width = Math.max(...rows.map(widthOf));
  const inside = rows.map((row) => `│${paint(row + ' '.repeat(width - widthOf(row)))}│`);
  return [`┌${'─'.repeat(width)}┐`, ...inside, `└${'─'.repeat(width)}┘`];
}
