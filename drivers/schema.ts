import { Type, type SchemaOptions, type TObject, type TProperties, type TUnsafe } from '@sinclair/typebox';

/** An object schema that refuses unknown fields. */
export function fields<Properties extends TProperties>(properties: Properties): TObject<Properties> {
  return Type.Object(properties, { additionalProperties: false });
}

/** A plain `enum`, which gives better messages and documents than a union of constants. */
export function oneOf<const Value extends string>(
  values: readonly Value[],
  notes?: SchemaOptions,
): TUnsafe<Value> {
  return Type.Unsafe<Value>({ type: 'string', enum: values, ...notes });
}
