import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { scratchDir } from '../support/daemon.js';

const INSTALL = 'Run `apt install lcdproc libio-lcdproc-perl`.';

export const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 20 });

export function installed(path: string) {
  if (!existsSync(path)) throw new Error(`${path} is missing. ${INSTALL}`);
  return path;
}

export function scratchFile(name: string, text: string) {
  const path = join(scratchDir(), name);
  writeFileSync(path, text);
  return path;
}

/** A child process, which is killed when the test ends. */
export function start(program: string, args: string[], env = {}) {
  const child = spawn(program, args, { env: { ...process.env, ...env } });
  const running = { child, output: '', exited: once(child, 'close') };
  child.stdout.setEncoding('latin1').on('data', (text) => (running.output += text));
  child.stderr.resume();
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await running.exited;
  });
  return running;
}

async function listening(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server.address().port;
}

/** A loopback port that passes everything on to `port`, and keeps what was said. */
export async function tap(port: number) {
  const heard = { port: 0, sent: '', replies: '' };
  const server = createServer((client) => {
    const upstream = connect(port, '127.0.0.1');
    client.on('data', (bytes) => (heard.sent += bytes.toString('latin1'))).pipe(upstream);
    upstream.on('data', (bytes) => (heard.replies += bytes.toString('latin1'))).pipe(client);
    client.on('error', () => upstream.destroy());
    upstream.on('error', () => client.destroy());
  });
  onTestFinished(() => void server.close());
  heard.port = await listening(server);
  return heard;
}

async function unusedPort() {
  const probe = createServer();
  const port = await listening(probe);
  await once(probe.close(), 'close');
  return port;
}

/** The command that runs LCDd with this driver. `lines` continue the config file, from the driver's section. */
function lcddCommand(driver: string, port: number, lines: string[]) {
  const drivers = readdirSync('/usr/lib')
    .map((dir) => `/usr/lib/${dir}/lcdproc/`)
    .find((dir) => existsSync(dir));
  const config = [
    ...['[server]', `DriverPath=${drivers}`, `Driver=${driver}`, 'Bind=127.0.0.1', `Port=${port}`],
    ...['ServerScreen=no', 'Heartbeat=off', 'ReportToSyslog=no', 'ReportLevel=0', `[${driver}]`],
    ...[...lines, ''],
  ];
  return [installed('/usr/sbin/LCDd'), '-f', '-c', scratchFile('LCDd.conf', config.join('\n'))];
}

/** Debian's LCDd with one of its hardware drivers. Gives its port, which opens before the driver starts. */
export async function startLcddOn(driver: string, settings: Record<string, string | number>, env = {}) {
  const port = await unusedPort();
  const lines = Object.entries(settings).map(([name, value]) => `${name}=${value}`);
  const [program, ...args] = lcddCommand(driver, port, lines);
  start(program, args, env);
  return port;
}

/** Gives LCDd a terminal, for the curses driver. Closing that terminal ends LCDd. */
const ON_TERMINAL = 'import pty, sys; pty.spawn(sys.argv[1:])';

/**
 * Debian's LCDd on a free loopback port, as a 20x4. The `text` driver prints frames; the `curses` driver
 * takes the keys in `keys` from standard input.
 */
export async function startLcdd(driver: 'text' | 'curses', keys: Record<string, string>) {
  const port = await unusedPort();
  const menu = Object.entries(keys).map(([role, key]) => `${role}Key=${key}`);
  const command = lcddCommand(driver, port, ['Size=20x4', '[menu]', ...menu]);
  const running =
    driver === 'text'
      ? start('stdbuf', ['-o0', ...command])
      : start('python3', ['-c', ON_TERMINAL, ...command], { TERM: 'xterm' });
  // Its drivers start after its port opens.
  await eventually(() => expect(running.output).toContain(driver === 'text' ? '+----' : '\x1b['));

  /** The newest whole frame. */
  function frame() {
    const [, rows = ''] = [...running.output.matchAll(/((?:\|.{20}\|\n){4})\+/g)].at(-1) ?? [];
    return rows.split('\n', 4).map((row) => row.slice(1, -1));
  }
  return { port, frame, type: (text: string) => running.child.stdin.write(text) };
}
