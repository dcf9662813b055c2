import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import process from 'node:process';
import { setTimeout } from 'node:timers/promises';

/** The limit only ends a wait for something that never comes. */
export async function until(what, condition) {
  for (const end = Date.now() + 30_000; !(await condition()); await setTimeout(10)) {
    if (Date.now() > end) throw new Error(`Gave up waiting for ${what}.`);
  }
}

/** Runs `work` against the built daemon at `root`. Gives its result, and the state file that is left. */
export async function withDaemon(root, config, work) {
  const dir = mkdtempSync(join(tmpdir(), 'lcdhub-survey-'));
  const file = join(dir, 'lcdhub.json');
  writeFileSync(file, JSON.stringify({ ...config, stateDir: dir, server: { port: 0, rateLimit: 0 } }));
  const { bin } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const child = spawn(process.execPath, [join(root, bin.lcdhub), 'serve', '--config', file], { env: {} });
  const exited = once(child, 'close');
  let log = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (log += text));
  const url = () => /listening on (http:[^\s"]+)/.exec(log)?.[1];

  async function call(method, path, body) {
    const json = body && { headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) };
    const response = await globalThis.fetch(url() + path, { method, ...json });
    const text = await response.text();
    if (!response.ok) throw new Error(`${method} ${path}: ${text}`);
    return response.headers.get('content-type')?.includes('json') ? JSON.parse(text) : text;
  }

  try {
    await until('the daemon to listen', () => url() ?? child.exitCode !== null);
    if (!url()) throw new Error(`The daemon did not start: ${log}`);
    await until('the displays', () => call('GET', '/readyz').catch(() => false));
    const result = await work(call);
    child.kill('SIGTERM');
    await exited;
    return { result, state: readFileSync(join(dir, 'state.json'), 'utf8') };
  } finally {
    child.kill('SIGKILL');
    await exited;
    rmSync(dir, { recursive: true, force: true });
  }
}
