import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { textOf } from '../deploy/files.js';
import { scratchDir } from '../support/daemon.js';
import { expectConsole, wiredBoard } from './deploy-board.js';
import { BUILD_TIMEOUT_MS, copyCheckout, launch, run, shellEnv } from './deploy-support.js';
import { installNode } from './node-release.js';

vi.setConfig({ testTimeout: BUILD_TIMEOUT_MS, hookTimeout: BUILD_TIMEOUT_MS });

const clone = mkdtempSync(join(tmpdir(), 'lcdhub-clone-'));
const tools = mkdtempSync(join(tmpdir(), 'lcdhub-tools-'));
const gitUrl = `git+file://${clone}`;

/** The options are those in docs/deployment.md. */
const GLOBAL = ['install', '--global', '--allow-scripts=i2c-bus,koffi'];
const LEFT_OUT = ['deploy/.env', 'deploy/config/lcdhub.yaml', 'dist/server/old.js', 'dist/web/old.js'];

const USE_CLIENT = `
  import { LcdhubClient } from 'lcdhub/client';
  await new LcdhubClient({ url: process.argv[1] }).text('hall', 'Installed', { wait: true });`;

beforeAll(async () => {
  await copyCheckout(clone);
  const git = (...args) => run('git', ['-c', 'user.name=test', '-c', 'user.email=', ...args], { cwd: clone });
  await git('init');
  await git('add', '.');
  await git('commit', '--no-gpg-sign', '--message', 'The working tree');
});

afterAll(() => {
  for (const folder of [clone, tools]) rmSync(folder, { recursive: true, force: true });
});

/** Runs npm with an empty folder as the place for global packages. */
function npmInto(prefix: string, args: string[], [program, ...first] = ['npm'], env = {}) {
  mkdirSync(join(prefix, 'lib'));
  return run(program, [...first, ...args], {
    cwd: prefix,
    env: { ...shellEnv, ...env, npm_config_prefix: prefix },
  });
}

/** Each installed package's path, as the lockfile writes it, and its version. */
function versionsIn(root: string) {
  return readdirSync(root, { recursive: true })
    .flatMap((name) => /^((?:\/?node_modules\/(?:@[^/]+\/)?[^/]+)+)\/package\.json$/.exec(name)?.[1] ?? [])
    .map((path) => [path, JSON.parse(readFileSync(join(root, path, 'package.json'), 'utf8')).version]);
}

async function expectWorking(prefix: string, variables = {}) {
  const board = await wiredBoard(prefix, { port: 0 });
  const env = {
    ...shellEnv,
    ...variables,
    ...board.env,
    LCDHUB_CONFIG: board.config,
    LCDHUB_STATE_DIR: join(prefix, 'state'),
  };
  const { url } = await launch(join(prefix, 'bin/lcdhub'), ['serve'], { cwd: prefix, env });
  await expectConsole(url);
  await run('node', ['--input-type=module', '--eval', USE_CLIENT, url], { cwd: join(prefix, 'lib') });
  expect(board.topRow()).toBe('Installed');
}

describe('a tarball that is packed in a clone', () => {
  let tarball;

  beforeAll(async () => {
    for (const name of LEFT_OUT) {
      mkdirSync(dirname(join(clone, name)), { recursive: true });
      writeFileSync(join(clone, name), 'a token, or an old build');
    }
    await run('npm', ['ci', '--ignore-scripts'], { cwd: clone });
    await run('npm', ['pack', '--pack-destination', tools], { cwd: clone });
    tarball = join(tools, readdirSync(tools)[0]);
    // Debian 13 has npm 9.2, and npm 12 needs a later Node than lcdhub does.
    const npms = ['9.2', '10', '11', '12'].map((version) => `npm${parseInt(version)}@npm:npm@${version}`);
    const options = ['--ignore-scripts', '--no-bin-links', `--prefix=${tools}`];
    await run('npm', ['install', ...options, ...npms]);
  });

  test('holds the manual and the unit, no secret or stale file, and leaves the clone as it was', async () => {
    const names = (await run('tar', ['--list', '--file', tarball])).stdout
      .replace(/^package\//gm, '')
      .split('\n');
    const manual = (await run('git', ['ls-files', 'docs'], { cwd: clone })).stdout.trim().split('\n');
    expect(names).toEqual(
      expect.arrayContaining([...manual, 'deploy/lcdhub.service', 'deploy/60-lcdhub.rules']),
    );
    expect(LEFT_OUT.filter((name) => names.includes(name))).toEqual([]);
    expect((await run('git', ['status', '--short'], { cwd: clone })).stdout).toBe('');
  });

  test.each([9, 10, 11, 12])(
    "npm %i installs the lockfile's versions with no warning, and they work",
    async (major) => {
      const [prefix, modules] = [scratchDir(), join(tools, 'node_modules')];
      const env = major === 12 ? await installNode(24, join(tools, 'node24')) : {};
      const npm = ['node', `${modules}/npm${major}/bin/npm-cli.js`];
      const { stderr } = await npmInto(prefix, [...GLOBAL, tarball], npm, env);
      // Where Node's headers are is a setting of this test or this machine, not of the package.
      expect(stderr.split('\n').filter((line) => /warn/i.test(line) && !line.includes('nodedir'))).toEqual(
        [],
      );

      const installed = versionsIn(join(prefix, 'lib/node_modules/lcdhub'));
      const { packages } = JSON.parse(textOf('package-lock.json'));
      expect(installed.filter(([path, version]) => packages[path]?.version !== version)).toEqual([]);
      const needed = Object.keys(packages).filter(
        (path) => path && !packages[path].dev && !packages[path].cpu,
      );
      expect(installed.map(([path]) => path)).toEqual(expect.arrayContaining(needed));
      await expectWorking(prefix, env);
    },
  );
});

test('installed from a git URL, it serves its console and the client writes to an I2C display', async () => {
  const prefix = scratchDir();
  await npmInto(prefix, [...GLOBAL, '--install-links', '--allow-git=root', gitUrl]);
  await expectWorking(prefix);
});

test('a git URL without --install-links is refused with the cure, rather than left as a dead link', async () => {
  const prefix = scratchDir();
  const installed = npmInto(prefix, [...GLOBAL, '--allow-git=root', gitUrl]);
  await expect(installed).rejects.toThrow('needs --install-links');
  expect(existsSync(join(prefix, 'bin')) ? readdirSync(join(prefix, 'bin')) : []).toEqual([]);
});
