// npm's `prepare` step: builds dist/, also during a global install, for which npm fetches no dev dependencies.
// `prepack` takes this step out of package.json and `postpack` puts it back. A tarball does not need it, and npm
// would warn of a script that it has not been allowed to run.
import { spawnSync } from 'node:child_process';
import { existsSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import process from 'node:process';

// The options of a global install would make the commands below global too, or be refused by them.
const { npm_config_global, npm_config_location, npm_config_allow_scripts, ...env } = process.env;
const isGlobal = npm_config_global === 'true' || npm_config_location === 'global';

/** Without --install-links, npm reports success and leaves a link to a clone that it has deleted. */
function isLinkedToTemporaryClone() {
  const installed = join(env.npm_config_global_prefix ?? '', 'lib/node_modules/lcdhub');
  return '_PACOTE_NO_PREPARE_' in env && existsSync(installed) && realpathSync(installed) === process.cwd();
}

if (isLinkedToTemporaryClone()) {
  process.stderr.write(
    'A global install from a git URL needs --install-links. Run it again with that option.\n',
  );
  process.exit(1);
}

// `npm ci` ends by running this step again, with the compiler in place.
const command = isGlobal && !existsSync('node_modules/typescript') ? 'npm ci --include=dev' : 'npm run build';
process.exitCode = spawnSync(command, { env, shell: true, stdio: 'inherit' }).status ?? 1;
