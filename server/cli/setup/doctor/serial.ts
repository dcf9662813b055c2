import { SerialPortTransport } from '../../../../drivers/bus/serial/serial-port.js';
import type { DisplayConfig } from '../../../display/config.js';
import { wiringOf } from '../check.js';
import { opens, problemOf, type Finding } from './finding.js';

/** Opens the port and sends nothing. */
export async function checkSerial(device: string, [display]: readonly DisplayConfig[]): Promise<Finding[]> {
  if (!display) return [];
  const port = new SerialPortTransport(device);
  try {
    await port.open(Number(display.options.baudRate ?? 9600), () => undefined);
    const message = `${wiringOf(display)}: only a running daemon can tell whether the board answers.`;
    return [opens(device), { level: 'ok', subject: display.id, message }];
  } catch (error) {
    return [problemOf(device, error)];
  } finally {
    await port.close();
  }
}
