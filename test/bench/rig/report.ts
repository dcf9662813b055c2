export const ms = (value: number) => `${value.toFixed(value < 100 ? 1 : 0)} ms`;
export const mb = (value: number) => `${value.toFixed(1)} MB`;
export const times = (value: number) => `${value.toFixed(value < 10 ? 2 : 1)}x`;
export const percent = (value: number) => `${value.toFixed(1)}%`;
export const count = (value: number) => Math.round(value).toLocaleString('en');

export const verdict = (met: boolean) => (met ? 'met' : '**MISSED**');

/** The heading for rows that end in a target and its verdict. */
export const AGAINST_TARGET = ['Figure', 'Measured', 'Target', 'Result'];

export function table(heading: string[], rows: unknown[][]) {
  return [heading, heading.map(() => '---'), ...rows]
    .map((row) => `| ${heading.map((_, column) => row[column] ?? '').join(' | ')} |`)
    .join('\n');
}

export const section = (title: string, ...blocks: string[]) => [`### ${title}`, ...blocks].join('\n\n');

/** Fails the run, but lets it go on to the other figures. Gives what to print in place of the lost ones. */
export function failed(error: Error) {
  console.error(error);
  process.exitCode = 1;
  return `**FAILED:** ${error.message.split('\n')[0]}`;
}
