import { machine } from 'node:os';
import { VIRTUAL } from '../../../../drivers/bus/bus.js';
import type { Wired } from '../wired.js';
import type { Finding } from './finding.js';

const TRIMMER = 'If it is lit but blank, turn its contrast trimmer.';
const WS0010 = 'If it is an OLED and shows garbage, set `controller: ws0010`.';

/** Faults that no check can see, because the board answers as if all were well. */
const BY_DRIVER: Partial<Record<string, string>> = {
  aip31068: 'If it is lit but blank, give it 5 V: at 3.3 V, some light up and show no text.',
  st7032: 'If it is blank or faint, check `supplyVolts`, and then raise `contrast`.',
  ssd1306: 'If it shows noise or a stripe at one edge, try the driver sh1106.',
  sh1106: 'If the text is cut at one edge, try the driver ssd1306.',
};

/** For each real display that `findings` has no problem with. */
export function adviceFor(devices: readonly Wired[], findings: readonly Finding[]): Finding[] {
  const failing = findings.filter(({ level }) => level === 'problem').map(({ subject }) => subject);
  return devices.flatMap(({ subject, role, bus, model, options }): Finding[] => {
    if (role !== 'display' || bus === VIRTUAL || failing.includes(subject) || failing.includes(bus))
      return [];
    const mayBeOled = 'controller' in model.options.properties && options.controller === undefined;
    const cure = mayBeOled ? `${TRIMMER} ${WS0010}` : BY_DRIVER[model.name];
    return cure === undefined
      ? []
      : [{ level: 'ok', subject, message: 'No check can see what it shows.', cure }];
  });
}

export function checkProcessor(processor = machine()): Finding[] {
  if (!processor.startsWith('armv6')) return [];
  return [
    {
      level: 'warning',
      subject: 'machine',
      message:
        'This is an ARMv6, as in the Pi 1, Zero and Zero W. It has no official Node.js or Docker image, and ' +
        'lcdhub cannot use GPIO pins or input devices on it.',
      cure: 'Keep to I2C and serial boards, or use a Pi 2, a Zero 2 W or a later one.',
    },
  ];
}
