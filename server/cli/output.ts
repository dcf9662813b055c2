import type { JsonOptions } from './options.js';

/** A result: on standard output, as one line of JSON or as text. */
export function print({ json }: JsonOptions, value: unknown, ...lines: string[]): void {
  for (const line of json ? [JSON.stringify(value)] : lines) process.stdout.write(`${line}\n`);
}

/** Anything that is not the result goes to standard error, so that pipes stay clean. */
export function say(...lines: string[]): void {
  for (const line of lines) process.stderr.write(`${line}\n`);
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
