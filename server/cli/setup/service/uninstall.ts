import { rmSync } from 'node:fs';
import type { ServiceOptions } from '../../options.js';
import { USER } from './access.js';
import { CONFIG_DIR, STATE_DIR } from './check-config.js';
import { pathOn, realMachine, requireSystemd, rootOption, type Machine } from './machine.js';
import { carryOut, command, type Step } from './steps.js';
import { installedUnit, isMasked, setAsideChangedUnit, UNIT, UNIT_FILE } from './unit.js';
import { installedRules, RULES_FILE } from './user.js';

export async function uninstallService(
  options: ServiceOptions,
  machine = realMachine(options),
): Promise<void> {
  requireSystemd(machine, options);
  if (installedUnit(machine) === undefined || isMasked(machine)) {
    machine.print('The service is not installed, so there is nothing to undo.');
    return;
  }
  const ifBooted = (step: Step): Step[] => (machine.isBooted ? [step] : []);
  const steps = [
    ...ifBooted(command(machine, 'Stop it', 'systemctl', 'stop', UNIT)),
    command(machine, 'Have it no longer start at boot', 'systemctl', ...rootOption(machine), 'disable', UNIT),
    setAsideChangedUnit(machine)[0] ?? removeUnit(machine),
    ...ifBooted(command(machine, 'Have systemd forget it', 'systemctl', 'daemon-reload')),
  ];
  const notes = [
    `The config in ${CONFIG_DIR} and the state in ${STATE_DIR} are kept, with the user ${USER} who reads them.`,
    ...(installedRules(machine) === undefined ? [] : [`So is ${RULES_FILE}, on which other users may rely.`]),
  ];
  await carryOut(machine, { steps, notes }, options);
}

function removeUnit(machine: Machine): Step {
  return {
    says: `Remove ${UNIT_FILE}`,
    run() {
      rmSync(pathOn(machine, UNIT_FILE));
    },
  };
}
