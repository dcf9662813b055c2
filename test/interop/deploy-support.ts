import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { pathOf, textOf } from '../deploy/files.js';

/** For what compiles or installs. It only ends a hung test. */
export const BUILD_TIMEOUT_MS = 20 * 60_000;

/** A shell's variables, without those that `npm run` adds about this checkout. */
export const shellEnv = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(LCDHUB_|NODE_ENV$|npm_(?!config_(nodedir|registry|cache)$))/.test(name),
  ),
);

/** Gives a program's output, and fails with the end of it. */
export function run(program: string, args: string[], options = {}) {
  return new Promise((resolve, reject) => {
    execFile(program, args, { env: shellEnv, maxBuffer: 2 ** 26, ...options }, (error, stdout, stderr) => {
      if (!error) resolve({ stdout, stderr });
      else if (error.code === 'ENOENT')
        reject(new Error(`${program} is not installed. .ci/run lists the programs that the tests need.`));
      else
        reject(
          new Error(`${program} ended with ${error.code}:\n${stdout.slice(-3000)}${stderr.slice(-3000)}`),
        );
    });
  });
}

/** The working tree as a fresh clone would have it: nothing built, nothing installed. */
export async function copyCheckout(to: string) {
  const list = ['ls-files', '-z', '--cached', '--others', '--exclude-standard'];
  const { stdout } = await run('git', list, { cwd: pathOf('') });
  for (const name of stdout.split('\0')) {
    if (name && existsSync(pathOf(name))) cpSync(pathOf(name), join(to, name));
  }
}

/** The package of the build that is in the checkout. install.test.ts packs a fresh clone, which takes longer. */
export async function packCheckout(to: string) {
  await run('npm', ['pack', '--ignore-scripts', '--pack-destination', to], { cwd: pathOf('') });
  return join(to, `lcdhub-${JSON.parse(textOf('package.json')).version}.tgz`);
}

/** Starts a daemon through any launcher, and waits until it listens. It is stopped when the test ends. */
export async function launch(program: string, args: string[], options = {}) {
  const child = spawn(program, args, { env: shellEnv, ...options, stdio: ['ignore', 'pipe', 'pipe'] });
  let output = '';
  const exited = once(child, 'close').then(([code]) => code);
  const { pid, url } = await new Promise((resolve, reject) => {
    const read = (text) => {
      const line = /^\{.*listening on.*\}$/m.exec((output += text));
      if (line) resolve(JSON.parse(line[0]));
    };
    child.stdout.on('data', read);
    child.stderr.on('data', read);
    exited.then((code) => reject(new Error(`${program} ended with ${code}: ${output}`)), reject);
  });
  onTestFinished(async () => {
    if (child.exitCode === null && child.signalCode === null) process.kill(pid, 'SIGKILL');
    await exited;
  });
  return { child, pid, url, exited, output: () => output };
}
