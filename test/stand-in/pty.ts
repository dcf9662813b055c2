import { spawn, type ChildProcessByStdio } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { mkdtemp, rm, symlink } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable, Writable } from 'node:stream';
import { sleep, systemClock } from '../../drivers/clock.js';
import type { SerialEmulator } from '../../drivers/emulator.js';
import { CLOCK_ORIGIN_MS, monotonicMs } from './monotonic.js';
import { compile, preloadEnv } from './native.js';

type SerialChip = Pick<SerialEmulator, 'receive' | 'transmit'>;

export interface Burst {
  bytes: Uint8Array;
  baudRate: number;
  /** Both as `monotonicMs()` gives them. */
  startMs: number;
  endMs: number;
}

/**
 * A serial port with an emulated board on it. It emits `transfer` once the board has a burst from the host.
 *
 * Any process can open `path`. In one that is started with `env` or the I2C stand-in's, draining also takes the
 * wire time; only then can a busy machine never make two writes look closer together than they were.
 */
export class PtyStandIn extends EventEmitter<{ transfer: [Burst] }> {
  private far: ChildProcessByStdio<Writable, Readable, null> | undefined;
  private toBoard = Promise.resolve();

  private constructor(
    /** Stays the same when the port is re-created, like a name under /dev/serial/by-id. */
    readonly path: string,
    readonly env: Record<string, string>,
    private readonly board: SerialChip,
  ) {
    super();
    // An emulator transmits when its reply has crossed the wire.
    board.transmit = (bytes) => this.far?.stdin.write(bytes);
  }

  static async start(board: SerialChip) {
    const env = await preloadEnv();
    const pty = new PtyStandIn(join(await mkdtemp(join(tmpdir(), 'lcdhub-pty-')), 'tty'), env, board);
    await pty.create();
    return pty;
  }

  /** Plugs the adapter in again after `remove`. */
  async create() {
    const far = spawn(await compile('pty'), { stdio: ['pipe', 'pipe', 'inherit'] });
    const lines = createInterface({ input: far.stdout });
    const terminal = await new Promise<string>((resolve, reject) => {
      lines.once('line', resolve);
      far.once('error', reject).once('exit', () => reject(new Error('No pseudo-terminal could be made.')));
    });
    lines.on('line', (line) => this.receive(line));
    this.far = far;
    await symlink(terminal, this.path);
  }

  /** Unplugs the adapter: the path goes, and open handles are hung up. */
  async remove() {
    const { far } = this;
    if (!far) return;
    this.far = undefined;
    await rm(this.path);
    far.stdin.end();
    await once(far, 'close');
  }

  /** A list that grows by each burst from now on. */
  record() {
    const bursts: Burst[] = [];
    this.on('transfer', (burst) => bursts.push(burst));
    return bursts;
  }

  async stop() {
    await this.remove();
    await rm(dirname(this.path), { recursive: true, force: true });
  }

  private receive(line: string) {
    const [start, baud, hex = ''] = line.split(' ');
    const [startMs, baudRate] = [Number(start), Number(baud)];
    const bytes = new Uint8Array(Buffer.from(hex, 'hex'));
    const byteMs = 10_000 / baudRate;
    const endMs = startMs + bytes.length * byteMs;
    this.toBoard = this.toBoard.then(async () => {
      await sleep(systemClock, endMs - monotonicMs());
      this.board.receive(bytes, { startMs: startMs - CLOCK_ORIGIN_MS, byteMs });
      this.emit('transfer', { bytes, baudRate, startMs, endMs });
    });
  }
}
