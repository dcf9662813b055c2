import { existsSync, lstatSync, readFileSync, readlinkSync, renameSync } from 'node:fs';
import { packagePath } from '../../../util/package-files.js';
import { Failure } from '../../failure.js';
import { EXECUTE, READ, whyUnreadable } from './access.js';
import { pathOn, pathWithin, type Machine } from './machine.js';
import { writeFile, type Plan, type Step } from './steps.js';

export const UNIT = 'lcdhub.service';
export const UNIT_FILE = `/etc/systemd/system/${UNIT}`;

/** The part of an Exec line that starts lcdhub. */
const PROGRAM = /(?<=^Exec\w+=).*(?= (?:serve|check)$)/gm;

const template = (): string => readFileSync(packagePath(`deploy/${UNIT}`), 'utf8');

/** The package's unit, with the very Node and lcdhub that run this command: the addon is built for that Node. */
export function planUnit(machine: Machine): Plan {
  const [node, script] = machine.program;
  const notes = [...checkProgram(machine, node, READ | EXECUTE), ...checkProgram(machine, script, READ)];
  const program = [node, script].map((path) => quoted(pathWithin(machine, path) ?? path)).join(' ');
  const text = template().replace(PROGRAM, () => program);
  if (isMasked(machine)) {
    const cure = 'Run `sudo systemctl unmask lcdhub` first.';
    throw new Failure('failed', `The service is masked, which forbids it to start. ${cure}`);
  }
  if (installedUnit(machine) === text) return { steps: [], notes };
  const write: Step = {
    says: `Write ${UNIT_FILE}, which runs ${program}`,
    run() {
      writeFile(machine, UNIT_FILE, text);
    },
  };
  return { steps: [...setAsideChangedUnit(machine), write], notes };
}

export function isMasked(machine: Machine): boolean {
  const path = pathOn(machine, UNIT_FILE);
  const isLink = lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink() ?? false;
  return isLink && readlinkSync(path) === '/dev/null';
}

export function installedUnit(machine: Machine): string | undefined {
  const path = pathOn(machine, UNIT_FILE);
  return existsSync(path) ? readFileSync(path, 'utf8') : undefined;
}

/** A unit that differs from the package's may hold its owner's changes. systemd ignores the new name. */
export function setAsideChangedUnit(machine: Machine): Step[] {
  const installed = installedUnit(machine);
  if (installed === undefined || installed.replace(PROGRAM, '') === template().replace(PROGRAM, ''))
    return [];
  let kept = `${UNIT_FILE}.old`;
  for (let n = 2; existsSync(pathOn(machine, kept)); n++) kept = `${UNIT_FILE}.${n}.old`;
  const run = (): void => {
    renameSync(pathOn(machine, UNIT_FILE), pathOn(machine, kept));
  };
  return [{ says: `Keep the present unit, which differs from this version's, as ${kept}`, run }];
}

/** Gives a note, or refuses. */
function checkProgram(machine: Machine, path: string, wanted: number): string[] {
  const named = pathWithin(machine, path);
  const why = whyUnreadable(machine, path, wanted);
  if (named === undefined)
    return [`The unit names ${path}, so that system must have it there too${why ? `, but ${why}` : ''}.`];
  if (why === undefined) return [];
  throw new Failure(
    'failed',
    `The service could not run ${named}, because ${why}. Install Node for all users (\`sudo apt install ` +
      'nodejs npm`), install lcdhub with that Node (`sudo npm install --global`), and run `sudo lcdhub ' +
      'install-service` again. See docs/deployment.md#install.',
  );
}

/** By systemd.service(5), "Command lines". It accepts no quote or backslash in a program's path. */
function quoted(path: string): string {
  if (/["'\\$\p{Cc}]/u.test(path)) {
    const cure = 'Install it in a folder without quotes, backslashes or dollar signs in its name.';
    throw new Failure('failed', `systemd cannot run ${path}. ${cure}`);
  }
  return (path.includes(' ') ? `"${path}"` : path).replaceAll('%', '%%');
}
