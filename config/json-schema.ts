import { sourceWidgetSchema } from '../server/screens/live.js';
import { isRecord, type SchemaNode } from '../server/validation/schema-node.js';
import { versionSchema } from './load.js';
import { sections } from './sections/index.js';

/** The text of lcdhub.schema.json. It describes the tidy spelling; the loader takes more. */
export function configJsonSchema(): string {
  const schema = {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'lcdhub configuration',
    type: 'object',
    additionalProperties: false,
    properties: {
      $schema: { type: 'string' },
      version: versionSchema,
      ...Object.fromEntries(sections.map((section) => [section.key, section.describe()])),
    },
    // `discriminator` is OpenAPI's, and draft 7 does not know it.
    definitions: { widget: { ...sourceWidgetSchema, discriminator: undefined } },
  };
  return `${JSON.stringify(schema, forEditors, 2)}\n`;
}

function forEditors(_key: string, node: unknown): unknown {
  if (node === sourceWidgetSchema) return { $ref: '#/definitions/widget' };
  if (!isRecord(node)) return node;
  const { properties, required } = node as SchemaNode;
  if (!properties || !required) return node;
  const needed = required.filter((key) => properties[key]?.default === undefined);
  return { ...node, required: needed.length > 0 ? needed : undefined };
}
