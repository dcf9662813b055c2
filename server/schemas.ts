import { Type, type SchemaOptions, type TInteger, type TString, type TUnsafe } from '@sinclair/typebox';

const DAY_MS = 86_400_000;

/** A plain `enum`, which gives better messages and documents than a union of constants. */
export function oneOf<const Value extends string>(
  values: readonly Value[],
  options?: SchemaOptions,
): TUnsafe<Value> {
  return Type.Unsafe<Value>({ type: 'string', enum: values, ...options });
}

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
