import { cpSync, existsSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { textOf } from '../deploy/files.js';
import { run } from './deploy-support.js';
import { installNode } from './node-release.js';

const [, NODE_MAJOR, DEBIAN] = /^ARG BASE=node:(\d+)-(\w+)-slim$/m.exec(textOf('Dockerfile'));
const NODE_HOME = '/opt/node';

/**
 * Lays out in `root` what the Dockerfile's default base holds, from Debian's and conda-forge's packages, so that no
 * container registry is needed: a minimal Debian, and Node with npm and headers under /usr/local.
 */
export async function assembleBase(root: string, downloads: string) {
  await run('mmdebstrap', ['--variant=minbase', '--include=libstdc++6,libatomic1', DEBIAN, root]);

  // This Node brings its own OpenSSL and C++ library, which in /usr/local/lib would replace Debian's.
  await installNode(Number(NODE_MAJOR), downloads);
  cpSync(downloads, join(root, NODE_HOME), { recursive: true, verbatimSymlinks: true });
  rmSync(downloads, { recursive: true });
  rmSync(join(root, 'usr/local/include'), { recursive: true });
  for (const name of ['bin/node', 'bin/npm', 'include']) {
    const link = join('/usr/local', name);
    symlinkSync(relative(dirname(link), join(NODE_HOME, name)), join(root, link));
  }

  await shareRegistry(root);
}

/** Lets npm in the build reach the same registry as npm outside it. */
async function shareRegistry(root: string) {
  const setting = async (name) => (await run('npm', ['config', 'get', name])).stdout.trim();
  const lines = [`registry=${await setting('registry')}`, 'audit=false', 'update-notifier=false'];
  const certificates = await setting('cafile');
  mkdirSync(join(root, NODE_HOME, 'etc'), { recursive: true });
  if (existsSync(certificates)) {
    cpSync(certificates, join(root, NODE_HOME, 'etc/ca.pem'), { dereference: true });
    lines.push(`cafile=${NODE_HOME}/etc/ca.pem`);
  }
  writeFileSync(join(root, NODE_HOME, 'etc/npmrc'), lines.join('\n'));
}
