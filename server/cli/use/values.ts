import { parseValue } from '../../values/parse.js';
import { target } from '../connect.js';
import type { DisplayOptions } from '../options.js';
import { print, table } from '../output.js';
import type { ChangeOptions } from './write-options.js';
import { textOf } from './write.js';

const LONGEST_EXCERPT = 60;

export interface SetOptions extends ChangeOptions {
  ttl?: number;
  text?: boolean;
}

export async function set(name: string, words: string[], options: SetOptions): Promise<void> {
  const text = await textOf(words, {});
  const { client, display } = await target(options);
  print(
    options,
    await client.set(display, name, options.text ? text : parseValue(text), {
      ttlMs: options.ttl,
      wait: options.wait,
    }),
  );
}

export async function values(name: string | undefined, options: DisplayOptions): Promise<void> {
  const { client, display } = await target(options);
  if (name !== undefined) {
    const one = await client.call('getValue', { display, name });
    print(
      options,
      one,
      JSON.stringify(one.value ?? null, undefined, 2),
      ...(one.lastError ? [one.lastError] : []),
    );
    return;
  }
  const listing = await client.call('listValues', { display });
  const rows = listing.values.map(({ name, source, value, ageMs, stale }) => {
    const age = ageMs === undefined ? '' : `${Math.round(ageMs / 1000)}s`;
    return [name, source, age, stale ? '--' : JSON.stringify(value).slice(0, LONGEST_EXCERPT)];
  });
  const errors = listing.values.flatMap(({ name, lastError }) => (lastError ? `${name}: ${lastError}` : []));
  print(options, listing, ...table([['NAME', 'SOURCE', 'AGE', 'VALUE'], ...rows]), ...errors);
}
