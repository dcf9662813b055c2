import { chmodSync, chownSync, cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { scratchDir } from '../support/daemon.js';
import { freePort } from '../support/free-port.js';
import { expectConsole, wiredBoard } from './deploy-board.js';
import { BUILD_TIMEOUT_MS, copyCheckout, launch, run } from './deploy-support.js';
import { assembleBase } from './docker-base.js';

const TOKEN = 'a-token-for-this-test';
const home = mkdtempSync(join(tmpdir(), 'lcdhub-image-'));
const STORE = ['--storage-driver=vfs', `--root=${home}/store`, `--runroot=${home}/run`];
const buildah = async (...args) => (await run('buildah', [...STORE, ...args])).stdout.trim();

let image, container, rootfs;

beforeAll(async () => {
  if (process.getuid() !== 0) throw new Error('Building the image without an engine needs root.');
  const base = await buildah('from', 'scratch');
  await assembleBase(await buildah('mount', base), join(home, 'downloads'));
  await buildah('config', '--env=PATH=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin', base);
  await buildah('commit', '--rm', base, 'base');

  const context = join(home, 'context');
  await copyCheckout(context);
  // The OCI format has no health check.
  const options = [
    '--isolation=chroot',
    '--format=docker',
    '--build-arg=BASE=localhost/base',
    '--tag=lcdhub',
  ];
  await buildah('build', ...options, context);
  image = JSON.parse(await buildah('inspect', '--type=image', 'lcdhub')).Docker.config;
  container = await buildah('from', 'lcdhub');
  rootfs = await buildah('mount', container);
}, BUILD_TIMEOUT_MS);

afterAll(() => rmSync(home, { recursive: true, force: true }));

/** Runs a command in the container, as the image's user and with no capabilities. */
function inside(command: string[], ...options: string[]) {
  return buildah('run', '--isolation=chroot', '--cap-drop=ALL', ...options, container, '--', ...command);
}

/** Starts the image's own command as `docker run --read-only` would. Buildah has no such option. */
function serveReadOnly(env: object, volumes: Record<string, string>) {
  const mounts = Object.entries({ '/proc': '/proc', ...volumes }).map(([target, source]) => {
    mkdirSync(join(rootfs, target), { recursive: true });
    return `mount --rbind '${source}' '.${target}'`;
  });
  const script = ['mount --bind --read-only "$0" "$0"', 'cd "$0"', ...mounts, 'exec "$@"'].join(' && ');
  const variables = [...image.Env, ...Object.entries(env).map((pair) => pair.join('='))];
  return launch('unshare', [
    ...['--mount', 'sh', '-c', script, rootfs],
    ...['chroot', `--userspec=${image.User}`, '.', 'env', '-i', ...variables],
    ...[...image.Entrypoint, ...image.Cmd],
  ]);
}

test('the image runs as an ordinary user, who can write to the state volume and not to the program', async () => {
  expect(await inside(['id', '-u'])).toBe('1000');
  expect(Object.keys(image.Volumes)).toEqual(['/var/lib/lcdhub']);
  const find = ['find', '/opt', '/usr/local', '/var/lib/lcdhub', '-writable'];
  expect(await inside(find)).toBe('/var/lib/lcdhub');
});

test('the image holds no compiler', async () => {
  const names = ['cc', 'gcc', 'g++', 'make', 'python3', 'tsc', 'node'].flatMap((name) => [
    '-o',
    '-name',
    name,
  ]);
  const { stdout } = await run('find', ['.', '-xtype', 'f', '(', '-false', ...names, ')'], { cwd: rootfs });
  expect(stdout.trim().split('\n').sort()).toEqual(['./opt/node/bin/node', './usr/local/bin/node']);
});

test('without a token it refuses to start, and names both cures', async () => {
  const started = inside([...image.Entrypoint, ...image.Cmd]);
  await expect(started).rejects.toThrow(/there is no token.*LCDHUB_TOKEN.*auth: none/);
});

test('on a read-only root it writes to an I2C display, is healthy, and says farewell at SIGTERM', async () => {
  const [etc, state, libraries] = [scratchDir(), scratchDir(), scratchDir()];
  const board = await wiredBoard(etc, { port: await freePort() });
  const { LD_PRELOAD, LD_LIBRARY_PATH, I2C_STAND_IN } = board.env;
  cpSync(join(LD_LIBRARY_PATH.split(':')[0], LD_PRELOAD), join(libraries, LD_PRELOAD));
  for (const path of [etc, libraries, I2C_STAND_IN, join(I2C_STAND_IN, 'socket')]) chmodSync(path, 0o777);
  chownSync(state, 1000, 1000);

  const LCDHUB_CONFIG = '/etc/lcdhub/lcdhub.yaml';
  const healthCheck = () =>
    inside(
      image.Healthcheck.Test.slice(1),
      `--env=LCDHUB_CONFIG=${LCDHUB_CONFIG}`,
      `--volume=${etc}:/etc/lcdhub`,
    );
  await expect(healthCheck()).rejects.toThrow('does not answer');

  const { child, pid, url, exited } = await serveReadOnly(
    { ...board.env, LCDHUB_CONFIG, LCDHUB_TOKEN: TOKEN, LD_LIBRARY_PATH: '/media', I2C_STAND_IN: '/mnt' },
    { '/etc/lcdhub': etc, '/var/lib/lcdhub': state, '/media': libraries, '/mnt': I2C_STAND_IN },
  );
  expect(readFileSync(`/proc/${pid}/mountinfo`, 'utf8')).toMatch(/^(\S+ ){4}\/ ro,/m);

  const headers = { authorization: `Bearer ${TOKEN}` };
  const response = await fetch(`${url}/v1/displays/hall/text?wait=true`, {
    method: 'POST',
    headers,
    body: 'Hello',
  });
  expect(response.status, await response.text()).toBe(200);
  expect(board.topRow()).toBe('Hello');
  await expectConsole(url);
  await healthCheck();

  child.kill('SIGTERM');
  expect(await exited).toBe(0);
  expect(board.topRow()).toBe('Back soon');
  expect(readFileSync(join(state, 'state.json'), 'utf8')).toContain('Hello');
});
