import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { scratchDir } from './daemon.js';

export const BIN = fileURLToPath(new URL('../../dist/server/cli/main.js', import.meta.url));

/** The built `lcdhub` as a child process, which is killed when the test ends. */
export function lcdhub(args: string[], env = {}) {
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('LCDHUB_'));
  const child = spawn(process.execPath, [BIN, ...args], {
    env: { ...Object.fromEntries(inherited), ...env },
  });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'])
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  const exited = once(child, 'close').then(([code]) => ({ code, ...output }));
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await exited;
  });

  /** The first match in its standard output, whenever it comes. */
  async function printed(pattern: RegExp) {
    while (!pattern.test(output.stdout)) {
      const event = await Promise.race([once(child.stdout, 'data'), exited]);
      if ('code' in event && !pattern.test(output.stdout))
        throw new Error(`lcdhub ended: ${JSON.stringify(event)}`);
    }
    return pattern.exec(output.stdout);
  }
  return { child, output, exited, printed };
}

/** `lcdhub serve` on a free loopback port, with `document` as its config file. */
export async function serveProcess(document, env = {}) {
  const dir = scratchDir();
  const file = join(dir, 'lcdhub.json');
  writeFileSync(file, JSON.stringify(document));
  const running = lcdhub(['serve', '--config', file, '--port', '0'], {
    LCDHUB_STATE_DIR: join(dir, 'state'),
    ...env,
  });
  const [, url] = await running.printed(/listening on (https?:\/\/[^\s"]+)/);
  return { ...running, url, file };
}
