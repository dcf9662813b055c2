import { Readable } from 'node:stream';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { Receipt } from '../api/display-schemas.js';
import { asBoolean, misreadWarning, readBody, typed } from '../api/operations/body.js';
import { hasLongResult, performInTurns } from '../api/operations/in-turns.js';
import { operations } from '../api/operations/index.js';
import type { Call, Operation } from '../api/operations/operation.js';
import { Problem } from '../api/problem.js';
import type { Hub } from '../hub/hub.js';
import { jsonParts } from '../util/json-parts.js';
import type { Source } from '../util/turns.js';
import { callerOf } from './gate.js';
import { sourceOf } from './turns.js';

type Request = FastifyRequest<{
  Params: Record<string, string>;
  Querystring: Record<string, unknown>;
  Body: Buffer | undefined;
}>;

/** A route for each operation. */
export function addRoutes(app: FastifyInstance, hub: Hub): void {
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', { parseAs: 'buffer' }, (_request, body, done) => {
    done(null, body);
  });
  for (const operation of operations) {
    app.route({
      method: [...operation.methods],
      url: operation.path.replace(/\{(\w+)\}/g, ':$1'),
      handler: (request: Request, reply) => handle(hub, operation, request, reply),
    });
  }
}

function handle(hub: Hub, operation: Operation, request: Request, reply: FastifyReply): unknown {
  const { id, ...params } = request.params;
  const { wait, ...query } = request.query;
  const call: Call = {
    hub,
    caller: callerOf(request),
    wait: readWait(wait),
    onAbandon(callback) {
      if (reply.raw.destroyed) callback();
      reply.raw.once('close', callback);
      return () => reply.raw.off('close', callback);
    },
  };
  let warning: string | undefined;
  const readInput = (): unknown => {
    const { 'content-type': type, 'content-encoding': encoding = 'identity' } = request.headers;
    if (encoding !== 'identity') throw new Problem('unsupported-media-type', 'Send the body uncompressed.');
    const body = readBody(operation, request.body, type);
    if (operation.bareText) warning = misreadWarning(body.text, type);
    // `curl -d ''` means empty text.
    const empty = operation.bareText && !request.body?.length ? { text: '' } : undefined;
    return { ...empty, ...typed(operation, query), ...body, ...typed(operation, params) };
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
  return warning === undefined ? result : withWarning(result, warning);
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

/** Only the text routes get here, and they all answer with a receipt. */
async function withWarning(result: unknown, warning: string): Promise<Receipt> {
  const receipt = (await result) as Receipt;
  return { ...receipt, warnings: [warning, ...receipt.warnings] };
}

function readWait(wait: unknown): boolean {
  if (wait === undefined || wait === '0') return false;
  const value = wait === '' || wait === '1' || (typeof wait === 'string' ? asBoolean(wait) : undefined);
  if (value === undefined) throw new Problem('invalid-request', 'wait must be true or false.');
  return value;
}
