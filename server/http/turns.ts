import type { RequestListener } from 'node:http';
import type { Socket } from 'node:net';
import type { FastifyInstance } from 'fastify';
import type { Source, Turns } from '../util/turns.js';

/** Node's HTTP server resumes a socket after each request, so a pause has to be renewed. */
class HttpSource implements Source {
  private pauses = 0;

  /** A request that is injected has no real socket. */
  constructor(private readonly socket: Partial<Socket>) {}

  pause(): void {
    if (this.pauses++ > 0) return;
    this.socket.on?.('resume', this.stopReading);
    this.stopReading();
  }

  resume(): void {
    if (--this.pauses > 0) return;
    this.socket.off?.('resume', this.stopReading);
    this.socket.resume?.();
  }

  private readonly stopReading = (): void => void this.socket.pause?.();
}

const sources = new WeakMap<Socket, Source>();

export function sourceOf(socket: Socket): Source {
  let source = sources.get(socket);
  if (!source) sources.set(socket, (source = new HttpSource(socket)));
  return source;
}

/** A request takes a turn to be routed, and another once its body has come. */
export function takeTurns(app: FastifyInstance, turns: Turns): void {
  // This comes before Fastify, since one read can hold thousands of pipelined requests.
  const listeners = app.server.listeners('request') as RequestListener[];
  app.server.removeAllListeners('request').on('request', (request, response) => {
    const source = sourceOf(request.socket);
    const route = (): void => {
      for (const listener of listeners) listener(request, response);
    };
    if (request.method !== 'GET' || response.socket) {
      turns.run(source, 'routing', route);
      return;
    }
    // It is pipelined. An answer that is made before it can be sent would only take up memory.
    source.pause();
    response.once('socket', () => {
      // Node is still handing over the socket.
      process.nextTick(() => {
        turns.run(source, 'routing', route);
        source.resume();
      });
    });
  });
  app.addHook('preHandler', ({ socket, method, routeOptions, params, ws }, _reply, done) => {
    const { id = '' } = params as { id?: string };
    if (ws) done();
    else turns.run(sourceOf(socket), `${method} ${routeOptions.url ?? ''} ${id}`, done);
  });
}
