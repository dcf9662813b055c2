import { open } from 'node:fs/promises';
import { constants } from 'node:os';
import type { DisplayConfig } from '../../../../config/config.js';
import { explainI2c } from '../../../../drivers/bus/explain.js';
import { collide, type I2cBus } from '../../../../drivers/bus/i2c/bus.js';
import { SerialPortTransport } from '../../../../drivers/bus/serial/serial-port.js';
import { BusError } from '../../../../drivers/bus/error.js';
import type { I2cBoard } from '../../../../drivers/driver.js';
import { scanBus } from '../../../../drivers/scan.js';
import type { Finding } from './i2c-settings.js';
import { wiringOf } from '../check.js';
import { withBus } from '../scan-bus.js';

// These checks use the bus themselves, so they run only while no daemon does.

export function problemOf(subject: string, error: unknown): Finding {
  if (!(error instanceof BusError)) throw error;
  return { level: 'problem', subject, message: error.message, cure: error.cure };
}

/** Whether the device exists and this user's groups allow it. */
export async function checkAccess(device: string): Promise<Finding> {
  try {
    await (await open(device, 'r+')).close();
    return opens(device);
  } catch (error) {
    return problemOf(device, explainI2c(error, device, 0));
  }
}

function opens(subject: string): Finding {
  const root = process.getuid?.() === 0;
  const message = root
    ? "It opens for root. To check groups, run this as the daemon's user."
    : 'It opens for this user.';
  return { level: 'ok', subject, message };
}

/** Opens the port and sends nothing. */
export async function checkSerial(display: DisplayConfig): Promise<Finding[]> {
  const port = new SerialPortTransport(display.bus);
  try {
    await port.open(Number(display.options.baudRate), () => undefined);
    const message = `${wiringOf(display)}: only a running daemon can tell whether the board answers.`;
    return [opens(display.bus), { level: 'ok', subject: display.id, message }];
  } catch (error) {
    return [problemOf(display.bus, error)];
  } finally {
    await port.close();
  }
}

/** Whether each display on one I2C bus answers. No board is sent data. */
export function checkAnswers(device: string, displays: readonly DisplayConfig[]): Promise<Finding[]> {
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

async function checkAnswer(bus: I2cBus, board: I2cBoard, display: DisplayConfig): Promise<Finding> {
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
        ![...bus.tenants].some((tenant) => collide(tenant, { address: device.address, mux })),
    );
    if (!spare || wanted !== address) return silence;
    return {
      ...silence,
      cure: `Something answers at ${spare.hex}. If that is the display, set displays.${id}.address to it.`,
    };
  }
  return { level: 'ok', subject: id, message: `${wiringOf(display)} answers.` };
}
