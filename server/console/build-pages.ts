// The build's last step, run from the package's root: all that a browser loads.
import { cpSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'vite';
import { WEB_DIR } from './routes.js';

/** Copied, so that users install neither the rest of that package nor its telemetry script. */
const SWAGGER_FILES = {
  'swagger-ui-bundle.js': 'swagger-ui-bundle.js',
  'swagger-ui-bundle.js.LICENSE.txt': 'swagger-ui-bundle.js.LICENSE.txt',
  'swagger-ui.css': 'swagger-ui.css',
  LICENSE: 'LICENSE.txt',
  NOTICE: 'NOTICE.txt',
};

await build({
  configFile: false,
  logLevel: 'warn',
  publicDir: 'server/console/static',
  build: {
    outDir: WEB_DIR,
    emptyOutDir: true,
    modulePreload: false,
    license: { fileName: 'licenses.txt' },
    rolldownOptions: {
      input: {
        console: resolve('server/console/browser/main.tsx'),
        docs: resolve('server/console/browser/docs/main.ts'),
      },
      // The client loads it only where there is no WebSocket of the standard kind.
      external: ['ws'],
      output: {
        entryFileNames: '[name].js',
        chunkFileNames: 'shared-[hash].js',
        postBanner: '/*! The licences of the libraries in here are in licenses.txt. */',
      },
    },
  },
});
for (const [from, to] of Object.entries(SWAGGER_FILES)) {
  cpSync(fileURLToPath(import.meta.resolve(`swagger-ui-dist/${from}`)), `${WEB_DIR}/swagger-ui/${to}`);
}
