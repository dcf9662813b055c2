import type { FastifyInstance } from 'fastify';
import { requireAllDisplays, requireScopes } from '../api/access.js';
import { Problem } from '../api/problem.js';
import type { Hub } from '../hub/hub.js';
import { readPackageFile } from '../util/package-files.js';
import { callerOf } from './gate.js';

/** The routes that are about the daemon rather than a display. All but the metrics are open to anyone. */
export function addServiceRoutes(app: FastifyInstance, hub: Hub): void {
  app.get('/healthz', () => ({ status: 'ok' }));

  app.get('/readyz', () => {
    const displays = [...hub.displays.values()]
      .filter(({ panel }) => panel.status !== 'online')
      .map(({ id }) => id);
    if (displays.length === 0) return { status: 'ready' };
    const detail = `Not online: ${displays.join(', ')}. GET /v1/displays gives each one's cause and cure.`;
    throw new Problem('not-ready', detail, { displays });
  });

  app.get('/metrics', async (request, reply) => {
    const caller = callerOf(request);
    requireScopes(caller, ['read']);
    requireAllDisplays(caller);
    const { contentType, text } = await hub.metrics.scrape();
    reply.type(contentType);
    return text;
  });

  for (const name of ['openapi.json', 'asyncapi.json']) {
    app.get(`/${name}`, (_request, reply) => {
      reply.type('application/json');
      return readPackageFile(`openapi/${name}`);
    });
  }
}
