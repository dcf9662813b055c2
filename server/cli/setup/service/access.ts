import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { pathOn, pathWithin, type Machine } from './machine.js';

/** The service's user, and its group. */
export const USER = 'lcdhub';

/** What the unit's ProtectHome and PrivateTmp hide. */
const HIDDEN = ['/home', '/root', '/run/user', '/tmp', '/var/tmp'];

export const READ = 0o4;
export const EXECUTE = 0o1;

/** The lines of /etc/passwd or /etc/group: a name, a password, a number and more. */
function accounts(machine: Machine, file: 'passwd' | 'group'): string[][] {
  const path = pathOn(machine, `/etc/${file}`);
  const lines = existsSync(path) ? readFileSync(path, 'utf8').split('\n') : [];
  return lines.map((line) => line.split(':'));
}

export function groupId(machine: Machine, name: string): number | undefined {
  const id = accounts(machine, 'group').find(([other]) => other === name)?.[2];
  return id === undefined ? undefined : Number(id);
}

/** Judges by the mode, since the user may not exist yet. */
export function servicePermitted(machine: Machine, path: string, wanted: number): boolean {
  const { mode, uid, gid } = statSync(path);
  const isOwner = accounts(machine, 'passwd').some(([name, , id]) => name === USER && Number(id) === uid);
  const isMember = accounts(machine, 'group').some(
    ([name, , id, members = '']) => Number(id) === gid && [name, ...members.split(',')].includes(USER),
  );
  return ((mode >> (isOwner ? 6 : isMember ? 3 : 0)) & wanted) === wanted;
}

/** For a path as the service would name it. */
export function whyHidden(path: string): string | undefined {
  const folder = HIDDEN.find((hidden) => path.startsWith(`${hidden}/`));
  return folder && `the service cannot see ${folder}`;
}

/** For a path as this process names it. One that does not exist is judged by its place alone. */
export function whyUnreadable(machine: Machine, path: string, wanted = READ): string | undefined {
  const named = (place: string): string => pathWithin(machine, place) ?? place;
  if (!existsSync(path)) return whyHidden(named(path));
  const real = realpathSync(path);
  const closed = [...foldersAbove(machine, path), ...foldersAbove(machine, real)].find(
    (folder) => !servicePermitted(machine, folder, EXECUTE),
  );
  const refused = closed ?? (servicePermitted(machine, real, wanted) ? undefined : real);
  return (
    whyHidden(named(path)) ??
    whyHidden(named(real)) ??
    (refused && `the permissions of ${named(refused)} keep the user ${USER} out`)
  );
}

function foldersAbove(machine: Machine, path: string): string[] {
  const parent = dirname(path);
  return parent === machine.root || parent === '/' ? [] : [...foldersAbove(machine, parent), parent];
}
