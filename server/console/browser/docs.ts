import { DAEMON_URL, savedToken } from './daemon.js';
import { h, part } from './dom.js';

interface SwaggerRequest {
  headers: { Authorization?: string };
}

declare const SwaggerUIBundle: (options: object) => unknown;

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

async function showApi(): Promise<void> {
  const response = await fetch('openapi.json');
  if (!response.ok) throw new Error(`HTTP ${response.status}`);
  SwaggerUIBundle({
    domNode: part('api'),
    spec: { ...((await response.json()) as object), servers: [{ url: DAEMON_URL }] },
    // The default would send the document to swagger.io for a badge.
    validatorUrl: null,
    deepLinking: true,
    tryItOutEnabled: true,
    defaultModelsExpandDepth: 0,
    requestInterceptor: addToken,
    // Keeps that token out of the `curl` lines.
    showMutatedRequest: false,
  });
}

followColorScheme();
showApi().catch((error: unknown) => {
  const text = `The API page did not load (${String(error)}). Check that lcdhub is running, and reload.`;
  part('api').replaceChildren(h('p', { className: 'notice' }, text));
});
