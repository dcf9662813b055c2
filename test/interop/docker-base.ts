import { cpSync, existsSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { textOf } from '../deploy/files.js';
import { run } from './deploy-support.js';

const [, NODE_MAJOR, DEBIAN] = /^ARG BASE=node:(\d+)-(\w+)-slim$/m.exec(textOf('Dockerfile'));
/** The npm that comes with that Node. */
const NPM = 'npm@10';

/**
 * Lays out in `root` what the Dockerfile's default base holds, from Debian's and npm's packages, so that no
 * container registry is needed: a minimal Debian, and Node with npm and headers under /usr/local.
 */
export async function assembleBase(root: string, downloads: string) {
  await run('mmdebstrap', ['--variant=minbase', '--include=libstdc++6,libatomic1', DEBIAN, root]);

  const node = `node-linux-${process.arch}`;
  await run('npm', ['install', '--ignore-scripts', '--prefix', downloads, `${node}@${NODE_MAJOR}`, NPM]);
  const local = join(root, 'usr/local');
  const copy = (from, to) =>
    cpSync(join(downloads, 'node_modules', from), join(local, to), { recursive: true });
  copy(`${node}/bin`, 'bin');
  copy(`${node}/include`, 'include');
  copy('npm', 'lib/node_modules/npm');
  symlinkSync('../lib/node_modules/npm/bin/npm-cli.js', join(local, 'bin/npm'));
  rmSync(downloads, { recursive: true });

  await shareRegistry(root);
}

/** Lets npm in the build reach the same registry as npm outside it. */
async function shareRegistry(root: string) {
  const setting = async (name) => (await run('npm', ['config', 'get', name])).stdout.trim();
  const lines = [`registry=${await setting('registry')}`, 'audit=false', 'update-notifier=false'];
  const certificates = await setting('cafile');
  mkdirSync(join(root, 'usr/local/etc'), { recursive: true });
  if (existsSync(certificates)) {
    cpSync(certificates, join(root, 'usr/local/etc/ca.pem'), { dereference: true });
    lines.push('cafile=/usr/local/etc/ca.pem');
  }
  writeFileSync(join(root, 'usr/local/etc/npmrc'), lines.join('\n'));
}
