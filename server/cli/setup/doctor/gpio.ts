import { VIRTUAL } from '../../../../drivers/bus/bus.js';
import { chipPath, withChip } from '../../../../drivers/bus/gpio/chips.js';
import { requireFree } from '../../../../drivers/bus/gpio/gpio-dev.js';
import { isDebugConnector } from '../../../../drivers/bus/machine.js';
import { GPIO_HEADER } from '../../../../drivers/device.js';
import type { DisplayConfig } from '../../../display/config.js';
import { keypadSubject, type Wired } from '../wired.js';
import { opens, problemOf, type Finding } from './finding.js';

/** The header's pins that other buses use. A Pi 4 or older hands them out all the same, and the bus then stops. */
const SHARED_PINS = [
  { bus: /^\/dev\/i2c-1$/, pins: [2, 3] },
  { bus: /^\/dev\/(serial0|ttyAMA0|ttyS0)$/, pins: [14, 15] },
];

const pinsOf = ({ model, options }: Wired): number[] =>
  model.bus === 'gpio' ? Object.values(model.pins(options)).flat() : [];

/** Asks whether the pins are free, and takes none. */
export async function checkGpio(bus: string, devices: readonly Wired[]): Promise<Finding[]> {
  try {
    const path = await chipPath(bus);
    return await withChip(path, (chip) => [
      opens(path),
      ...devices.map((device): Finding => {
        const { subject, description } = device;
        try {
          requireFree(chip, path, pinsOf(device));
          return {
            level: 'ok',
            subject,
            message: `${description}: its pins are free. Nothing can tell what is wired to them.`,
          };
        } catch (error) {
          return problemOf(subject, error);
        }
      }),
    ]);
  } catch (error) {
    return [problemOf(bus, error)];
  }
}

/** The level is not judged, since a waiting key holds the line low. */
export async function checkInterruptPins({ id, bus, keypads }: DisplayConfig): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const [index, { interruptPin: pin, device }] of keypads.entries()) {
    if (pin === undefined || (device?.bus ?? bus) === VIRTUAL) continue;
    const subject = keypadSubject(id, index, keypads.length);
    try {
      const path = await chipPath(GPIO_HEADER);
      await withChip(path, (chip) => {
        requireFree(chip, path, [pin]);
      });
      const message = `Its interruptPin, GPIO ${pin}, is free. Only a running daemon can tell whether it is wired.`;
      findings.push({ level: 'ok', subject, message });
    } catch (error) {
      const problem = problemOf(subject, error);
      const message = `${problem.message} So its interruptPin is of no use, and the keypad is polled instead.`;
      findings.push({ ...problem, level: 'warning', message });
    }
  }
  return findings;
}

/** It takes no pin. */
export function checkSharedPins(devices: readonly Wired[]): Finding[] {
  return devices
    .filter(({ bus }) => bus === GPIO_HEADER)
    .flatMap((device) =>
      pinsOf(device).flatMap((pin): Finding[] => {
        const shared = SHARED_PINS.find(({ pins }) => pins.includes(pin));
        const other = devices.find(({ bus }) => shared?.bus.test(bus) && !isDebugConnector(bus));
        if (!other) return [];
        const message = `GPIO ${pin} is a line of ${other.bus}, which ${other.subject} is on.`;
        return [{ level: 'problem', subject: device.subject, message, cure: 'Use another pin.' }];
      }),
    );
}
