import { join } from 'node:path';
import { run, shellEnv } from './deploy-support.js';

/** Installs conda-forge's Node and its npm in `prefix`. Gives the variables that run it and build addons for it. */
export async function installNode(major: number, prefix: string) {
  const source = ['--override-channels', '--channel=conda-forge'];
  await run('micromamba', ['create', '--yes', '--quiet', `--prefix=${prefix}`, ...source, `nodejs=${major}`]);
  return {
    PATH: `${join(prefix, 'bin')}:${shellEnv.PATH}`,
    npm_config_nodedir: prefix,
    // This build keeps libuv's headers beside Node's folder, where node-gyp does not look.
    CPATH: join(prefix, 'include'),
  };
}
