import { accessSync, constants, existsSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Config } from '../../../../config/config.js';
import { VIRTUAL } from '../../../../drivers/bus/bus.js';
import { BUS_NAMES, type BusName } from '../../../../drivers/bus/kinds.js';
import { USUAL_BUS } from '../scan-bus.js';
import { byBus, wiredOf, type Wired } from '../wired.js';
import { adviceFor } from './advice.js';
import { checkEvdev } from './evdev.js';
import type { Finding } from './finding.js';
import { checkGpio, checkInterruptPins } from './gpio.js';
import { checkI2c } from './i2c.js';
import { checkSerial } from './serial.js';

const BUS_CHECKS: Record<BusName, (device: string, sharing: readonly Wired[]) => Promise<Finding[]>> = {
  i2c: checkI2c,
  serial: checkSerial,
  gpio: checkGpio,
  evdev: checkEvdev,
};

/** These checks use the buses themselves, so they run only while no daemon does. */
export async function useBuses(url: string, { file, displays, stateDir }: Config): Promise<Finding[]> {
  const findings: Finding[] = [
    { level: 'ok', subject: 'daemon', message: `None runs at ${url}, so the buses were checked directly.` },
    checkStateDir(stateDir),
  ];
  if (file === undefined) return [...findings, ...(await checkI2c(USUAL_BUS, []))];
  const wired = displays.flatMap(wiredOf);
  for (const kind of BUS_NAMES) {
    for (const [device, sharing] of byBus(wired.filter(({ model }) => model.bus === kind)))
      findings.push(...(await BUS_CHECKS[kind](device, sharing)));
  }
  for (const display of displays) findings.push(...(await checkInterruptPins(display)));
  for (const { subject } of wired.filter(({ bus }) => bus === VIRTUAL))
    findings.push({ level: 'ok', subject, message: 'It is virtual.' });
  return [...findings, ...adviceFor(wired, findings)];
}

function checkStateDir(stateDir: string): Finding {
  let nearest = stateDir;
  while (!existsSync(nearest)) nearest = dirname(nearest);
  try {
    accessSync(nearest, constants.W_OK);
    return {
      level: 'ok',
      subject: 'state',
      message: `${stateDir} can be written.`,
      forReport: 'It can be written.',
    };
  } catch {
    return {
      level: 'warning',
      subject: 'state',
      message: `This user cannot write to ${nearest}, so content would not outlast a restart.`,
      forReport: 'This user cannot write to it.',
      cure: "Give it to the daemon's user, or set stateDir.",
    };
  }
}
