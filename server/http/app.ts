import { readFileSync } from 'node:fs';
import { fastify, type FastifyInstance } from 'fastify';
import type { Tokens } from '../api/access.js';
import { LIMITS } from '../api/limits.js';
import { asProblem } from '../api/problem.js';
import { addConsoleRoutes } from '../console/routes.js';
import type { Hub } from '../hub/hub.js';
import type { ServerSettings } from './config.js';
import { addErrorHandlers, answerClientError, sendProblem, translate } from './errors.js';
import type { Exposure } from './exposure.js';
import { addGate } from './gate.js';
import { addRoutes } from './routes.js';
import { addServiceRoutes } from './service-routes.js';
import { addEventsRoute, enableWebSockets } from './socket/route.js';
import { takeTurns } from './turns.js';

/** Operations validate their own input, so Fastify's schema compilers need never be loaded. */
function noCompiler(): never {
  throw new Error('Routes have no Fastify schemas.');
}

export async function buildApp(
  hub: Hub,
  settings: ServerSettings,
  tokens: Tokens,
  exposure: Exposure,
): Promise<FastifyInstance> {
  const { tlsCert, tlsKey, requestTimeoutMs, trustProxy } = settings;
  // Node looks for slow requests only every 30 s unless told otherwise.
  const timeouts = {
    headersTimeout: requestTimeoutMs,
    connectionsCheckingInterval: Math.min(requestTimeoutMs, 2000),
  };
  const server = { ...timeouts, requestTimeout: requestTimeoutMs };
  const tls = tlsCert && tlsKey && { cert: readFileSync(tlsCert), key: readFileSync(tlsKey) };
  const app = fastify({
    ...(tls ? { https: { ...server, ...tls, handshakeTimeout: requestTimeoutMs } } : { http: server }),
    requestTimeout: requestTimeoutMs,
    bodyLimit: LIMITS.bodyBytes,
    trustProxy: trustProxy.length > 0 && trustProxy,
    return503OnClosing: false,
    routerOptions: { ignoreTrailingSlash: true, maxParamLength: 256 },
    schemaController: {
      compilersFactory: { buildValidator: () => noCompiler, buildSerializer: () => noCompiler },
    },
    clientErrorHandler: answerClientError,
    frameworkErrors(error, _request, reply) {
      sendProblem(reply, translate(error) ?? asProblem(error, hub.log));
    },
  });

  await enableWebSockets(app);
  addErrorHandlers(app, hub.log);
  addRequestRecords(app, hub);
  takeTurns(app, hub.turns);
  const rateLimit = await addGate(app, settings, tokens, exposure);
  addServiceRoutes(app, hub);
  addConsoleRoutes(app);
  addRoutes(app, hub);
  addEventsRoute(app, hub, tokens, exposure, rateLimit);
  return app;
}

/** Only the route's pattern is recorded: a URL can hold a token, a prompt's id or a user's text. */
function addRequestRecords(app: FastifyInstance, { metrics, log }: Hub): void {
  app.addHook('onResponse', ({ method, routeOptions }, { statusCode: status, elapsedTime: ms }, done) => {
    const route = routeOptions.url ?? 'unknown';
    metrics.observeRequest(method, route, status, ms);
    log.debug({ method, route, status, ms }, 'Request');
    done();
  });
}
