import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { pino } from 'pino';
import { expect, onTestFinished } from 'vitest';
import { loadConfig } from '../../config/load.js';
import { mayBeEeprom } from '../../drivers/bus/i2c/transport.js';
import { LcdhubClient } from '../../server/client/index.js';
import { Daemon } from '../../server/daemon.js';
import { emulateBoard } from '../stand-in/board.js';
import { I2cStandIn } from '../stand-in/i2c.js';
import { scratchDir } from '../support/daemon.js';
import { lcdhub, serveProcess } from '../support/process.js';

export const TOKEN = 'a-token-for-the-tests';
export const virtual = (more = {}) => ({
  driver: 'bv4618',
  bus: 'virtual',
  size: '16x2',
  timing: 'fast',
  ...more,
});
export const backpack = (more = {}) => ({ driver: 'pcf8574', bus: '/dev/i2c-1', size: '16x2', ...more });

/** Waits for a condition in another process. */
export const eventually = (read) => expect.poll(read, { timeout: 60_000, interval: 20 });

function commands(env) {
  const start = (args, more = {}) => lcdhub(args, { ...env, ...more });
  function run(args, { input = '', ...more } = {}) {
    const { child, exited } = start(args, more);
    child.stdin.on('error', () => undefined).end(input);
    return exited;
  }
  return { start, run };
}

/** A daemon in this process, on the system's clock. It starts much faster than a process of its own. */
async function serveHere(document, env) {
  const dir = scratchDir();
  const file = join(dir, 'lcdhub.json');
  writeFileSync(file, JSON.stringify(document));
  const config = loadConfig({
    file,
    env: { LCDHUB_STATE_DIR: join(dir, 'state'), ...env },
    flags: { port: 0 },
  });
  const daemon = await Daemon.start(config, { log: pino({ level: 'silent' }) });
  onTestFinished(() => daemon.stop());
  return { url: daemon.url, file };
}

/** For a test that needs the daemon's output, its signals or the stand-in's devices. */
export const withDaemonProcess = (document = undefined, env = {}) => withDaemon(document, env, serveProcess);

/** A daemon, and the command line aimed at it. */
export async function withDaemon(document = { displays: { hall: virtual() } }, env = {}, serve = serveHere) {
  const daemon = await serve(document, env);
  const client = new LcdhubClient({ url: daemon.url, token: TOKEN });
  await eventually(async () => (await client.displays()).map(({ status }) => status)).not.toContain(
    'starting',
  );
  const [{ id }] = await client.displays();
  const display = () => client.call('getDisplay', { display: id });
  return {
    ...{ daemon, client, display },
    ...commands({ ...env, LCDHUB_URL: daemon.url, LCDHUB_STATE_DIR: scratchDir() }),
    lines: async () => (await display()).lines.map((line) => line.trimEnd()),
    async press(...keys) {
      for (const key of keys) await client.call('key', { display: id, key, wait: true });
    },
    listening: () => eventually(() => client.call('metrics')).toMatch(/^\w*websocket_clients\S* 1$/m),
  };
}

/** A port of our own at which no daemon answers. */
export async function deadUrl() {
  const server = createServer((socket) => socket.on('data', () => socket.destroy()));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return `http://127.0.0.1:${server.address().port}`;
}

/** An emulated /dev/i2c-1 with boards on it, such as `['pcf8574', { address: 0x3f }]`, and no daemon. */
export async function withBus(boards = [], options = {}) {
  const standIn = await I2cStandIn.start();
  onTestFinished(() => standIn.stop());
  const bus = standIn.addBus(1, options);
  const fitted = await Promise.all(boards.map(([driver, given]) => emulateBoard(driver, given)));
  for (const { emulator } of fitted) bus.plug(emulator);
  const transfers = [];
  bus.on('transfer', (transfer) => transfers.push(transfer));
  const dir = scratchDir();
  return {
    ...{ standIn, bus, fitted, transfers, dir },
    ...commands({ ...standIn.env, LCDHUB_URL: await deadUrl(), LCDHUB_STATE_DIR: dir }),
    /** Transfers that were more than a probe, which is a bare address except where EEPROMs are. */
    traffic: () =>
      transfers.filter(({ address, bytes, direction }) =>
        direction === 'read' ? !mayBeEeprom(address) : bytes.length > 0,
      ),
    save(document) {
      writeFileSync(join(dir, 'config.json'), JSON.stringify(document));
      return join(dir, 'config.json');
    },
  };
}
