import { Cache } from '../../text/cache.js';

// Each Intl.DateTimeFormat takes some 30 kB that the garbage collector does not count, so dropped ones pile up.
// None is therefore made twice for the same purpose.

const DAY_MS = 86_400_000;
/** More than the time zone database has names. */
const zones = new Cache<Intl.DateTimeFormat>(1024);
/** Each entry is the names of all months or of all weekdays. */
const names = new Cache<string>(8192);

/** Throws a RangeError for an unknown time zone. */
export function offsetMs(timeZone: string, wallMs: number): number {
  const format = zones.get(
    timeZone.toLowerCase(),
    () => new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' }),
  );
  const [, sign = '+', hours = 0, minutes = 0] = /GMT([+-])(\d\d):(\d\d)/.exec(format.format(wallMs)) ?? [];
  return (sign === '+' ? 1 : -1) * (Number(hours) * 60 + Number(minutes)) * 60_000;
}

/** Without the extensions that cannot change a name. The numbering system can, as in 12月. */
function essenceOf(locale: string): string {
  if (!/-\w-/.test(locale)) return locale.toLowerCase();
  const { baseName, numberingSystem } = new Intl.Locale(locale);
  return (numberingSystem ? `${baseName}-u-nu-${numberingSystem}` : baseName).toLowerCase();
}

/** The name of a date's month or weekday, read in UTC. */
export function nameOf(
  time: Date,
  unit: 'month' | 'weekday',
  style: 'long' | 'short',
  locale: string,
): string {
  const tag = essenceOf(locale);
  const all = names.get(`${tag} ${unit} ${style}`, () => {
    const options = { calendar: 'gregory', timeZone: 'UTC', [unit]: style };
    const format = new Intl.DateTimeFormat([tag, 'en'], options);
    // 2023 began on a Sunday, which is weekday 0.
    const [length, stepMs] = unit === 'month' ? [12, 31 * DAY_MS] : [7, DAY_MS];
    return Array.from({ length }, (_, index) => format.format(Date.UTC(2023, 0) + index * stepMs)).join('\n');
  });
  return all.split('\n')[unit === 'month' ? time.getUTCMonth() : time.getUTCDay()] ?? '';
}
