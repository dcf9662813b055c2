import { open } from 'node:fs/promises';
import { constants } from 'node:os';
import type { BoardOn } from '../../../../drivers/board.js';
import { explainI2c } from '../../../../drivers/bus/explain.js';
import { collide, type I2cBus } from '../../../../drivers/bus/i2c/bus.js';
import { scanBus } from '../../../../drivers/scan.js';
import type { DisplayConfig } from '../../../display/config.js';
import { wiringOf } from '../check.js';
import { withBus } from '../scan-bus.js';
import { opens, problemOf, type Finding } from './finding.js';
import { checkBus } from './i2c-settings.js';

export async function checkI2c(device: string, displays: readonly DisplayConfig[]): Promise<Finding[]> {
  const access = await checkAccess(device);
  if (access.level !== 'ok') return [access];
  return [access, ...checkBus(device, displays), ...(await checkAnswers(device, displays))];
}

/** Whether the device exists and this user's groups allow it. */
async function checkAccess(device: string): Promise<Finding> {
  try {
    await (await open(device, 'r+')).close();
    return opens(device);
  } catch (error) {
    return problemOf(device, explainI2c(error, device, 0));
  }
}

/** Whether each display on one I2C bus answers. No board is sent data. */
function checkAnswers(device: string, displays: readonly DisplayConfig[]): Promise<Finding[]> {
  return withBus(device, async (bus) => {
    for (const { address = 0, mux } of displays) bus.join({ address, mux, hasKeypad: false });
    const findings: Finding[] = [];
    for (const display of displays) {
      const { id, board } = display;
      if (board.bus !== 'i2c') continue;
      findings.push(await checkAnswer(bus, board, display).catch((error: unknown) => problemOf(id, error)));
    }
    return findings;
  });
}

async function checkAnswer(bus: I2cBus, board: BoardOn<'i2c'>, display: DisplayConfig): Promise<Finding> {
  const { id, mux, options, address = board.defaultAddress } = display;
  const found = await scanBus(bus, mux);
  for (const wanted of [address, ...(board.extraAddresses?.(options) ?? [])]) {
    const sighting = found.find((device) => device.address === wanted);
    if (sighting?.claimed)
      throw explainI2c({ errno: constants.errno.EBUSY, syscall: 'setAddr' }, bus.device, wanted);
    if (sighting) continue;
    const silence = problemOf(id, explainI2c({ errno: constants.errno.EIO }, bus.device, wanted));
    const spare = found.find(
      (device) =>
        !device.claimed &&
        device.drivers.includes(board.name) &&
        ![...bus.members].some((member) => collide(member, { address: device.address, mux })),
    );
    if (!spare || wanted !== address) return silence;
    return {
      ...silence,
      cure: `Something answers at ${spare.hex}. If that is the display, set displays.${id}.address to it.`,
    };
  }
  return { level: 'ok', subject: id, message: `${wiringOf(display)} answers.` };
}
