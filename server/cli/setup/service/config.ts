import { existsSync, lstatSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { Config } from '../../../../config/config.js';
import { Failure } from '../../failure.js';
import { configFile, USUAL_FILE } from '../local.js';
import { EXECUTE, READ, servicePermitted, USER, whyHidden, whyUnreadable } from './access.js';
import { checkConfig, CONFIG_DIR, CONFIG_FILE, refusal } from './check-config.js';
import { pathOn, type Machine } from './machine.js';
import { giveToService, writeFile, type Plan, type Step } from './steps.js';

/** Checks the config that the service will read, and brings it and the files that it names within its reach. */
export function planConfig(machine: Machine, named: string | undefined): Plan & { config: Config } {
  const [offered, installed] = [configFile(named), pathOn(machine, CONFIG_FILE)];
  const isInstalled = lstatSync(installed, { throwIfNoEntry: false }) !== undefined;
  const file = isInstalled ? installed : offered;
  if (file === undefined) {
    const cure = 'Write one with `lcdhub init`, or name one with --config.';
    throw new Failure('failed', `There is no ${USUAL_FILE} in this folder or in ${CONFIG_DIR}. ${cure}`);
  }
  const { config, beside, inFolder } = checkConfig(machine, resolve(file));
  const notes = [...config.warnings, ...valueFileNotes(config, isInstalled)];
  const open = (...paths: string[]): Step[] =>
    [...new Set(paths.flatMap(withFolders))].flatMap((path) => openToService(machine, path));
  if (isInstalled) {
    const steps = open(CONFIG_FILE, ...inFolder, ...beside.map((name) => join(CONFIG_DIR, name)));
    return { config, steps, notes: [...notes, keptNote(installed, offered)] };
  }
  // The config goes last: once it is there, a repeat copies nothing.
  const steps = [
    ...open(CONFIG_DIR, ...inFolder),
    ...beside.flatMap((name) => copy(machine, resolve(dirname(file), name), join(CONFIG_DIR, name))),
    ...copy(machine, resolve(file), CONFIG_FILE),
  ];
  return { config, steps, notes };
}

/** Such a file is read again and again as it changes, so a copy would be of no use. */
function valueFileNotes({ displays, file = '' }: Config, isInstalled: boolean): string[] {
  return displays.flatMap(({ id, values }) =>
    [...values].flatMap(([name, source]) => {
      if (source.kind !== 'file' || (isInstalled && source.file.startsWith(`${dirname(file)}/`))) return [];
      const mayMove = source.file.startsWith(`${dirname(file)}/`);
      const why = whyHidden(source.file) ?? (mayMove && `a relative path now starts at ${CONFIG_DIR}`);
      const cure = 'Keep the file in a folder such as /run or /srv, and give its whole path.';
      return why ? [`The value ${name} of ${id} may not find ${source.file}, because ${why}. ${cure}`] : [];
    }),
  );
}

function keptNote(installed: string, offered: string | undefined): string {
  const kept = `${CONFIG_FILE} is there already, and is kept.`;
  if (offered === undefined || (existsSync(offered) && isSame(installed, offered))) return kept;
  return `${kept} ${offered} is NOT used. To install it instead, move the other away and run this again.`;
}

function isSame(one: string, other: string): boolean {
  return statSync(other).isFile() && readFileSync(one).equals(readFileSync(other));
}

function copy(machine: Machine, from: string, to: string): Step[] {
  if (!statSync(from).isFile()) throw refusal(`${from} is not a plain file. Save it as one first.`);
  const target = pathOn(machine, to);
  if (existsSync(target)) {
    if (isSame(from, target)) return openToService(machine, to);
    throw refusal(`${to} exists, and differs from ${from}. Move away the one that you do not want.`);
  }
  const run = (): void => {
    writeFile(machine, to, readFileSync(from), true);
  };
  return [{ says: `Copy ${from} to ${to}`, run }];
}

function withFolders(path: string): string[] {
  return path === CONFIG_DIR ? [path] : [...withFolders(dirname(path)), path];
}

/** For what its owner has put in the config's folder by hand. What a link leads to is not ours to change. */
function openToService(machine: Machine, path: string): Step[] {
  const target = pathOn(machine, path);
  if (!existsSync(target)) return [];
  const stats = statSync(target);
  const wanted = stats.isDirectory() ? READ | EXECUTE : READ;
  if (realpathSync(target) !== target) {
    const why = whyUnreadable(machine, target, wanted);
    if (why) throw refusal(`${path} is a link, and ${why}. Put a copy in the place of the link.`);
  }
  if (servicePermitted(machine, target, wanted)) return [];
  const run = (): void => {
    giveToService(machine, target, (stats.mode & 0o707) | (wanted << 3));
  };
  return [{ says: `Let the group ${USER} read ${path}`, run }];
}
