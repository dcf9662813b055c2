import { dereference } from './alternatives.js';
import { schemaBreaks, type Role } from './compare-schemas.js';

/** A named part of a document. One without a schema only has to be there. */
type Part = [name: string, role?: Role, schema?: unknown];

/** A released document is compared many times, and never changes. */
const dereferenced = new WeakMap();
function linked(document) {
  if (!dereferenced.has(document)) dereferenced.set(document, dereference(document));
  return dereferenced.get(document);
}

const METHODS = ['get', 'put', 'post', 'patch', 'delete', 'head', 'options'];

function partBreaks(old: Part[], now: Part[]) {
  const schemas = new Map(now.map(([name, , schema]) => [name, schema]));
  const gone = [];
  const changed = old.flatMap(([name, role, schema]) => {
    if (schemas.has(name))
      return role ? schemaBreaks(schema, schemas.get(name) ?? true, role).map((text) => name + text) : [];
    // A route that is gone takes its parts with it.
    if (!gone.some((whole) => name.startsWith(`${whole} `))) gone.push(name);
    return [];
  });
  return [...gone.map((name) => `${name}: is gone`), ...changed];
}

function routesOf({ paths, security: everywhere = [] }) {
  return Object.entries(paths).flatMap(([path, item]) =>
    METHODS.filter((method) => item[method]).map((method) => {
      const { parameters = [], security = everywhere, ...operation } = item[method];
      return {
        ...operation,
        route: `${method.toUpperCase()} ${path}`,
        parameters: [...(item.parameters ?? []), ...parameters],
        security: security.length > 0 ? security : [{}],
      };
    }),
  );
}

function routeParts({ route, operationId, parameters, requestBody, responses }): Part[] {
  const nameOf = (parameter) => `${parameter.in}.${parameter.name}`;
  const request = {
    properties: Object.fromEntries(parameters.map((parameter) => [nameOf(parameter), parameter.schema])),
    required: [
      ...parameters.filter(({ required }) => required).map(nameOf),
      ...(requestBody?.required ? ['body'] : []),
    ],
  };
  const each = (prefix, role, members = {}) =>
    Object.entries(members).map(([name, { schema = true }]) => [`${route} ${prefix} ${name}`, role, schema]);
  return [
    [route],
    [`${route} operationId ${operationId}`],
    [`${route} request`, 'input', request],
    ...each('body', 'input', requestBody?.content),
    ...Object.entries(responses).flatMap(([status, { content, headers }]) => [
      [`${route} ${status}`],
      ...each(status, 'output', content),
      ...each(`${status} header`, 'output', headers),
    ]),
  ];
}

/** Each set of credentials that was enough must still be enough. */
function scopeBreaks({ route, security }, now) {
  const suffices = (held, needed) =>
    Object.entries(needed).every(
      ([scheme, scopes]) => held[scheme] && scopes.every((s) => held[scheme].includes(s)),
    );
  // The entry without credentials stands for a daemon that has no tokens, so it vouches for no token.
  const isAnonymous = (entry) => Object.keys(entry).length === 0;
  const guarded = now.security.filter((needed) => !isAnonymous(needed));
  const wasOpen = security.every(isAnonymous);
  return security
    .filter((held) => {
      const options = guarded.length > 0 && (wasOpen || !isAnonymous(held)) ? guarded : now.security;
      return !options.some((needed) => suffices(held, needed));
    })
    .map((held) => `${route}: ${JSON.stringify(held)} is no longer enough`);
}

function openapiBreaks(old, now) {
  const [was, is] = [old, now].map((document) => routesOf(linked(document)));
  const scopes = was.flatMap((before) => {
    const after = is.find(({ route }) => route === before.route);
    return after ? scopeBreaks(before, after) : [];
  });
  return [...partBreaks(was.flatMap(routeParts), is.flatMap(routeParts)), ...scopes];
}

function socketParts(document): Part[] {
  return Object.values(linked(document).operations).flatMap(({ action, channel, messages, reply }) => {
    const { address, bindings } = channel;
    const each = (list, role) =>
      list.map((message) => {
        const name = Object.keys(channel.messages).find((key) => channel.messages[key] === message);
        return [`${address} ${name}`, role, message.payload];
      });
    if (action === 'send')
      return [[address], [`${address} query`, 'input', bindings?.ws.query], ...each(messages, 'output')];
    return [...each(messages, 'input'), ...each(reply?.messages ?? [], 'output')];
  });
}

const asyncapiBreaks = (old, now) => partBreaks(socketParts(old), socketParts(now));

const configBreaks = (old, now) =>
  schemaBreaks(linked(old), linked(now), 'input').map((text) => `config${text}`);

/** Each command's arguments and flags are kept as the schema of an input. */
function commandBreaks(old, now) {
  const parts = (commands) => Object.entries(commands).map(([name, schema]) => [name, 'input', schema]);
  return partBreaks(parts(old), parts(now));
}

const nameBreaks = (old, now) => old.filter((name) => !now.includes(name)).map((name) => `${name}: is gone`);

/** For each file in a release's folder, what compares it with today's. */
export const COMPARERS = {
  openapi: openapiBreaks,
  asyncapi: asyncapiBreaks,
  'config-schema': configBreaks,
  commands: commandBreaks,
  names: nameBreaks,
};
