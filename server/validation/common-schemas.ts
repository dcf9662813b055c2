import { Type, type TInteger, type TString } from '@sinclair/typebox';

const DAY_MS = 86_400_000;

export function duration(description: string, minimum = 1): TInteger {
  return Type.Integer({ minimum, maximum: 366 * DAY_MS, description });
}

export function position(description: string): TInteger {
  return Type.Integer({ minimum: 0, maximum: 79, description });
}

export function priority(usual: number): TInteger {
  return Type.Integer({ minimum: 0, maximum: 100, description: `The highest is shown. Default ${usual}.` });
}

/** What a client may call a screen or a glyph: safe in a URL and in an MQTT topic. */
export function nameSchema(example: string): TString {
  const description = 'Up to 64 letters, digits, dots, dashes and underscores.';
  return Type.String({ pattern: '^[A-Za-z0-9_][A-Za-z0-9_.-]{0,63}$', description, examples: [example] });
}

/** What a template can name. */
export const valueNameSchema = Type.String({
  pattern: '^[A-Za-z_][A-Za-z0-9_-]{0,63}$',
  description: 'A letter, then up to 63 letters, digits, dashes and underscores.',
  examples: ['weather'],
});
