import { BusError } from '../../../../drivers/bus/error.js';

export interface Finding {
  level: 'ok' | 'warning' | 'problem';
  subject: string;
  message: string;
  cure?: string;
  /** Stands for the message in a report, if that quotes the config file or a private path. */
  forReport?: string;
}

export function problemOf(subject: string, error: unknown): Finding {
  if (!(error instanceof BusError)) throw error;
  return { level: 'problem', subject, message: error.message, cure: error.cure };
}

export function linesOf(findings: readonly Finding[]): string[] {
  return findings.flatMap(({ level, subject, message, cure }) => [
    `${level.padEnd(8)}${subject}: ${message}`,
    ...(cure === undefined ? [] : [`${' '.repeat(8)}${cure}`]),
  ]);
}

export function opens(subject: string): Finding {
  const root = process.getuid?.() === 0;
  const message = root
    ? "It opens for root. To check groups, run this as the daemon's user."
    : 'It opens for this user.';
  return { level: 'ok', subject, message };
}
