/** The JSON Schema keywords that we read to explain a problem or to tidy a value. */
export interface SchemaNode {
  type?: string | string[];
  const?: unknown;
  enum?: unknown[];
  default?: unknown;
  examples?: unknown[];
  description?: string;
  anyOf?: SchemaNode[];
  oneOf?: SchemaNode[];
  properties?: Record<string, SchemaNode>;
  patternProperties?: Record<string, SchemaNode>;
  additionalProperties?: boolean | SchemaNode;
  required?: string[];
  minProperties?: number;
  maxProperties?: number;
  items?: SchemaNode | SchemaNode[];
  minItems?: number;
  maxItems?: number;
  minimum?: number;
  maximum?: number;
  exclusiveMinimum?: number;
  exclusiveMaximum?: number;
  minLength?: number;
  maxLength?: number;
  pattern?: string;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The alternatives of a union, however nested; any other schema is its own only one. */
export function branchesOf(schema: SchemaNode): SchemaNode[] {
  return (schema.anyOf ?? schema.oneOf)?.flatMap(branchesOf) ?? [schema];
}

/** The values that the schema lists one by one. */
export function choicesOf(schema: SchemaNode): unknown[] {
  return branchesOf(schema).flatMap((branch) => branch.enum ?? ('const' in branch ? [branch.const] : []));
}

export function hasTypeOf(schema: SchemaNode, value: unknown): boolean {
  const type = Array.isArray(value) ? 'array' : value === null ? 'null' : typeof value;
  return [schema.type].flat().some((allowed) => (allowed === 'integer' ? 'number' : allowed) === type);
}
