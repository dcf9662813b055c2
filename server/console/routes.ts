import { createHash } from 'node:crypto';
import { extname } from 'node:path';
import type { FastifyInstance, FastifyReply } from 'fastify';
import { Problem } from '../api/problem.js';
import { readPackageFile } from '../util/package-files.js';

/** Where the build puts everything that a browser may load, and nothing else. */
export const WEB_DIR = 'dist/web';

export const ASSETS_ROUTE = '/assets/*';

const MEDIA_TYPES: Record<string, string | undefined> = {
  '.css': 'text/css',
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.svg': 'image/svg+xml',
  '.txt': 'text/plain',
};

/** No segment starts with a dot, so no path leaves the folder. */
const ASSET_PATH = /^(?:[\w-]{1,64}\/){0,4}[\w-][\w.-]{0,63}\.(?:css|js|svg|txt)$/;

const SECURITY_HEADERS = {
  'content-security-policy': [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "img-src 'self' data:",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; '),
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'same-origin',
};

/** The console and the API page. Their files are the same for everyone, so they need no token. */
export function addConsoleRoutes(app: FastifyInstance): void {
  app.get('/', (_request, reply) => sendPage(reply, 'index.html'));

  app.get('/docs', (request, reply) => {
    // The page's links are relative, and a final slash would move them all.
    return /^[^?]*\/(\?|$)/.test(request.url) ? reply.redirect('../docs') : sendPage(reply, 'docs.html');
  });

  app.get<{ Params: { '*': string } }>(ASSETS_ROUTE, async ({ params: { '*': path } }, reply) => {
    const content = ASSET_PATH.test(path) ? await read(path) : undefined;
    if (!content) throw new Problem('not-found', 'The console has no such file. Reload the page.');
    return send(reply, path, content);
  });
}

async function sendPage(reply: FastifyReply, path: string): Promise<FastifyReply> {
  const content = await read(path);
  if (!content) throw new Problem('not-found', 'The web pages are not built. Run `npm run build`.');
  return send(reply, path, content);
}

async function read(path: string): Promise<Buffer | undefined> {
  try {
    return await readPackageFile(`${WEB_DIR}/${path}`);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw error;
  }
}

/** Browsers ask again each time, so that an upgrade never mixes old modules with new ones. */
function send(reply: FastifyReply, path: string, content: Buffer): FastifyReply {
  const etag = `"${createHash('sha1').update(content).digest('base64url')}"`;
  reply.headers({ ...SECURITY_HEADERS, etag, 'cache-control': 'no-cache' });
  if (reply.request.headers['if-none-match']?.includes(etag)) return reply.code(304).send();
  return reply.type(`${MEDIA_TYPES[extname(path)] ?? ''}; charset=utf-8`).send(content);
}
