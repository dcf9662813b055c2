import { writeFile } from 'node:fs/promises';
import { Agent, request } from 'node:http';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { monotonicMs } from '../../stand-in/monotonic.js';
import { forbidViolations, plugBoards } from './boards.js';
import { programPath, startChild } from './child.js';
import { defer, patiently, scratchDir } from './scope.js';

const BIN = fileURLToPath(new URL('../../../dist/server/cli/main.js', import.meta.url));

/** The daemon's defaults, on which targets depend. */
export const POLL_MS = 20;
export const FRAME_MS = 1000 / 30;
/** A flood, or a thousand connections from one address, would otherwise measure refusals. */
export const NO_RATE_LIMIT = { rateLimit: 0 };
export const GREETING = ['Hello'];

/** The built daemon, with an emulated board for each display that is not virtual. `plug` adds to the boards and their environment. */
export async function startDaemon(displays: Record<string, object>, server = {}, sections = {}, plug?) {
  const wired = Object.entries(displays).filter(([, { bus }]) => bus !== 'virtual');
  const { glasses, env } = await plugBoards(Object.fromEntries(wired));
  const configs = Object.entries(displays).map(([id, given]) => [id, glasses[id]?.config ?? given]);
  const stateDir = await scratchDir();
  const file = join(stateDir, 'lcdhub.json');
  await writeFile(
    file,
    JSON.stringify({ server, stateDir, displays: Object.fromEntries(configs), ...sections }),
  );
  return serve(
    [BIN, 'serve', '--config', file, '--port', '0'],
    { ...env, ...(await plug?.(glasses)) },
    glasses,
  );
}

/** programs/bare.js, with its one backpack as `lcd`. */
export async function startBare() {
  const { glasses, env } = await plugBoards({ lcd: { driver: 'pcf8574' } });
  return serve([programPath('bare.js')], env, glasses);
}

async function serve(args: string[], env: object, glasses) {
  const { pid, startedMs, printed } = startChild(process.execPath, args, { env });
  forbidViolations(glasses);
  const [, url] = await printed(/listening on (http:\/\/[\d.]+:\d+)\D/);
  const agent = new Agent({ keepAlive: true });
  defer(() => agent.destroy());

  /** Gives, once a good answer has come, when the request was sent. */
  function send(method: string, path: string, body?: object) {
    const answered = new Promise((resolve, reject) => {
      let sentMs;
      const headers = body ? { 'content-type': 'application/json' } : {};
      request(url + path, { method, agent, headers }, (response) => {
        let text = '';
        response.on('data', (chunk) => (text += chunk));
        response.on('end', () =>
          response.statusCode < 300 ? resolve(sentMs) : reject(new Error(`${method} ${path} gave ${text}`)),
        );
      })
        // Just before the write, so that Node's setting up of the request is not counted.
        .on('socket', () => (sentMs = monotonicMs()))
        .on('error', reject)
        .end(body && JSON.stringify(body));
    });
    return patiently(answered, () => `${method} ${path} got no answer.`);
  }
  const write = (id: string, lines: string[]) => send('PUT', `/v1/displays/${id}/text`, { lines });
  return { pid, startedMs, url, glasses, send, write, printed };
}

/** Puts a first text on each of a server's glasses. Gives when the last one had it. */
export async function greet({ glasses, write }) {
  const shown = Object.entries(glasses).map(async ([id, glass]) => {
    await write(id, GREETING);
    return glass.shows(GREETING);
  });
  return Math.max(...(await Promise.all(shown)));
}
