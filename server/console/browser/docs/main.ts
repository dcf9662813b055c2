import { LcdhubClient } from '../../../client/index.js';
import { DAEMON_URL, savedToken } from '../daemon.js';
import { offer, type Document } from './document.js';

interface SwaggerRequest {
  headers: { Authorization?: string };
}

declare const SwaggerUIBundle: (options: object) => {
  layoutActions: { show(key: string[], isShown: boolean): void };
};

/** There are more of them than of all other routes, and few people need one. */
const FOLDED = ['Device', 'Device commands'];

const page = document.getElementById('api');

function followColorScheme(): void {
  const dark = matchMedia('(prefers-color-scheme: dark)');
  const apply = (): boolean => document.documentElement.classList.toggle('dark-mode', dark.matches);
  dark.onchange = apply;
  apply();
}

/** The console's token serves here too, unless the user has entered another. */
function addToken(request: SwaggerRequest): SwaggerRequest {
  const token = savedToken();
  if (token !== undefined) request.headers.Authorization ??= `Bearer ${token}`;
  return request;
}

/** As far as the console's token may know them. Without one, the document's own examples stay. */
async function knownIds(): Promise<Parameters<typeof offer>[1]> {
  const client = new LcdhubClient({ url: DAEMON_URL, token: savedToken(), timeoutMs: 10_000 });
  const [displays, token, list] = await Promise.all([
    client.displays().catch(() => undefined),
    client.call('getToken').catch(() => undefined),
    client.call('listBuses').catch(() => undefined),
  ]);
  return {
    displays: displays?.map(({ id }) => id) ?? token?.displays ?? [],
    bus: list?.buses.find(({ kind }) => kind === 'i2c')?.id,
  };
}

async function showApi(): Promise<void> {
  const [response, ids] = await Promise.all([fetch('openapi.json'), knownIds()]);
  if (!response.ok) throw new Error(`HTTP ${response.status}`);
  const spec = (await response.json()) as Document;
  offer(spec, ids);
  const swagger = SwaggerUIBundle({
    domNode: page,
    spec: { ...spec, servers: [{ url: DAEMON_URL }] },
    // The default would send the document to swagger.io for a badge.
    validatorUrl: null,
    deepLinking: true,
    tryItOutEnabled: true,
    defaultModelsExpandDepth: 0,
    requestInterceptor: addToken,
    // Keeps that token out of the `curl` lines.
    showMutatedRequest: false,
  });
  // Folding a group rewrites the URL's fragment, which may be a link to one route.
  const link = location.hash;
  for (const tag of FOLDED) {
    if (decodeURIComponent(link).split('/')[1] !== tag)
      swagger.layoutActions.show(['operations-tag', tag], false);
  }
  history.replaceState(null, '', location.pathname + link);
}

followColorScheme();
showApi().catch((error: unknown) => {
  const text = `The API page did not load (${String(error)}). Check that lcdhub is running, and reload.`;
  page?.replaceChildren(
    Object.assign(document.createElement('p'), { className: 'notice', textContent: text }),
  );
});
