import { nameOf, offsetMs } from './calendar.js';

export interface Place {
  timeZone?: string;
  locale?: string;
}

/** Literal text in brackets, or a run of one letter. */
const TOKEN = /\[([^\]]*)\]|([A-Za-z])\2*/g;

/** A date whose UTC fields read like the clock on the wall. Without a time zone, Intl stays unloaded. */
function wallClock(wallMs: number, timeZone: string | undefined): Date {
  if (timeZone === undefined) return new Date(wallMs - new Date(wallMs).getTimezoneOffset() * 60_000);
  return new Date(wallMs + offsetMs(timeZone, wallMs));
}

type Field = (time: Date, locale: string, month: 'month' | 'dated') => string | number;

const two = (value: number): string => String(value).padStart(2, '0');
const hour12 = (time: Date): number => time.getUTCHours() % 12 || 12;

const FIELDS = new Map<string, Field>([
  ['YYYY', (time) => time.getUTCFullYear()],
  ['YY', (time) => two(time.getUTCFullYear() % 100)],
  ['MMMM', (time, locale, month) => nameOf(time, month, 'long', locale)],
  ['MMM', (time, locale, month) => nameOf(time, month, 'short', locale)],
  ['MM', (time) => two(time.getUTCMonth() + 1)],
  ['M', (time) => time.getUTCMonth() + 1],
  ['DD', (time) => two(time.getUTCDate())],
  ['D', (time) => time.getUTCDate()],
  ['dddd', (time, locale) => nameOf(time, 'weekday', 'long', locale)],
  ['ddd', (time, locale) => nameOf(time, 'weekday', 'short', locale)],
  ['HH', (time) => two(time.getUTCHours())],
  ['H', (time) => time.getUTCHours()],
  ['hh', (time) => two(hour12(time))],
  ['h', hour12],
  ['mm', (time) => two(time.getUTCMinutes())],
  ['ss', (time) => two(time.getUTCSeconds())],
  ['A', (time) => (time.getUTCHours() < 12 ? 'AM' : 'PM')],
]);

export const FIELD_NAMES = [...FIELDS.keys()];

/** The runs of letters outside brackets, known or not. */
export function fieldsIn(format: string): string[] {
  return Array.from(format.matchAll(TOKEN), ([token]) => token).filter((token) => !token.startsWith('['));
}

export function formatTime(format: string, wallMs: number, { timeZone, locale = 'en' }: Place): string {
  const time = wallClock(wallMs, timeZone);
  const month =
    format.includes('MMM') && fieldsIn(format).some((name) => name.startsWith('D')) ? 'dated' : 'month';
  return format.replace(TOKEN, (token, literal?: string) =>
    String(literal ?? FIELDS.get(token)?.(time, locale, month) ?? token),
  );
}
