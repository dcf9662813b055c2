import { open } from 'node:fs/promises';
import { constants } from 'node:os';
import { collide, type I2cBus } from '../../../../drivers/bus/i2c/bus.js';
import { explainI2c } from '../../../../drivers/bus/i2c/explain.js';
import type { Model } from '../../../../drivers/device.js';
import { scanBus } from '../../../../drivers/scan.js';
import { withBus } from '../scan-bus.js';
import type { Wired } from '../wired.js';
import { opens, problemOf, type Finding } from './finding.js';

/** `settings` is what was found about the bus's clock, which matters only if the bus opens. */
export async function checkI2c(
  device: string,
  devices: readonly Wired[],
  settings: readonly Finding[],
): Promise<Finding[]> {
  const access = await checkAccess(device);
  if (access.level !== 'ok') return [access];
  return [access, ...settings, ...(await checkAnswers(device, devices))];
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

/** Whether each display and keypad on one I2C bus answers. No board is sent data. */
function checkAnswers(device: string, devices: readonly Wired[]): Promise<Finding[]> {
  return withBus(device, async (bus) => {
    for (const { address = 0, mux } of devices) bus.join({ address, mux, hasKeypad: false });
    const findings: Finding[] = [];
    for (const wired of devices) {
      const { subject, model } = wired;
      if (model.bus !== 'i2c') continue;
      findings.push(
        await checkAnswer(bus, model, wired).catch((error: unknown) => problemOf(subject, error)),
      );
    }
    return findings;
  });
}

async function checkAnswer(bus: I2cBus, model: Model<'i2c'>, wired: Wired): Promise<Finding> {
  const { subject, mux, options, address = model.defaultAddress } = wired;
  const found = await scanBus(bus, mux);
  for (const wanted of [address, ...(model.extraAddresses?.(options) ?? [])]) {
    const sighting = found.find((device) => device.address === wanted);
    if (sighting?.claimed)
      throw explainI2c({ errno: constants.errno.EBUSY, syscall: 'setAddr' }, bus.device, wanted);
    if (sighting) continue;
    const silence = problemOf(subject, explainI2c({ errno: constants.errno.EIO }, bus.device, wanted));
    const spare = found.find(
      (device) =>
        !device.claimed &&
        model.usualAddresses.includes(device.address) &&
        ![...bus.members].some((member) => collide(member, { address: device.address, mux })),
    );
    if (!spare || wanted !== address) return silence;
    return {
      ...silence,
      cure: `Something answers at ${spare.hex}. If that is the ${wired.role}, set ${wired.addressSetting} to it.`,
    };
  }
  return { level: 'ok', subject, message: `${wired.description} answers.` };
}
