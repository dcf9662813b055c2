import { Type, type TLiteral, type TUnion } from '@sinclair/typebox';

export function literals<const T extends string | number>(values: readonly T[]): TUnion<TLiteral<T>[]> {
  return Type.Union(values.map((value) => Type.Literal(value)));
}

export const debounceValue = Type.Integer({
  minimum: 1,
  maximum: 255,
  description: "The keypad's debounce, in the firmware's own unit. Raise it if one press gives several keys.",
});

/** The settings of both interfaces. */
export const sharedOptions = {
  invertBacklight: Type.Boolean({ default: false, description: 'The backlight is lit when told to be off.' }),
  debounce: Type.Integer({ ...debounceValue, default: 50 }),
};
