import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { Caller, Tokens } from '../api/access.js';
import { Problem } from '../api/problem.js';
import { ASSETS_ROUTE } from '../console/routes.js';
import type { ServerSettings } from './config.js';
import { limitConnections } from './connections.js';
import type { Exposure } from './exposure.js';

declare module 'fastify' {
  interface FastifyRequest {
    /** Undefined without a valid token. */
    caller: Caller | undefined;
  }

  interface FastifyContextConfig {
    tokenInUrl?: boolean | undefined;
  }
}

/** Counts one request of a client, and rejects once it is over its rate. Undefined when there is no limit. */
export type RateLimit = ((request: FastifyRequest) => Promise<void>) | undefined;

const BEARER_PROTOCOL = /(?:^|,)\s*bearer\.([\w-]+)/;

/** A browser cannot set headers on a WebSocket, so there the token may be a subprotocol or in the query. */
function tokenOf(request: FastifyRequest): string | undefined {
  const { headers } = request;
  const header = /^Bearer +(.+)$/i.exec(headers.authorization ?? '')?.[1];
  if (header !== undefined) return header;
  const inQuery = textOnly((request.query as { token?: unknown }).token);
  if (request.routeOptions.config.tokenInUrl)
    return inQuery ?? textOnly(headers['x-gotify-key']) ?? basicToken(headers.authorization);
  if (headers.upgrade?.toLowerCase() !== 'websocket') return undefined;
  const encoded = BEARER_PROTOCOL.exec(headers['sec-websocket-protocol'] ?? '')?.[1];
  return encoded ? Buffer.from(encoded, 'base64url').toString() : inQuery;
}

const textOnly = (value: unknown): string | undefined => (typeof value === 'string' ? value : undefined);

/** The password, or without one the user name. It is never challenged for, or a browser would resend it for any page. */
function basicToken(authorization = ''): string | undefined {
  const encoded = /^Basic +(.+)$/i.exec(authorization)?.[1];
  return (
    encoded &&
    Buffer.from(encoded, 'base64')
      .toString()
      .replace(/^[^:]*:(?=.)|:$/, '')
  );
}

export function callerOf(request: FastifyRequest): Caller {
  if (request.caller) return request.caller;
  const cause = tokenOf(request) === undefined ? 'This daemon needs a token.' : 'The token is not known.';
  const inUrl = request.routeOptions.config.tokenInUrl ? ', or as ?token=<token>' : '';
  throw new Problem(
    'unauthorized',
    `${cause} Send one from its config as "Authorization: Bearer <token>"${inUrl}.`,
  );
}

/** Throws for a request from where none may come. Gives undefined without a valid token. */
export function identify(request: FastifyRequest, tokens: Tokens, exposure: Exposure): Caller | undefined {
  exposure.checkAddress(request);
  if (!tokens.required) exposure.origins.check(request);
  return tokens.identify(tokens.required ? tokenOf(request) : undefined);
}

/** What every request passes first: the connection limit, origin and host, then the token, then the rate limit. */
export async function addGate(
  app: FastifyInstance,
  settings: ServerSettings,
  tokens: Tokens,
  exposure: Exposure,
): Promise<RateLimit> {
  const admit = limitConnections(app.server, settings.maxConnections);
  app.decorateRequest('caller', undefined);
  app.addHook('onRequest', (request, reply, done) => {
    admit(request, reply);
    const { origin } = request.headers;
    const listed = origin !== undefined && exposure.origins.lists(origin);
    if (listed) reply.headers({ 'access-control-allow-origin': origin, vary: 'origin' });
    request.caller = identify(request, tokens, exposure);
    if (listed && request.method === 'OPTIONS') {
      answerPreflight(reply);
      return;
    }
    done();
  });

  const rateLimit = await createRateLimit(app, settings.rateLimit);
  if (rateLimit) app.addHook('onRequest', rateLimit);
  return rateLimit;
}

function answerPreflight(reply: FastifyReply): void {
  reply.headers({
    'access-control-allow-methods': 'GET, PUT, POST, PATCH, DELETE',
    'access-control-allow-headers': 'authorization, content-type',
    'access-control-max-age': 600,
  });
  reply.code(204).send();
}

async function createRateLimit(app: FastifyInstance, max: number): Promise<RateLimit> {
  if (max === 0) return undefined;
  await app.register(import('@fastify/rate-limit'), { global: false });
  // Services on one machine share an address, so the token tells them apart.
  const keyGenerator = ({ ip, caller }: FastifyRequest): string => `${ip} ${caller?.name ?? ''}`;
  const count = app.createRateLimit({ max, timeWindow: 1000, keyGenerator });
  return async (request) => {
    // The console is some forty files, which a low limit would never let a browser finish loading.
    if (request.routeOptions.url === ASSETS_ROUTE) return;
    const verdict = await count(request);
    if (verdict.isAllowed || !verdict.isExceeded) return;
    throw new Problem('rate-limited', `Over ${max} requests a second. Slow down, or raise server.rateLimit.`);
  };
}
