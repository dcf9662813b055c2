import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { open, readdir, rm } from 'node:fs/promises';
import { connect, createServer, type Socket } from 'node:net';
import { join } from 'node:path';

export class StateDirInUse extends Error {
  constructor(dir: string) {
    super(
      `Another lcdhub is using the state directory ${dir}. ` +
        'Stop it, or give this one its own with stateDir or LCDHUB_STATE_DIR.',
    );
  }
}

export interface Lock {
  /** False once someone has deleted the socket or its directory. */
  intact(): boolean;
  release(): Promise<void>;
}

const SOCKET_NAME = /^lock-[0-9a-f]{12}\.sock$/;
/** `sun_path` holds 104 bytes on macOS and 108 on Linux, and Node cuts a longer path without a word. */
const LONGEST_SOCKET_PATH = 100;
/** A paused process takes connections and never answers. */
const VERDICT_TIMEOUT_MS = 2000;

/**
 * Each daemon listens on a socket of its own in the directory and only then calls the others, so of any two
 * at least one sees its rival. The kernel stops answering for a dead process at once, in any container.
 */
export async function lockDirectory(dir: string): Promise<Lock> {
  const name = `lock-${randomBytes(6).toString('hex')}.sock`;
  const path = join(dir, name);
  const shortcut = Buffer.byteLength(path) > LONGEST_SOCKET_PATH ? await open(dir) : undefined;
  const socketDir = shortcut ? `/proc/self/fd/${shortcut.fd}` : dir;

  let won = false;
  const callers = new Set<Socket>();
  const server = createServer((caller) => {
    callers.add(caller.on('error', () => caller.destroy()).on('close', () => callers.delete(caller)));
    if (won) caller.end('held');
  }).unref();
  // A failed accept, for want of file descriptors, leaves the caller to time out and back off.
  server.on('error', () => undefined);

  const lock: Lock = {
    intact: () => existsSync(path),
    async release() {
      server.close();
      for (const caller of callers) caller.destroy();
      await shortcut?.close();
    },
  };

  try {
    await once(server.listen({ path: join(socketDir, name), writableAll: true }), 'listening');
    for (const rival of await readdir(dir)) {
      if (rival === name || !SOCKET_NAME.test(rival)) continue;
      if (await outranksUs(join(socketDir, rival), rival < name)) throw new StateDirInUse(dir);
      await rm(join(dir, rival), { force: true }).catch(() => undefined);
    }
  } catch (error) {
    await lock.release();
    throw error;
  }

  // A rival that called between our bind and our listen took the socket for a dead one.
  if (!lock.intact()) return lock.release().then(() => lockDirectory(dir));
  won = true;
  for (const caller of callers) caller.end('held');
  return lock;
}

/**
 * Of two live daemons, the one whose socket's name sorts first wins. The other says `held` if it won earlier,
 * or else hangs up.
 */
function outranksUs(socketPath: string, sortsFirst: boolean): Promise<boolean> {
  return new Promise((resolve) => {
    const call = connect(socketPath).setTimeout(VERDICT_TIMEOUT_MS);
    const decide = (outranks: boolean): void => {
      resolve(outranks);
      call.destroy();
    };
    const yields = decide.bind(null, true);
    if (sortsFirst) call.on('connect', yields);
    call.on('data', yields).on('timeout', yields).on('end', decide.bind(null, false));
    call.on('error', ({ code = '' }: NodeJS.ErrnoException) => {
      decide(!['ECONNREFUSED', 'ECONNRESET', 'ENOENT'].includes(code));
    });
  });
}
