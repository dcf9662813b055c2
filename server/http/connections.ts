import type { Server } from 'node:net';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { limitReached } from '../api/problem.js';

/** Connections beyond the limit that are still told why. Any more are dropped unanswered. */
const REFUSALS = 64;

/** Gives the check for each request. A connection that was let in once stays in. */
export function limitConnections(
  server: Server,
  max: number,
): (request: FastifyRequest, reply: FastifyReply) => void {
  const admitted = new WeakSet<object>();
  let open = 0;
  server.maxConnections = max + REFUSALS;
  server.on('connection', (socket) => {
    open++;
    socket.once('close', () => open--);
  });
  return ({ socket }, reply) => {
    if (admitted.has(socket)) return;
    if (open > max) {
      reply.header('connection', 'close');
      throw limitReached(max, 'connections', 'Reuse connections, or raise server.maxConnections.');
    }
    admitted.add(socket);
  };
}
