import { isRecord } from '../server/validation/schema-node.js';

/** Moves each schema whose `title` is a type name into `components.schemas`, and refers to it there. */
export class Components {
  readonly schemas: Record<string, unknown> = {};

  use(schema: unknown): unknown {
    if (Array.isArray(schema)) return schema.map((item) => this.use(item));
    if (!isRecord(schema)) return schema;
    // The validator's discriminator is not OpenAPI's or AsyncAPI's, and `oneOf` says the same.
    const { discriminator, ...rest } = schema;
    const copy = Object.fromEntries(Object.entries(rest).map(([key, value]) => [key, this.use(value)]));
    const { title } = schema;
    if (typeof title !== 'string' || !/^[A-Z]\w+$/.test(title)) return copy;
    this.schemas[title] = copy;
    return { $ref: `#/components/schemas/${title}` };
  }
}
