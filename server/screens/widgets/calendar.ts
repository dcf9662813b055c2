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

/** `dated` is a month beside its day, which many languages inflect: декабрь, but 20 декабря. */
type Unit = 'month' | 'dated' | 'weekday';
type Style = 'long' | 'short';

/** The month's name in a longer date, with a prefix that is joined to it, as in Hebrew. Undefined for a number. */
function monthIn(parts: Intl.DateTimeFormatPart[]): string | undefined {
  const index = parts.findIndex(({ type }) => type === 'month');
  const name = parts[index]?.value ?? '';
  const prefix = /(?<=\s)\p{L}+$/u.exec(parts[index - 1]?.value ?? '')?.[0] ?? '';
  return /\p{L}/u.test(name) ? prefix + name : undefined;
}

function allNames(unit: Unit, style: Style, tag: string): string[] {
  // Alone, ICU gives a Greek month in the genitive. Beside a year it has the nominative.
  const beside = unit === 'dated' ? 'day' : unit === 'month' && /^el\b/.test(tag) ? 'year' : undefined;
  const format = new Intl.DateTimeFormat([tag, 'en'], {
    calendar: 'gregory',
    timeZone: 'UTC',
    [unit === 'weekday' ? unit : 'month']: style,
    ...(beside && { [beside]: 'numeric' }),
  });
  // 2023 began on a Sunday, which is weekday 0.
  const [length, stepMs] = unit === 'weekday' ? [7, DAY_MS] : [12, 31 * DAY_MS];
  return Array.from({ length }, (_, index) => {
    const time = Date.UTC(2023, 0) + index * stepMs;
    return beside ? (monthIn(format.formatToParts(time)) ?? '') : format.format(time);
  });
}

/** The name of a date's month or weekday, read in UTC. */
export function nameOf(time: Date, unit: Unit, style: Style, locale: string): string {
  const tag = essenceOf(locale);
  const all = names.get(`${tag} ${unit} ${style}`, () => allNames(unit, style, tag).join('\n'));
  const name = all.split('\n')[unit === 'weekday' ? time.getUTCDay() : time.getUTCMonth()] ?? '';
  return name === '' && unit === 'dated' ? nameOf(time, 'month', style, locale) : name;
}
