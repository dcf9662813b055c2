// The build's last step, run from the package's root: the files that browsers need and tsc does not make.
import { cpSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { WEB_DIR } from './routes.js';

/** Copied, so that users install neither the rest of that package nor its telemetry script. */
const SWAGGER_FILES = {
  'swagger-ui-bundle.js': 'swagger-ui-bundle.js',
  'swagger-ui-bundle.js.LICENSE.txt': 'swagger-ui-bundle.js.LICENSE.txt',
  'swagger-ui.css': 'swagger-ui.css',
  LICENSE: 'LICENSE.txt',
  NOTICE: 'NOTICE.txt',
};

cpSync('server/console/static', WEB_DIR, { recursive: true });
for (const [from, to] of Object.entries(SWAGGER_FILES)) {
  cpSync(fileURLToPath(import.meta.resolve(`swagger-ui-dist/${from}`)), `${WEB_DIR}/swagger-ui/${to}`);
}
