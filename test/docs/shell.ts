import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { scratchDir } from '../support/daemon.js';
import { BIN } from '../support/process.js';

/**
 * A terminal in an empty folder, for the manual's commands. Whatever host and port they name, `curl` and
 * `lcdhub` reach only `port` on this machine. An HTTP error fails a command.
 */
export function terminal(port: number, more = {}) {
  const [home, bin] = [scratchDir(), scratchDir()];
  writeFileSync(join(bin, 'lcdhub'), `#!/bin/sh\nexec '${process.execPath}' '${BIN}' "$@"\n`, {
    mode: 0o755,
  });
  const curlOptions = [`connect-to = "::127.0.0.1:${port}"`, 'fail-with-body', 'silent', 'show-error'];
  writeFileSync(join(home, '.curlrc'), curlOptions.join('\n'));
  const env = {
    PATH: `${bin}:${process.env.PATH}`,
    HOME: home,
    CURL_HOME: home,
    LANG: 'C.UTF-8',
    LCDHUB_URL: `http://127.0.0.1:${port}`,
    LCDHUB_PORT: String(port),
    ...more,
  };

  function start(script: string, variables = {}) {
    const child = spawn('bash', ['-e', '-o', 'pipefail', '-c', script], {
      cwd: home,
      env: { ...env, ...variables },
      stdio: ['ignore', 'pipe', 'pipe'],
      detached: true,
    });
    const output = { stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr'])
      child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
    let running = true;
    const exited = once(child, 'close').then(([code]) => ((running = false), { code, ...output }));
    /** To the whole process group, as Ctrl-C is. */
    const signal = (name) => running && process.kill(-child.pid, name);
    onTestFinished(async () => {
      signal('SIGKILL');
      await exited;
    });
    return { output, exited, signal, pid: child.pid };
  }
  return { start, run: (script, variables = {}) => start(script, variables).exited };
}
