import { EventDev } from '../../../../drivers/bus/evdev/event-dev.js';
import type { Wired } from '../wired.js';
import { opens, problemOf, type Finding } from './finding.js';

/** Grabs the device for a moment, which is the only way to tell that nobody else has. */
export async function checkEvdev(device: string, [keypad]: readonly Wired[]): Promise<Finding[]> {
  if (!keypad) return [];
  const { subject, description } = keypad;
  const input = new EventDev(device);
  try {
    await input.open({ events: () => undefined, failed: () => undefined });
    const findings: Finding[] = [
      opens(device),
      { level: 'ok', subject, message: `${description} can be grabbed.` },
    ];
    if (/\/event\d+$/.test(device)) {
      const message = `After a reboot or a replug, ${device} may be another device.`;
      findings.push({
        level: 'warning',
        subject,
        message,
        cure: 'Use the name that `lcdhub scan` lists for it.',
      });
    }
    return findings;
  } catch (error) {
    return [problemOf(subject, error)];
  } finally {
    input.close();
  }
}
