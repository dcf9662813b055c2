import { open } from 'node:fs/promises';
import { collide, type I2cBus } from '../../../../drivers/bus/i2c/bus.js';
import { addressClaimed, explainI2c, noAnswer } from '../../../../drivers/bus/i2c/explain.js';
import { scanBus, type ScannedDevice } from '../../../../drivers/scan.js';
import { withBus } from '../scan-bus.js';
import type { Wired } from '../wired.js';
import { opens, problemOf, type Finding } from './finding.js';
import { checkBus } from './i2c-settings.js';

export async function checkI2c(device: string, devices: readonly Wired[]): Promise<Finding[]> {
  const access = await checkAccess(device);
  if (access.level !== 'ok') return [access];
  return [
    access,
    ...checkBus(device, devices),
    ...(await withBus(device, (bus) => checkAnswers(bus, devices))),
  ];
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
async function checkAnswers(bus: I2cBus, devices: readonly Wired[]): Promise<Finding[]> {
  if (devices.length === 0) {
    return scanBus(bus).then(
      (found) => [{ level: 'ok', subject: bus.device, message: `A scan finds ${listOf(found)}.` }],
      (error: unknown) => [problemOf(bus.device, error)],
    );
  }
  for (const { address = 0, mux } of devices) bus.join({ address, mux, hasKeypad: false });
  const findings: Finding[] = [];
  for (const wired of devices) {
    findings.push(
      await scanBus(bus, wired.mux).then(
        (found) => judgeAnswer(wired, found, devices),
        (error: unknown) => problemOf(wired.subject, error),
      ),
    );
  }
  return findings;
}

function listOf(found: readonly ScannedDevice[]): string {
  return found.map(({ hex }) => hex).join(', ') || 'nothing';
}

/** What a scan of its bus or channel says about one device. `all` are those that are configured anywhere. */
export function judgeAnswer(wired: Wired, found: readonly ScannedDevice[], all: readonly Wired[]): Finding {
  const { subject, bus, model, options, address = 0 } = wired;
  const extra = model.bus === 'i2c' ? (model.extraAddresses?.(options) ?? []) : [];
  for (const wanted of [address, ...extra]) {
    const sighting = found.find((device) => device.address === wanted);
    if (sighting?.claimed) return problemOf(subject, addressClaimed(bus, wanted));
    if (sighting) continue;
    const silence = problemOf(subject, noAnswer(bus, wanted));
    // The text shows without the board's other chips.
    if (wanted !== address) return { ...silence, level: 'warning' };
    const hint = addressHint(wired, found, all);
    return hint === undefined ? silence : { ...silence, cure: hint };
  }
  return { level: 'ok', subject, message: `${wired.description} answers.` };
}

/** Names an address that no configured device has, and at which this one could be. */
function addressHint(
  wired: Wired,
  found: readonly ScannedDevice[],
  all: readonly Wired[],
): string | undefined {
  const { bus, mux, model, role, addressSetting } = wired;
  if (model.bus !== 'i2c') return undefined;
  const isTaken = (address: number): boolean =>
    all.some(
      (other) => other.bus === bus && collide({ ...other, address: other.address ?? 0 }, { address, mux }),
    );
  const spare = found.filter(({ claimed, address }) => !claimed && !isTaken(address));
  const usual = spare.find(({ address }) => model.usualAddresses.includes(address));
  if (usual) return `Something answers at ${usual.hex}. If that is the ${role}, set ${addressSetting} to it.`;
  // Multiplexers are left out.
  const others = spare.filter(({ address }) => address < 0x70 || address > 0x77);
  if (others.length === 0) return undefined;
  const cure = noAnswer(bus, wired.address ?? 0).cure;
  return `Something answers at ${listOf(others)}. If that is the ${role}, check its driver and ${addressSetting}. ${cure}`;
}
