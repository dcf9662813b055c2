import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { monotonicMs } from '../../stand-in/monotonic.js';
import { defer, patiently } from './scope.js';

const running = new Set();
process.on('exit', () => running.forEach((child) => child.kill('SIGKILL')));
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));

export const programPath = (name: string) => fileURLToPath(new URL(`../programs/${name}`, import.meta.url));

/** A process that lives until the scope ends. If it ends sooner, so does the run. */
export function startChild(command: string, args: string[], { env = {}, ipc = false } = {}) {
  const name = [command, ...args].join(' ');
  const startedMs = monotonicMs();
  // A bare environment, so that no LCDHUB_ or NODE_ variable changes what is measured.
  const child = spawn(command, args, { env, stdio: ['ignore', 'pipe', 'pipe', ...(ipc ? ['ipc'] : [])] });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  running.add(child);
  child.on('close', (code, signal) => {
    if (running.has(child)) throw new Error(`${name} ended with ${signal ?? code}:\n${output}`);
  });
  defer(async () => {
    if (!running.delete(child)) return;
    child.kill('SIGKILL');
    await once(child, 'close');
  });

  async function printed(pattern: RegExp) {
    while (!pattern.test(output))
      await patiently(once(child.stdout, 'data'), () => `${name} never printed ${pattern}:\n${output}`);
    return pattern.exec(output);
  }

  /** Ends it as Ctrl-C would, and gives all that it printed. */
  async function interrupt() {
    running.delete(child);
    child.kill('SIGINT');
    await patiently(once(child, 'close'), () => `${name} did not stop.`);
    return output;
  }
  return { child, pid: child.pid, startedMs, printed, interrupt };
}

/** A load generator from programs/, in its own process so that it cannot delay the stand-in. */
export function startClient(name: string, settings: object) {
  const { child, pid } = startChild(process.execPath, [programPath(name), JSON.stringify(settings)], {
    ipc: true,
  });
  /** Its next message. */
  const next = async (complaint = `${name} did not answer.`) =>
    (await patiently(once(child, 'message'), () => complaint))[0];
  const ask = (message) => {
    child.send(message);
    return next();
  };
  return { pid, next, ask };
}
