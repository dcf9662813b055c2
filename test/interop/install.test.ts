import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { scratchDir } from '../support/daemon.js';
import { expectConsole, wiredBoard } from './deploy-board.js';
import { BUILD_TIMEOUT_MS, copyCheckout, launch, run, shellEnv } from './deploy-support.js';

vi.setConfig({ testTimeout: BUILD_TIMEOUT_MS });

const clone = mkdtempSync(join(tmpdir(), 'lcdhub-clone-'));
const gitUrl = `git+file://${clone}`;

/** The options are those in docs/deployment.md. */
const GLOBAL = ['install', '--global', '--allow-scripts=i2c-bus'];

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

afterAll(() => rmSync(clone, { recursive: true, force: true }));

/** Runs npm with an empty folder as the place for global packages. */
function npmInto(prefix: string, args: string[]) {
  mkdirSync(join(prefix, 'lib'));
  return run('npm', args, { cwd: prefix, env: { ...shellEnv, npm_config_prefix: prefix } });
}

async function expectWorking(prefix: string) {
  const board = await wiredBoard(prefix, { port: 0 });
  const env = {
    ...shellEnv,
    ...board.env,
    LCDHUB_CONFIG: board.config,
    LCDHUB_STATE_DIR: join(prefix, 'state'),
  };
  const { url } = await launch(join(prefix, 'bin/lcdhub'), ['serve'], { cwd: prefix, env });
  await expectConsole(url);
  await run('node', ['--input-type=module', '--eval', USE_CLIENT, url], { cwd: join(prefix, 'lib') });
  expect(board.topRow()).toBe('Installed');
}

test('packed in a clone and installed, it serves its console and the client writes to an I2C display', async () => {
  const prefix = scratchDir();
  mkdirSync(join(clone, 'deploy/config'));
  for (const name of ['.env', 'config/lcdhub.yaml']) writeFileSync(join(clone, 'deploy', name), 'a token');
  await run('npm', ['ci', '--ignore-scripts'], { cwd: clone });
  await run('npm', ['pack', '--pack-destination', prefix], { cwd: clone });
  await npmInto(prefix, [...GLOBAL, join(prefix, readdirSync(prefix)[0])]);
  await expectWorking(prefix);

  const deploy = readdirSync(join(prefix, 'lib/node_modules/lcdhub/deploy'));
  expect(deploy).toContain('lcdhub.service');
  expect(deploy).not.toContain('.env');
  expect(deploy).not.toContain('config');
});

test('installed from a git URL, it does the same', async () => {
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
