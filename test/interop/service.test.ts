import {
  chmodSync,
  chownSync,
  cpSync,
  existsSync,
  mkdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { deadUrl } from '../cli/rig.js';
import { pathOf } from '../deploy/files.js';
import { emulateBoard } from '../stand-in/board.js';
import { I2cStandIn } from '../stand-in/i2c.js';
import { scratchDir } from '../support/daemon.js';
import { freePort } from '../support/free-port.js';
import { BIN } from '../support/process.js';
import { BUILD_TIMEOUT_MS, launch, packCheckout, run, shellEnv } from './deploy-support.js';

vi.setConfig({ testTimeout: BUILD_TIMEOUT_MS });

const TOKEN = 'a-token-for-this-test';
const UNIT = 'etc/systemd/system/lcdhub.service';
const eventually = (read) => expect.poll(read, { timeout: 60_000 });

/** A system with no user or group but root, and with Node and lcdhub under /opt. */
async function bareSystem() {
  if (process.getuid() !== 0) throw new Error('Making a user in a scratch root needs root.');
  const root = scratchDir();
  chmodSync(root, 0o755);
  for (const name of ['etc', 'home/pi', 'opt/lib', 'usr', 'proc', 'dev', 'mnt'])
    mkdirSync(join(root, name), { recursive: true });
  for (const name of ['bin', 'lib', 'lib64']) symlinkSync(`usr/${name}`, join(root, name));
  writeFileSync(join(root, 'etc/passwd'), 'root:x:0:0::/root:/bin/sh\n');
  writeFileSync(join(root, 'etc/group'), 'root:x:0:\n');
  cpSync(process.execPath, join(root, 'opt/my node/node'));
  const tarball = await packCheckout(scratchDir());
  await run('npm', ['install', '--global', `--prefix=${root}/opt`, '--allow-scripts=i2c-bus,koffi', tarball]);
  return root;
}

/** Does what systemd would at boot: the unit's own command, variables, user and state folder, in that root. */
async function boot(root: string, standIn) {
  const unit = readFileSync(join(root, UNIT), 'utf8');
  const words = (key) =>
    new RegExp(`^${key}=(.*)`, 'm')
      .exec(unit)[1]
      .match(/"[^"]*"|\S+/g)
      .map((word) => word.replaceAll('"', '').replace('%S', '/var/lib'));
  const [user] = words('User');
  const [, uid, gid] = new RegExp(`^${user}:x:(\\d+):(\\d+)`, 'm').exec(
    readFileSync(`${root}/etc/passwd`, 'utf8'),
  );
  const state = join(root, 'var/lib', words('StateDirectory')[0]);
  mkdirSync(state, { recursive: true });
  chownSync(state, Number(uid), Number(gid));

  const { LD_PRELOAD, LD_LIBRARY_PATH, I2C_STAND_IN } = standIn.env;
  cpSync(join(LD_LIBRARY_PATH.split(':')[0], LD_PRELOAD), join(root, 'media', LD_PRELOAD));
  for (const path of [I2C_STAND_IN, join(I2C_STAND_IN, 'socket')]) chmodSync(path, 0o777);
  const env = { ...standIn.env, LD_LIBRARY_PATH: '/media', I2C_STAND_IN: '/mnt' };
  // The mounts end with the process. An empty /home stands for ProtectHome.
  const mounts = ['--bind -r /usr usr', '--rbind /proc proc', '--bind "$0" mnt', '-t tmpfs none home'];
  const script = [...mounts.map((mount) => `mount ${mount}`), 'exec "$@"'].join(' && ');
  const command = [
    ...['--mount', 'sh', '-c', script, I2C_STAND_IN, 'chroot', `--userspec=${user}`, '.', 'env', '-i'],
    ...Object.entries(env).map((pair) => pair.join('=')),
    ...[...words('Environment'), ...words('ExecStart')],
  ];
  return launch('unshare', command, { cwd: root });
}

test('from a bare system to a display that comes back after a reboot, and the way back', async () => {
  const root = await bareSystem();
  const standIn = await I2cStandIn.start();
  onTestFinished(() => standIn.stop());
  const { emulator, glass } = await emulateBoard('pcf8574');
  standIn.addBus(1).plug(emulator);
  const cwd = join(root, 'home/pi');
  const lcdhub = (args, env = {}) =>
    run(`${root}/opt/my node/node`, [`${root}/opt/bin/lcdhub`, ...args], {
      cwd,
      env: { ...shellEnv, ...env },
    });
  const read = (path) => readFileSync(join(root, path), 'utf8');

  const first = { ...standIn.env, LCDHUB_STATE_DIR: scratchDir() };
  await lcdhub(['init', '--driver', 'pcf8574', '--size', '16x2', '--url', await deadUrl()], first);
  const more = `server: { port: ${await freePort()} }\nauth: { tokens: [{ name: me, tokenFile: token, scopes: [read, write] }] }\n`;
  writeFileSync(join(cwd, 'lcdhub.yaml'), more, { flag: 'a' });
  writeFileSync(join(cwd, 'token'), TOKEN, { mode: 0o600 });

  await lcdhub(['install-service', '--root', root, '--dry-run']);
  expect([read('etc/group'), existsSync(join(root, UNIT))]).toEqual(['root:x:0:\n', false]);
  await lcdhub(['install-service', '--root', root]);
  const accounts = read('etc/passwd') + read('etc/group');
  for (const group of ['i2c', 'dialout', 'gpio'])
    expect(accounts).toMatch(new RegExp(`^${group}:x:\\d+:lcdhub$`, 'm'));
  await lcdhub(['install-service', '--root', root]);
  expect(read('etc/passwd') + read('etc/group')).toBe(accounts);
  expect((await run('systemctl', [`--root=${root}`, 'is-enabled', 'lcdhub'])).stdout).toBe('enabled\n');

  const before = await boot(root, standIn);
  await lcdhub(['write', 'Hello', '--url', before.url], { LCDHUB_TOKEN: TOKEN });
  await eventually(() => glass()[0].trim()).toBe('Hello');
  before.child.kill('SIGTERM');
  expect(await before.exited).toBe(0);
  emulator.lcd.powerOn();
  expect(glass()[0].trim()).not.toBe('Hello');
  const after = await boot(root, standIn);
  await eventually(() => glass()[0].trim()).toBe('Hello');
  expect(readFileSync(`/proc/${after.pid}/status`, 'utf8')).toMatch(/^Uid:\s+[1-9]/m);

  // systemd also checks that the unit's programs exist.
  const script =
    'mount --bind -r /usr usr && exec systemd-analyze verify --man=no --root="$PWD" lcdhub.service';
  const verified = await run('unshare', ['--mount', 'sh', '-c', script], { cwd: root });
  expect(verified.stdout + verified.stderr).not.toContain('lcdhub');

  await lcdhub(['uninstall-service', '--root', root]);
  const paths = [UNIT, 'etc/lcdhub/lcdhub.yaml', 'etc/lcdhub/token', 'var/lib/lcdhub/state.json'];
  expect(paths.map((path) => existsSync(join(root, path)))).toEqual([false, true, true, true]);
  expect((await run('find', ['etc/systemd', '-type', 'l'], { cwd: root })).stdout).toBe('');
});

test('an empty folder will do as the root', async () => {
  const root = scratchDir();
  const config = pathOf('config/examples/pcf8574.yaml');
  await run(process.execPath, [BIN, 'install-service', '--root', root, '--config', config]);
  expect((await run('systemctl', [`--root=${root}`, 'is-enabled', 'lcdhub'])).stdout).toBe('enabled\n');
});
