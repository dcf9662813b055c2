import { chmodSync, existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { explain, Failure } from '../../failure.js';
import type { ServiceOptions } from '../../options.js';
import { groupId, USER } from './access.js';
import { pathOn, type Machine } from './machine.js';

export interface Step {
  /** In the imperative, so that it reads right in a dry run too. */
  says: string;
  run(): void | Promise<void>;
}

/** It is worked out whole before anything changes, so a refusal leaves the system as it was. */
export interface Plan {
  steps: Step[];
  notes: string[];
}

export function command(machine: Machine, says: string, ...words: [string, ...string[]]): Step {
  return {
    says: `${says}: ${words.map((word) => (word.includes(' ') ? `'${word}'` : word)).join(' ')}`,
    run() {
      const why = machine.whyFails(...words);
      if (why !== undefined) throw new Error(why);
    },
  };
}

/** A private file may hold a token, so only root and the service can read it. */
export function writeFile(machine: Machine, path: string, data: string | Buffer, isPrivate = false): void {
  const target = pathOn(machine, path);
  const partial = `${target}.partial`;
  makeFolder(dirname(target));
  rmSync(partial, { force: true });
  // A Pi's power may be pulled at any moment, and half a config would never be overwritten.
  writeFileSync(partial, data, { mode: 0o600, flag: 'wx', flush: true });
  if (isPrivate) giveToService(machine, partial, 0o640);
  else chmodSync(partial, 0o644);
  renameSync(partial, target);
}

export function giveToService(machine: Machine, path: string, mode: number): void {
  const gid = groupId(machine, USER);
  if (gid === undefined) throw new Error(`${pathOn(machine, '/etc/group')} has no group ${USER}.`);
  machine.setGroup(path, gid);
  chmodSync(path, mode);
}

/** The service must be able to enter it, whatever the umask. */
export function makeFolder(path: string): void {
  if (existsSync(path)) return;
  makeFolder(dirname(path));
  mkdirSync(path);
  chmodSync(path, 0o755);
}

export async function carryOut(machine: Machine, plan: Plan, { dryRun }: ServiceOptions): Promise<void> {
  if (dryRun) machine.print('This is a dry run, which changes nothing. The steps would be:');
  for (const step of plan.steps) {
    machine.print(`- ${step.says}`);
    try {
      if (!dryRun) await step.run();
    } catch (error) {
      const cure = 'Put that right and run this command again, which is safe.';
      throw new Failure('failed', `That step failed. ${explain(error)}\n${cure}`);
    }
  }
  if (plan.notes.length > 0) machine.print('', ...plan.notes);
}
