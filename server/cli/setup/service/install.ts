import type { Config } from '../../../../config/config.js';
import { localUrl } from '../../../../config/schema.js';
import { Failure } from '../../failure.js';
import type { ServiceOptions } from '../../options.js';
import { USER } from './access.js';
import { CONFIG_FILE } from './check-config.js';
import { planConfig } from './config.js';
import { realMachine, requireSystemd, rootOption, type Machine } from './machine.js';
import { carryOut, command, type Step } from './steps.js';
import { planUnit, UNIT } from './unit.js';
import { planUser } from './user.js';

/** A small Pi takes many seconds to start Node. */
const START_POLLS = 120;
const POLL_MS = 500;

export async function installService(options: ServiceOptions, machine = realMachine(options)): Promise<void> {
  requireSystemd(machine, options);
  const unit = planUnit(machine);
  const { config, ...files } = planConfig(machine, options.config);
  const user = planUser(machine, config);
  const enable = ['systemctl', ...rootOption(machine), 'enable', UNIT] as const;
  const steps = [
    ...[user, files, unit].flatMap((plan) => plan.steps),
    command(machine, 'Have it start at every boot', ...enable),
    ...(machine.isBooted ? await startSteps(machine, config) : []),
  ];
  await carryOut(machine, { steps, notes: [user, files, unit].flatMap((plan) => plan.notes) }, options);
  if (options.dryRun) return;
  machine.print(
    '',
    machine.isBooted
      ? 'lcdhub is running, and starts at every boot.'
      : 'lcdhub starts when that system boots.',
    `Its config is ${CONFIG_FILE}. After a change, run \`sudo systemctl reload lcdhub\`.`,
    `If the display stays blank, run \`sudo -u ${USER} lcdhub doctor --config ${CONFIG_FILE}\`.`,
  );
}

async function startSteps(machine: Machine, { server }: Config): Promise<Step[]> {
  const start = [
    command(machine, 'Have systemd read the unit', 'systemctl', 'daemon-reload'),
    command(machine, 'Start it afresh', 'systemctl', 'restart', UNIT),
  ];
  // With port 0 the daemon picks its own, so there is nowhere to ask.
  if (server.port === 0) return start;
  const url = localUrl(server);
  if (!isActive(machine) && (await machine.whyNotAlive(url)) === undefined) {
    throw new Failure(
      'failed',
      `Another lcdhub is running at ${url}, and the service needs that port. Stop it (Ctrl-C ends ` +
        '`lcdhub serve`), and run this again. Nothing was changed.',
    );
  }
  return [
    ...start,
    { says: `Wait until it answers at ${url}`, run: () => answering(machine, url, server.port) },
  ];
}

function isActive(machine: Machine): boolean {
  return machine.whyFails('systemctl', 'is-active', '--quiet', UNIT) === undefined;
}

/** systemd counts the service as started as soon as Node runs, even if it ends a moment later. */
async function answering(machine: Machine, url: string, port: number): Promise<void> {
  for (let poll = 0; poll < START_POLLS && isActive(machine); poll++) {
    if ((await machine.whyNotAlive(url)) === undefined) return;
    await machine.sleep(POLL_MS);
  }
  const lowPort =
    port < 1024 ? ' A port below 1024 needs two more lines; see docs/deployment.md#systemd.' : '';
  throw new Error(`The service does not answer, and \`journalctl -u lcdhub\` shows why.${lowPort}`);
}
