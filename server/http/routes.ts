import { parse as parseQuery } from 'node:querystring';
import { Readable } from 'node:stream';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { LIMITS } from '../api/limits.js';
import { asBoolean, readBody, typed, unescaped } from '../api/operations/body.js';
import { hasLongResult, performInTurns } from '../api/operations/in-turns.js';
import { operations } from '../api/operations/index.js';
import { withWarnings, type Call, type Operation } from '../api/operations/operation.js';
import { Problem } from '../api/problem.js';
import type { Hub } from '../hub/hub.js';
import type { Warn } from '../text/decode.js';
import { jsonParts } from '../util/json-parts.js';
import type { Source } from '../util/turns.js';
import { callerOf } from './gate.js';
import { sourceOf } from './turns.js';

type Request = FastifyRequest<{
  Params: Record<string, string>;
  Querystring: Record<string, unknown>;
  Body: Buffer | undefined;
}>;

const NO_BYTES = Buffer.alloc(0);

/** A route for each operation. */
export function addRoutes(app: FastifyInstance, hub: Hub): void {
  app.removeAllContentTypeParsers();
  // Fastify finds the parser of a named type faster than the one for any type.
  for (const type of ['*', 'application/json', 'application/x-www-form-urlencoded', 'text/plain']) {
    app.addContentTypeParser(type, { parseAs: 'buffer' }, (_request, body, done) => {
      done(null, body);
    });
  }
  for (const operation of operations) {
    const url = operation.path.replace(/\{(\w+)\}/g, ':$1');
    for (const route of operation.takesSubpaths ? [url, `${url}/*`] : [url]) {
      app.route({
        method: [...operation.methods],
        url: route,
        bodyLimit: operation.bodyBytes ?? LIMITS.bodyBytes,
        config: { tokenInUrl: operation.tokenInUrl },
        handler: (request: Request, reply) => handle(hub, operation, request, reply),
      });
    }
  }
}

function handle(hub: Hub, operation: Operation, request: Request, reply: FastifyReply): unknown {
  const { id, '*': rest, ...params } = request.params;
  const call: Call = {
    hub,
    caller: callerOf(request),
    wait: readWait(request.query.wait),
    onAbandon(callback) {
      if (reply.raw.destroyed) callback();
      reply.raw.once('close', callback);
      return () => reply.raw.off('close', callback);
    },
  };
  const warnings = new Set<string>();
  const warn = (warning: string): void => void warnings.add(warning);
  const readInput = (): unknown => {
    const { headers, body: bytes = NO_BYTES } = request;
    const { 'content-type': type = '', 'content-encoding': encoding = 'identity' } = headers;
    if (encoding !== 'identity') throw new Problem('unsupported-media-type', 'Send the body uncompressed.');
    const { wait, ...query } = queryOf(request, warn);
    if (operation.tokenInUrl) delete query.token;
    const body = readBody(operation, { bytes, type, headers, query, warn });
    return { ...typed(operation, query), ...body, ...typed(operation, params) };
  };

  const source = sourceOf(request.socket);
  const bytes = (request.body?.length ?? 0) + request.url.length;
  const result = performInTurns(operation, id, readInput, call, { source, bytes });
  if (hasLongResult(operation.name)) return sendInTurns(result, reply, hub, source);
  if (operation.deferred && !call.wait) reply.code(202);
  if (operation.mediaType) {
    reply.type(operation.mediaType).headers({
      'cache-control': 'no-store',
      'content-security-policy': "default-src 'none'; style-src 'unsafe-inline'",
    });
  }
  return withWarnings(result, warnings);
}

/** Fastify leaves the escapes in a value that is not whole UTF-8. */
function queryOf({ url, query }: Request, warn: Warn): Record<string, unknown> {
  if (!/%[89a-f]/i.test(url) || !url.includes('?')) return query;
  const decodeURIComponent = (part: string): string => unescaped(part, undefined, warn);
  return parseQuery(url.slice(url.indexOf('?') + 1), '&', '=', { decodeURIComponent });
}

/** As fast as the client reads, and with turns for others in between. */
async function sendInTurns(
  result: unknown,
  reply: FastifyReply,
  { turns }: Hub,
  source: Source,
): Promise<Readable> {
  const parts = jsonParts(await result);
  reply.type('application/json; charset=utf-8');
  return new Readable({
    read() {
      turns.run(source, 'listing', () => this.push(parts.next().value ?? null));
    },
  });
}

function readWait(wait: unknown): boolean {
  if (wait === undefined || wait === '0') return false;
  const value = wait === '' || wait === '1' || (typeof wait === 'string' ? asBoolean(wait) : undefined);
  if (value === undefined) throw new Problem('invalid-request', 'wait must be true or false.');
  return value;
}
