import { compile, type JSONSchema } from 'json-schema-to-typescript';
import { isRecord } from '../server/validation/schema-node.js';

type Content = Record<string, { schema: JSONSchema }>;

interface Route {
  operationId: string;
  tags: string[];
  summary: string;
  parameters?: { name: string; in: string; schema: JSONSchema }[];
  requestBody?: { content: Content; 'x-field'?: string };
  responses: Record<string, { content?: Content }>;
}

interface Schemas {
  components: { schemas: Record<string, JSONSchema> };
}

export interface OpenApi extends Schemas {
  paths: Record<string, Record<string, Route>>;
}

export interface AsyncApi extends Schemas {
  channels: { events: { messages: Record<string, { payload: JSONSchema }> } };
  operations: { sendEvents: { messages: { $ref: string }[] } };
}

const BANNER = '// Generated from openapi/openapi.json and asyncapi.json by `npm run generate`. Do not edit.';
const DISPLAY: [string, JSONSchema] = ['display', { type: 'string' }];

/** The source of server/client/api.ts: the type of every operation and message, and each operation's route. */
export async function clientApi(openapi: OpenApi, asyncapi: AsyncApi): Promise<string> {
  const routes = Object.entries(openapi.paths).flatMap(([path, methods]) =>
    // A path's other methods repeat an operation as `textByPost`, and `command` stands for all device commands.
    Object.entries(methods)
      .filter(([, { operationId, tags }]) => !/By[A-Z]/.test(operationId) && tags[0] !== 'Device commands')
      .map(([method, route]) => ({ ...route, method: method.toUpperCase(), path })),
  );
  const operations = routes.map((route) => {
    const result = Object.values(route.responses[200]?.content ?? {})[0]?.schema ?? {};
    const both = object({ input: inputOf(route), result });
    return [route.operationId, { ...both, description: route.summary }] as const;
  });
  const { messages } = asyncapi.channels.events;
  const sent = asyncapi.operations.sendEvents.messages.flatMap(
    ({ $ref }) => messages[$ref.slice($ref.lastIndexOf('/') + 1)]?.payload ?? [],
  );
  const widgets = openapi.components.schemas.Screen?.properties?.widgets;
  const root = {
    ...object({
      operations: { ...object(Object.fromEntries(operations)), title: 'Operations' },
      message: { oneOf: sent, title: 'Message' },
      widget: { ...(widgets?.items as JSONSchema), title: 'Widget' },
      problem: { $ref: '#/components/schemas/Problem' },
    }),
    components: { schemas: { ...asyncapi.components.schemas, ...openapi.components.schemas } },
  };
  const types = await compile(forTypes(root) as JSONSchema, 'Api', {
    bannerComment: BANNER,
    additionalProperties: false,
    ignoreMinAndMaxItems: true,
    style: { singleQuote: true, printWidth: 110, bracketSpacing: true, trailingComma: 'all' },
  });
  const table = routes.map(
    ({ operationId, method, path, requestBody }) =>
      `  ${operationId}: ['${[method, path, requestBody?.['x-field']].filter(Boolean).join("', '")}'],\n`,
  );
  const compact = types.replace(/\/\*\*\n +\* (.*)\n +\*\//g, '/** $1 */');
  return `${compact}\nexport const ROUTES: Record<keyof Operations, [method: string, path: string, bodyField?: string]> = {\n${table.join('')}};\n`;
}

function object(properties: Record<string, JSONSchema>): JSONSchema {
  return { type: 'object', properties, required: Object.keys(properties) };
}

/** Path, `wait` and body as one object. Unless the body is one field, the query only repeats its fields. */
function inputOf({ parameters = [], requestBody }: Route): JSONSchema {
  const { 'x-field': field, content } = requestBody ?? {};
  const inQuery = parameters
    .filter((parameter) => parameter.in === 'query')
    .map(({ name, schema }) => [name, schema] as const);
  const body: JSONSchema = field
    ? { properties: { [field]: { tsType: 'unknown' }, ...Object.fromEntries(inQuery) }, required: [field] }
    : (content?.['application/json']?.schema ?? {});
  const inPath = parameters
    .filter((parameter) => parameter.in === 'path')
    .map(({ name, schema }) => (name === 'id' ? DISPLAY : ([name, schema] as const)));
  const wait = parameters.find(({ name }) => name === 'wait')?.schema;
  return {
    type: 'object',
    properties: { ...Object.fromEntries(inPath), ...(wait && { wait }), ...body.properties },
    required: [...inPath.map(([name]) => name), ...(Array.isArray(body.required) ? body.required : [])],
    additionalProperties: body.additionalProperties ?? false,
  };
}

/** Recasts the schemas that the generator would repeat, or turn into a type that says nothing. */
function forTypes(schema: unknown, field?: string | number): unknown {
  if (Array.isArray(schema)) return schema.map(forTypes);
  if (!isRecord(schema)) return schema;
  if (field === 'widgets') return { tsType: 'Widget[]' };
  if (schema.oneOf) return { title: schema.title, oneOf: forTypes(schema.oneOf) };
  if (schema.type === 'object' && Object.keys(schema.properties ?? {}).length === 0) {
    return { tsType: `Record<string, ${schema.additionalProperties === false ? 'never' : 'unknown'}>` };
  }
  return Object.fromEntries(Object.entries(schema).map(([key, value]) => [key, forTypes(value, key)]));
}
