import { Type, type TSchema } from '@sinclair/typebox';
import { fields } from '../drivers/schema.js';
import { operationNamed, topics } from '../server/api/operations/index.js';
import type { Method, Operation } from '../server/api/operations/operation.js';
import { packageVersion } from '../server/util/package-files.js';
import { Components } from './components.js';
import { commandOperations } from './device-paths.js';
import { problemRefs, problemResponses } from './problems.js';
import { tagsOf } from './tags.js';

type Documented = Omit<Operation, 'run'> & { body?: object };

const DISPLAY_ID = Type.String({ description: "The display's name in the config.", examples: ['demo'] });
const WAIT = {
  name: 'wait',
  in: 'query',
  description: 'Answer 200 once it is on the display, or for a prompt once it has ended.',
  schema: { type: 'boolean', default: false },
};

export function openapiDocument(): object {
  const components = new Components();
  const paths: Record<string, Record<string, object>> = servicePaths();
  const all = { ...topics, 'Device commands': commandOperations(operationNamed('command')) };
  for (const [topic, operations] of Object.entries(all)) {
    for (const operation of operations) {
      for (const method of operation.methods) {
        (paths[operation.path] ??= {})[method.toLowerCase()] = describe(operation, method, topic, components);
      }
    }
  }
  const responses = problemResponses(components);
  return {
    openapi: '3.1.0',
    info: {
      title: 'lcdhub',
      version: packageVersion(),
      description:
        'Character LCDs and keypads as a network service. Rows and columns count from 0. ' +
        'Key presses come over the WebSocket at `/v1/events`, which `/asyncapi.json` describes.',
      license: { name: 'MIT', identifier: 'MIT' },
    },
    servers: [{ url: '/' }],
    tags: tagsOf([...Object.keys(all), 'Service']),
    paths,
    components: {
      schemas: components.schemas,
      responses,
      securitySchemes: {
        token: { type: 'http', scheme: 'bearer', description: 'Needed once any is configured.' },
        tokenInQuery: { type: 'apiKey', in: 'query', name: 'token' },
        tokenAsPassword: {
          type: 'http',
          scheme: 'basic',
          description: 'Any user name, with the token as the password.',
        },
      },
    },
  };
}

function describe(operation: Documented, method: Method, topic: string, components: Components): object {
  const { name, summary, description, path, input, deferred, mediaType = 'application/json' } = operation;
  const inPath = [...path.matchAll(/\{(\w+)\}/g)].map(([, field = '']) => field);
  // The `id` in a path is the display's, and never a field of the input.
  const others = Object.entries(input.properties).filter(
    ([field]) => field === 'id' || !inPath.includes(field),
  );
  const takesBody = operation.example !== undefined || operation.body !== undefined;
  const { bareText, bodyField } = operation;
  const isBare = bareText === true || bodyField !== undefined;
  const options = isBare ? others.filter(([field]) => ![bodyField, 'text', 'lines'].includes(field)) : [];
  const parameter = (where: string, field: string, schema: TSchema = DISPLAY_ID): object => ({
    name: field,
    in: where,
    required: where === 'path',
    schema: components.use(schema),
    example: (schema.examples as unknown[] | undefined)?.[0],
  });

  const body = operation.body ??
    input.properties[bodyField ?? ''] ?? {
      ...fields(Object.fromEntries(others)),
      additionalProperties: input.additionalProperties,
    };
  const content = { [mediaType]: { schema: components.use(operation.result) } };
  const reachesBoard =
    deferred === true || name === 'webhook' || (operation.scopes.includes('admin') && method === 'POST');
  return {
    operationId:
      method === operation.methods[0] ? name : `${name}By${method.charAt(0)}${method.slice(1).toLowerCase()}`,
    tags: [topic],
    summary,
    description,
    security: [
      ...(operation.tokenInUrl ? ['token', 'tokenInQuery', 'tokenAsPassword'] : ['token']).map((scheme) => ({
        [scheme]: operation.scopes,
      })),
      {},
    ],
    parameters: [
      ...inPath.map((field) =>
        parameter('path', field, field === 'id' ? DISPLAY_ID : input.properties[field]),
      ),
      ...options.map(([field, schema]) => parameter('query', field, schema)),
      ...(deferred || name === 'getPrompt' || name === 'webhook' ? [WAIT] : []),
    ],
    ...(takesBody && {
      requestBody: {
        'x-field': bodyField,
        content: {
          'application/json': { schema: components.use(body), example: operation.example },
          ...(isBare && {
            'text/plain': { schema: { type: 'string' }, example: 'Hello, world' },
          }),
        },
      },
    }),
    responses: {
      200: { description: deferred ? 'With `wait`: done.' : 'Done.', content },
      ...(deferred && { 202: { description: 'Accepted.', content } }),
      ...problemRefs([400, 401, 403, 404, 429]),
      ...problemRefs(method === 'GET' ? [] : [413, 415]),
      ...problemRefs(path.includes('/device/') ? [409, 502] : []),
      ...problemRefs(reachesBoard ? [503] : []),
    },
  };
}

function servicePaths(): Record<string, Record<string, object>> {
  const get = (operationId: string, summary: string, mediaType: string, problems: number[] = []): object => ({
    operationId,
    tags: ['Service'],
    summary,
    security: problems.includes(401) ? [{ token: ['read'] }, {}] : [],
    responses: {
      200: {
        description: 'Done.',
        content: { [mediaType]: { schema: { type: mediaType.endsWith('json') ? 'object' : 'string' } } },
      },
      ...problemRefs([...problems, 403, 429]),
    },
  });
  const json = 'application/json';
  return {
    '/healthz': { get: get('health', 'Whether the daemon is alive', json) },
    '/readyz': { get: get('readiness', 'Whether every display is online', json, [503]) },
    '/metrics': { get: get('metrics', 'Prometheus metrics', 'text/plain', [401]) },
    '/openapi.json': { get: get('openapi', 'This document', json) },
    '/asyncapi.json': { get: get('asyncapi', 'The AsyncAPI document of the WebSocket', json) },
  };
}
