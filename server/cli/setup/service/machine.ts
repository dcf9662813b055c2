import { spawnSync } from 'node:child_process';
import { chownSync, existsSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { packagePath } from '../../../util/package-files.js';
import { Failure } from '../../failure.js';
import type { ServiceOptions } from '../../options.js';
import { print } from '../../output.js';
import { whyNotAlive } from '../alive.js';

/** The system that gets the service. Tests give their own. */
export interface Machine {
  /** The folder that stands for `/`. */
  root: string;
  /** False with --root: that system has not booted, so nothing can be started on it. */
  isBooted: boolean;
  isSuperuser: boolean;
  /** The paths of Node and of lcdhub's main.js. */
  program: [node: string, script: string];
  /** Runs a program without a shell. Gives what went wrong, or undefined. */
  whyFails(program: string, ...args: string[]): string | undefined;
  whyNotAlive(url: string): Promise<string | undefined>;
  setGroup(path: string, gid: number): void;
  sleep(ms: number): Promise<void>;
  print(...lines: string[]): void;
}

export function realMachine({ root }: ServiceOptions): Machine {
  if (root !== undefined && !(existsSync(root) && statSync(root).isDirectory()))
    throw new Failure('usage', `--root: "${root}" is not a folder. Create or mount it first.`);
  return {
    root: realpathSync(root ?? '/'),
    isBooted: root === undefined,
    isSuperuser: process.geteuid?.() === 0,
    program: [process.execPath, packagePath('dist/server/cli/main.js')],
    whyFails(program, ...args) {
      const { error, status, stderr } = spawnSync(program, args, { encoding: 'utf8' });
      if (error) return `${program} cannot be run (${(error as NodeJS.ErrnoException).code ?? ''}).`;
      return status === 0 ? undefined : stderr.trim();
    },
    whyNotAlive,
    setGroup(path, gid) {
      chownSync(path, -1, gid);
    },
    sleep,
    print(...lines) {
      print({}, undefined, ...lines);
    },
  };
}

/** Where a path of that system is for this process. */
export function pathOn({ root }: Machine, path: string): string {
  return join(root, path);
}

/** The reverse. Undefined for a path outside that system. */
export function pathWithin({ root }: Machine, path: string): string | undefined {
  if (root === '/') return path;
  return path.startsWith(`${root}/`) ? path.slice(root.length) : undefined;
}

/** What has one of systemd's tools work on that system. */
export function rootOption({ root, isBooted }: Machine): string[] {
  return isBooted ? [] : [`--root=${root}`];
}

export function requireSystemd(machine: Machine, { dryRun }: ServiceOptions): void {
  // The test of sd_booted(3). A container may have systemctl and still not be run by systemd.
  if (machine.isBooted && !existsSync(pathOn(machine, '/run/systemd/system'))) {
    throw new Failure(
      'failed',
      'This system is not run by systemd, so it can have no such service. Have its own init system run ' +
        '`lcdhub serve --config FILE`, or see docs/deployment.md#docker.',
    );
  }
  const missing = machine.whyFails('systemctl', '--version');
  if (missing !== undefined) throw new Failure('failed', `${missing} Install the systemd package.`);
  if (!machine.isSuperuser && !dryRun) {
    throw new Failure(
      'failed',
      'Only root can change services. Put `sudo` before the command, or add --dry-run to see what it would do.',
    );
  }
}
