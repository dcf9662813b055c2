import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import type { Config } from '../../../../config/config.js';
import { VIRTUAL } from '../../../../drivers/bus/bus.js';
import { packagePath } from '../../../util/package-files.js';
import { wiredOf } from '../wired.js';
import { groupId, USER } from './access.js';
import { pathOn, rootOption, type Machine } from './machine.js';
import { command, makeFolder, writeFile, type Plan, type Step } from './steps.js';

export const RULES_FILE = '/etc/udev/rules.d/60-lcdhub.rules';

/** It joins these whatever the config says, so that a display which is added later needs only a reload. */
const GROUPS = ['i2c', 'dialout', 'gpio'];
/** What the udev rules give to the group of the bus's name. */
const DEVICES = { i2c: /^i2c-\d+$/, gpio: /^gpiochip\d+$/ };

const packagedRules = (): string => readFileSync(packagePath('deploy/60-lcdhub.rules'), 'utf8');

export function installedRules(machine: Machine): string | undefined {
  const path = pathOn(machine, RULES_FILE);
  return existsSync(path) ? readFileSync(path, 'utf8') : undefined;
}

/** The user, and its way to the devices. */
export function planUser(machine: Machine, { displays }: Config): Plan {
  const real = displays.flatMap(wiredOf).filter(({ bus }) => bus !== VIRTUAL);
  const buses = new Set<string>(real.map(({ model }) => model.bus));
  const hasOwnRule = /^[^#\n]*GROUP="lcdhub"/m.test(installedRules(machine) ?? '');
  const needsInput = buses.has('evdev') && !hasOwnRule;
  const groups = [...GROUPS, ...(needsInput ? ['input'] : [])];
  const missing = groups.filter((name) => groupId(machine, name) === undefined);

  // sysusers.d(5): it adds what is missing, groups too, and changes nothing that exists.
  const lines = [`u ${USER} - -`, ...groups.map((name) => `m ${USER} ${name}`)];
  const says = `Make sure of the user ${USER} and its groups${missing.length > 0 ? ` (new: ${missing.join(', ')})` : ''}`;
  const user = command(machine, says, 'systemd-sysusers', ...rootOption(machine), '--inline', ...lines);
  const needsRules = Object.entries(DEVICES).some(
    ([bus, pattern]) => buses.has(bus) && isRootOnly(machine, bus, pattern),
  );
  const inputNote =
    'For its keypad the service joins the group input, which may read every keyboard. If you type passwords ' +
    'on this machine, see docs/deployment.md#udev.';
  return {
    steps: [...etcSteps(machine), user, ...(needsRules ? rulesSteps(machine) : [])],
    notes: needsInput ? [inputNote] : [],
  };
}

/** For an empty --root, in which systemd-sysusers would fail. */
function etcSteps(machine: Machine): Step[] {
  const etc = pathOn(machine, '/etc');
  const run = (): void => {
    makeFolder(etc);
  };
  return existsSync(etc) ? [] : [{ says: 'Create /etc', run }];
}

/** Where the system gives the devices to some group already, the rules would take them from its members. */
function isRootOnly(machine: Machine, group: string, pattern: RegExp): boolean {
  const dev = pathOn(machine, '/dev');
  const names = (existsSync(dev) ? readdirSync(dev) : []).filter((name) => pattern.test(name));
  if (names.length === 0) return groupId(machine, group) === undefined;
  return names.some((name) => {
    const { gid, mode } = statSync(`${dev}/${name}`);
    return gid === 0 || (mode & 0o060) === 0;
  });
}

function rulesSteps(machine: Machine): Step[] {
  const write: Step = {
    says: `Write ${RULES_FILE}, since only root may use I2C or GPIO here`,
    run() {
      writeFile(machine, RULES_FILE, packagedRules());
    },
  };
  const subsystems = ['--subsystem-match=i2c-dev', '--subsystem-match=gpio'];
  const apply = [
    command(machine, 'Have udev read its rules', 'udevadm', 'control', '--reload'),
    command(machine, 'Apply them', 'udevadm', 'trigger', ...subsystems),
  ];
  return [...(installedRules(machine) === undefined ? [write] : []), ...(machine.isBooted ? apply : [])];
}
