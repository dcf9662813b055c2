import { portWarnings } from '../../../../drivers/bus/machine.js';
import { SerialPortTransport } from '../../../../drivers/bus/serial/serial-port.js';
import type { Wired } from '../wired.js';
import { opens, problemOf, type Finding } from './finding.js';

/** Opens the port and sends nothing. */
export async function checkSerial(device: string, [display]: readonly Wired[]): Promise<Finding[]> {
  if (!display) return [];
  const port = new SerialPortTransport(device);
  try {
    await port.open(Number(display.options.baudRate ?? 9600), () => undefined);
    const message = `${display.description}: only a running daemon can tell whether the board answers.`;
    const { subject } = display;
    const doubts = portWarnings(device).map((doubt): Finding => ({
      level: 'warning',
      subject,
      message: doubt,
    }));
    return [opens(device), { level: 'ok', subject, message }, ...doubts];
  } catch (error) {
    return [problemOf(device, error)];
  } finally {
    await port.close();
  }
}
