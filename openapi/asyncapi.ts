import { Type, type TObject } from '@sinclair/typebox';
import { eventSchemas } from '../server/api/event-schemas.js';
import { operations } from '../server/api/operations/index.js';
import { DISPLAY_PATH, type Operation } from '../server/api/operations/operation.js';
import { envelopeSchema, gapSchema, helloSchema, resultSchema } from '../server/http/socket/messages.js';
import { EVENTS_PATH } from '../server/http/socket/route.js';
import { subscriptionSchema } from '../server/http/socket/subscription.js';
import { packageVersion } from '../server/util/package-files.js';
import { Components } from './components.js';

const KEY_EXAMPLE = {
  type: 'key',
  seq: 42,
  time: '2026-01-15T12:00:00.000Z',
  display: 'hall',
  key: '5',
  code: 221,
  action: 'press',
};

function requestSchema({ name, summary, path, input }: Operation): TObject {
  const { id, display, wait } = envelopeSchema.properties;
  const { id: inputId, ...others } = input.properties;
  return Type.Object(
    {
      id,
      op: Type.Literal(name),
      ...(path.startsWith(DISPLAY_PATH) && { display: Type.Optional(display, false) }),
      wait,
      ...(inputId && { inputId }),
      ...others,
    },
    { description: summary, additionalProperties: input.additionalProperties },
  );
}

export function asyncapiDocument(): object {
  const components = new Components();
  const message = (schema: TObject, example?: object): object => ({
    summary: schema.description,
    payload: components.use(schema),
    examples: example && [{ payload: example }],
  });
  const sent = {
    hello: message(helloSchema),
    ...Object.fromEntries(
      Object.entries(eventSchemas).map(([type, schema]) => [
        type,
        message(schema, type === 'key' ? KEY_EXAMPLE : undefined),
      ]),
    ),
    gap: message(gapSchema, { type: 'gap' }),
  };
  const ping = Type.Object(
    { id: envelopeSchema.properties.id, op: Type.Literal('ping') },
    { description: 'Does nothing' },
  );
  const received = {
    ...Object.fromEntries(
      operations.map((operation) => [`op-${operation.name}`, message(requestSchema(operation))]),
    ),
    'op-ping': message(ping, { id: 1, op: 'ping' }),
  };
  const channel = { $ref: '#/channels/events' };
  const refs = (names: string[]): object[] =>
    names.map((name) => ({ $ref: `${channel.$ref}/messages/${name}` }));
  const result = message(resultSchema, { type: 'result', id: 1, ok: true, revision: 7 });
  return {
    asyncapi: '3.0.0',
    info: {
      title: 'lcdhub events',
      version: packageVersion(),
      description:
        "Keys, frames and status out; every operation of the REST API in, with REST's scopes and limits.",
      license: { name: 'MIT' },
    },
    defaultContentType: 'application/json',
    servers: { local: { host: 'localhost:8420', protocol: 'ws' } },
    channels: {
      events: {
        address: EVENTS_PATH,
        messages: { ...sent, result, ...received },
        bindings: { ws: { method: 'GET', query: components.use(subscriptionSchema) } },
      },
    },
    operations: {
      sendEvents: { action: 'send', channel, messages: refs(Object.keys(sent)) },
      receiveOperations: {
        action: 'receive',
        channel,
        messages: refs(Object.keys(received)),
        reply: { channel, messages: refs(['result']) },
      },
    },
    components: { schemas: components.schemas },
  };
}
