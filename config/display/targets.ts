import { unescape } from 'node:querystring';
import { Type, type Static, type TObject } from '@sinclair/typebox';
import type { HttpTarget } from '../../server/display/source-config.js';
import { listOf } from '../../server/validation/wording.js';
import type { Setting } from '../setting.js';

// URLs and headers may hold secrets, so they are checked here, where no message quotes one.

export const timeoutSchema = Type.Integer({
  minimum: 100,
  maximum: 60_000,
  default: 5000,
  description: 'How long it may take.',
});

export const httpFields = {
  url: Type.Unknown({
    description: 'An http:// or https:// URL.',
    examples: ['http://127.0.0.1:9000/now.json'],
  }),
  headers: Type.Optional(Type.Unknown({ description: 'Such as `Authorization: Bearer abc`.' })),
  timeoutMs: timeoutSchema,
};

export const topicSchema = Type.String({
  pattern: '^[^+#\\x00-\\x1f]{1,1000}$',
  description: 'An MQTT topic without + or #, on the broker of the mqtt section.',
  examples: ['home/boiler'],
});

/** A user and password in the URL become Basic authentication. */
export function httpTargetOf(
  { url: given, timeoutMs }: Static<TObject<typeof httpFields>>,
  setting: Setting,
): HttpTarget {
  const url = typeof given === 'string' ? URL.parse(given.trim()) : null;
  const headers: Record<string, string> = {};
  if (!url || !/^https?:$/.test(url.protocol)) {
    setting.child('url').fail('is not a URL. Give one that starts with http:// or https://.');
  } else if (url.username || url.password) {
    headers.authorization = `Basic ${Buffer.from(unescape(`${url.username}:${url.password}`)).toString('base64')}`;
    url.username = url.password = '';
  }
  for (const [name, header] of setting.child('headers').entries()) {
    const value =
      typeof header.value === 'string' ||
      typeof header.value === 'number' ||
      typeof header.value === 'boolean'
        ? String(header.value)
        : undefined;
    if (value !== undefined && /^[\t -~]*$/.test(value) && /^[\w!#$%&'*+.^`|~-]+$/.test(name))
      headers[name.toLowerCase()] = value;
    else header.fail('is not a header. Give its name, and a value of plain ASCII on one line.');
  }
  return { url: url?.href ?? '', headers, timeoutMs };
}

/** The one of `kinds` that an entry has as a field. Otherwise it reports the entry. */
export function kindOf<Kind extends string>(setting: Setting, kinds: readonly Kind[]): Kind | undefined {
  const [kind, other] = kinds.filter((name) => setting.child(name).given);
  if (kind && !other) return kind;
  setting.fail(`needs ${other ? 'only ' : ''}one of ${listOf(kinds, 'and')}.`);
  return undefined;
}
