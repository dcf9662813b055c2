import websocket from '@fastify/websocket';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { Tokens } from '../../api/access.js';
import { LIMITS } from '../../api/limits.js';
import { Problem } from '../../api/problem.js';
import type { Hub } from '../../hub/hub.js';
import { Alarm } from '../../util/alarm.js';
import type { Exposure } from '../exposure.js';
import { callerOf, identify, type RateLimit } from '../gate.js';
import { CLOSE_CODES } from './outbox.js';
import { Session } from './session.js';
import { Subscription } from './subscription.js';

export const EVENTS_PATH = '/v1/events';
const PROTOCOL = 'lcdhub';
const PING_MS = 30_000;

/** Comes before every other hook: the plugin must see an upgrade in order to end one that is refused. */
export async function enableWebSockets(app: FastifyInstance): Promise<void> {
  await app.register(websocket, {
    options: {
      maxPayload: LIMITS.bodyBytes,
      // Text that is cut in mid-letter gets a warning, as on every other way in.
      skipUTF8Validation: true,
      // One message or ping a turn of the event loop. A single read can hold thousands.
      allowSynchronousEvents: false,
      // Never the one that carries the token, unless a browser offered no other.
      handleProtocols: (offered: Set<string>) =>
        offered.has(PROTOCOL) ? PROTOCOL : ([...offered][0] ?? false),
    },
    // `ws` has already closed the socket with the fitting code, such as 1009 for a message that is too big.
    errorHandler: () => undefined,
    preClose(done) {
      for (const socket of this.websocketServer.clients)
        socket.close(CLOSE_CODES.stopping, 'lcdhub is stopping.');
      done();
    },
  });
}

export function addEventsRoute(
  app: FastifyInstance,
  hub: Hub,
  tokens: Tokens,
  exposure: Exposure,
  rateLimit: RateLimit,
): void {
  const sessions = new Set<Session>();
  const subscriptions = new WeakMap<FastifyRequest, Subscription>();
  const heartbeat: Alarm = new Alarm(hub.clock, () => {
    for (const session of sessions) session.ping();
    heartbeat.set(hub.clock.now() + PING_MS);
  });

  hub.events.subscribe((event) => {
    if (sessions.size === 0) return;
    const message = Buffer.from(JSON.stringify(event));
    for (const session of sessions) session.deliver(event, message);
  });
  tokens.onReplace(() => {
    for (const session of sessions) session.identify();
  });

  app.route({
    method: 'GET',
    url: EVENTS_PATH,
    preHandler(request, _reply, done) {
      subscriptions.set(request, new Subscription({ ...(request.query as object) }, hub, callerOf(request)));
      done();
    },
    handler() {
      throw new Problem('upgrade-required', 'This is a WebSocket. Connect to it with ws:// or wss://.');
    },
    wsHandler(socket, request) {
      const subscription = subscriptions.get(request);
      if (!subscription) return;
      const client = {
        identify: () => identify(request, tokens, exposure),
        countRequest: () => rateLimit?.(request),
      };
      const session = new Session(socket, subscription, client, hub);
      if (sessions.add(session).size === 1) heartbeat.set(hub.clock.now() + PING_MS);
      hub.metrics.websocketClients++;
      socket.on('close', () => {
        sessions.delete(session);
        if (sessions.size === 0) heartbeat.set(Infinity);
        hub.metrics.websocketClients--;
      });
    },
  });
}
