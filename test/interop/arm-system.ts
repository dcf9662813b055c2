import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { preloadEnv } from '../stand-in/native.js';
import { run } from './deploy-support.js';

/** Debian 13, on which Raspberry Pi OS is based. Its Node is the oldest that lcdhub supports. */
const RELEASE = 'trixie';
const CACHE = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'lcdhub');

/** Each is emulated as a Pi's own processor: that of the Pi 3 and Zero 2 W, and the ARMv7 of the Pi 2. */
export const PROCESSORS = [
  { debian: 'arm64', node: 'arm64', gnu: 'aarch64-linux-gnu', qemu: 'aarch64', cpu: 'cortex-a53', bits: 64 },
  { debian: 'armhf', node: 'arm', gnu: 'arm-linux-gnueabihf', qemu: 'arm', cpu: 'cortex-a7', bits: 32 },
];

/** Debian's Node with its libraries and headers, unpacked and never run by a package script. */
async function debianRoot(architecture: string) {
  const root = join(CACHE, `${RELEASE}-${architecture}`);
  if (existsSync(root)) return root;
  const { stdout } = await run('apt-get', ['indextargets', '--format', '$(REPO_URI)', 'Label: Debian']);
  const [mirror] = stdout.split('\n');
  if (!mirror) throw new Error('apt knows no Debian mirror. Run `apt-get update` on a Debian machine.');
  mkdirSync(CACHE, { recursive: true });
  const partial = mkdtempSync(`${root}-`);
  try {
    const options = ['--variant=extract', `--architectures=${architecture}`];
    await run('mmdebstrap', [
      ...options,
      '--include=base-files,nodejs,libnode-dev',
      RELEASE,
      partial,
      mirror,
    ]);
    renameSync(partial, root);
  } finally {
    rmSync(partial, { recursive: true, force: true });
  }
  return root;
}

/** Installs a tarball as npm would on that processor. Gives what turns `lcdhub ARGS` into a command for this one. */
export async function installFor({ debian, node, gnu, qemu, cpu }, tarball: string, prefix: string) {
  const root = await debianRoot(debian);
  mkdirSync(join(prefix, 'lib'), { recursive: true });
  await run('npm', [
    'install',
    '--global',
    `--prefix=${prefix}`,
    `--cpu=${node}`,
    '--ignore-scripts',
    tarball,
  ]);
  const modules = join(prefix, 'lib/node_modules/lcdhub/node_modules');

  // i2c-bus has no prebuilt addon. This is what its install script would compile.
  const addon = join(modules, 'i2c-bus');
  mkdirSync(join(addon, 'build'));
  await run(`${gnu}-g++`, [
    ...['-shared', '-fPIC', '-std=gnu++17', '-D_FILE_OFFSET_BITS=64', '-DNODE_GYP_MODULE_NAME=i2c'],
    ...[`-I${root}/usr/include/node`, `-I${modules}/nan`, '-idirafter', `${root}/usr/include`],
    ...['-o', join(addon, 'build/i2c.node'), join(addon, 'src/i2c.cc')],
  ]);

  const preload = await preloadEnv(`${gnu}-gcc`);
  // QEMU is named outright, so the kernel's binfmt table is not needed. -E sets a variable for the guest alone.
  return (args: string[], env: object) => [
    `qemu-${qemu}`,
    [
      ...['-cpu', cpu, '-L', root],
      ...Object.entries({ ...env, ...preload }).flatMap(([name, value]) => ['-E', `${name}=${value}`]),
      ...[join(root, 'usr/bin/node'), join(prefix, 'bin/lcdhub'), ...args],
    ],
  ];
}
