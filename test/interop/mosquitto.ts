import { execFileSync, spawn } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { eventually } from '../mqtt/rig.js';
import { scratchDir } from '../support/daemon.js';
import { freePort } from '../support/free-port.js';

// Debian puts the broker where only root's PATH looks.
const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` };

/** A real broker on a free loopback port, not yet started. `lines` go at the end of its config. */
export async function stoppedMosquitto(lines = []) {
  const port = await freePort();
  const file = join(scratchDir(), 'mosquitto.conf');
  const head = [`user ${userInfo().username}`, 'per_listener_settings true', 'set_tcp_nodelay true'];
  writeFileSync(
    file,
    [...head, `listener ${port} 127.0.0.1`, 'allow_anonymous true', ...lines, ''].join('\n'),
  );

  let stop = async () => undefined;
  onTestFinished(() => stop());
  async function start() {
    const child = spawn('mosquitto', ['-c', file], { env, stdio: ['ignore', 'ignore', 'pipe'] });
    let [output, ended] = ['', false];
    child.stderr.on('data', (text) => (output += text));
    child.on('error', (error) => (output += `${error.message}. Install it: apt install mosquitto`));
    const closed = new Promise((resolve) => child.on('close', resolve)).then(() => (ended = true));
    stop = async () => {
      child.kill('SIGKILL');
      await closed;
    };
    await eventually(() => ended || / running/.test(output));
    if (ended) throw new Error(`mosquitto did not start: ${output}`);
  }
  return { port, url: `mqtt://127.0.0.1:${port}`, start, stop: () => stop() };
}

export async function mosquitto(lines = []) {
  const broker = await stoppedMosquitto(lines);
  await broker.start();
  return broker;
}

/** A broker with a second listener, which has these settings. The first stays open to the test. */
export async function mosquittoWithDoor(settings) {
  const door = await freePort();
  return { ...(await mosquitto([`listener ${door} 127.0.0.1`, ...settings])), door };
}

export function passwordFile(username, password) {
  const file = join(scratchDir(), 'passwords');
  execFileSync('mosquitto_passwd', ['-c', '-b', file, username, password]);
  return file;
}

/** The paths of an authority, and of the certificates that it has signed for 127.0.0.1 and for a client. */
export function certificates() {
  const dir = scratchDir();
  function make(name, ...more) {
    const [cert, key] = [join(dir, `${name}.pem`), join(dir, `${name}.key`)];
    const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2'.split(' ');
    execFileSync('openssl', [...request, '-subj', `/CN=${name}`, '-out', cert, '-keyout', key, ...more], {
      stdio: 'pipe',
    });
    return { cert, key };
  }
  const ca = make('ca');
  const signed = ['-CA', ca.cert, '-CAkey', ca.key, '-addext', 'basicConstraints=CA:FALSE'];
  const server = make('server', ...signed, '-addext', 'subjectAltName=IP:127.0.0.1');
  return { ca, server, client: make('client', ...signed) };
}
