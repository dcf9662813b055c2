import { STATUS_CODES } from 'node:http';
import type { Duplex } from 'node:stream';
import type { FastifyInstance, FastifyReply, HTTPMethods } from 'fastify';
import type { Logger } from 'pino';
import { LIMITS } from '../api/limits.js';
import { asProblem, Problem } from '../api/problem.js';

const PROBLEM_JSON = 'application/problem+json; charset=utf-8';
const METHODS: HTTPMethods[] = ['GET', 'PUT', 'POST', 'PATCH', 'DELETE'];

export function sendProblem(reply: FastifyReply, problem: Problem): void {
  if (problem.status === 401) reply.header('www-authenticate', 'Bearer');
  if (problem.status === 429 || problem.status === 503) reply.header('retry-after', 1);
  reply.code(problem.status).type(PROBLEM_JSON).send(JSON.stringify(problem));
}

/** Fastify's own refusals. Their messages can hold the URL, and with it a token, so they are not passed on. */
export function translate(error: unknown, bodyLimit: number = LIMITS.bodyBytes): Problem | undefined {
  const { statusCode = 500 } = error as { statusCode?: number };
  if (statusCode === 413) {
    return new Problem('body-too-large', `The body is over ${bodyLimit} bytes. Send less.`);
  }
  if (statusCode === 415) {
    return new Problem('unsupported-media-type', 'Set Content-Type to application/json or text/plain.');
  }
  if (statusCode >= 500) return undefined;
  return new Problem(
    'invalid-request',
    "The request is malformed. Check the URL's escapes and Content-Length.",
  );
}

export function addErrorHandlers(app: FastifyInstance, log: Logger): void {
  app.setErrorHandler((error, request, reply) => {
    sendProblem(reply, translate(error, request.routeOptions.bodyLimit) ?? asProblem(error, log));
  });
  app.setNotFoundHandler((request, reply) => {
    const url = request.url.replace(/\?.*/, '');
    const allowed = METHODS.filter((method) => (app.findRoute({ method, url }) as unknown) !== null).join(
      ', ',
    );
    if (allowed === '') throw new Problem('not-found', 'There is no such route. /docs lists them.');
    reply.header('allow', allowed);
    throw new Problem('method-not-allowed', `This route does not take ${request.method}. Use ${allowed}.`);
  });
}

/** For what Node's parser refuses before there is a request. */
export function answerClientError(error: { code?: string }, socket: Duplex): void {
  const problem =
    error.code === 'ERR_HTTP_REQUEST_TIMEOUT'
      ? new Problem('request-timeout', 'The request came too slowly. Send it whole, at once.')
      : error.code === 'HPE_HEADER_OVERFLOW'
        ? new Problem('headers-too-large', 'The URL and headers are too long. Put text in the body.')
        : new Problem(
            'invalid-request',
            'This is not valid HTTP. Check http:// against https://, and escape the URL.',
          );
  const body = JSON.stringify(problem);
  const head = [
    `HTTP/1.1 ${problem.status} ${STATUS_CODES[problem.status] ?? ''}`,
    `Content-Type: ${PROBLEM_JSON}`,
    `Content-Length: ${Buffer.byteLength(body)}`,
    'Connection: close',
  ];
  if (socket.writable) socket.write(`${head.join('\r\n')}\r\n\r\n${body}`);
  socket.destroy();
}
