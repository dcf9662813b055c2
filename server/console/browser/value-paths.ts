/** One thing that a template can print. */
export interface Reading {
  /** As Liquid names it, such as `weather.days[0].temp`. */
  path: string;
  value: unknown;
}

/** A fetched document can hold thousands of fields, and a list is of no use beyond a few dozen. */
const MAX_READINGS = 60;

function stepTo(key: string, isIndex: boolean): string | undefined {
  if (isIndex) return `[${key}]`;
  if (/^[A-Za-z_][\w-]*$/.test(key)) return `.${key}`;
  return /["\\{}]/.test(key) ? undefined : `["${key}"]`;
}

/** The value's fields, the outer ones first. A list of numbers stays whole, since a sparkline takes it so. */
export function readingsOf(name: string, value: unknown): Reading[] {
  const readings: Reading[] = [];
  const waiting: Reading[] = [{ path: name, value }];
  for (const { path, value } of waiting) {
    const isSeries = Array.isArray(value) && value.every((item) => typeof item === 'number');
    if (typeof value !== 'object' || value === null || isSeries) {
      if (readings.push({ path, value }) === MAX_READINGS) break;
      continue;
    }
    for (const [key, inner] of Object.entries(value as Record<string, unknown>).slice(0, MAX_READINGS)) {
      const step = stepTo(key, Array.isArray(value));
      if (step) waiting.push({ path: path + step, value: inner });
    }
  }
  return readings;
}

export function printed(value: unknown): string {
  if (value === undefined || value === null) return '--';
  return typeof value === 'string' ? value : JSON.stringify(value);
}

/** The tag that prints a reading in a text, with the filter that such a reading usually needs. */
export function tagFor({ path, value }: Reading): string {
  if (path === 'system.uptime') return `{{ ${path} | duration }}`;
  if (/^system\.\w+Percent$/.test(path)) return `{{ ${path} | round }}`;
  return typeof value === 'number' && !Number.isInteger(value) ? `{{ ${path} | round: 1 }}` : `{{ ${path} }}`;
}
