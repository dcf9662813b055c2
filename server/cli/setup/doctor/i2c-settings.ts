import type { Board } from '../../../../drivers/board.js';
import { STANDARD_HZ } from '../../../../drivers/bus/i2c/index.js';
import { adapterName, busClockHz } from '../../../../drivers/bus/i2c/sysfs.js';
import type { Finding } from './finding.js';

/** What the checks need to know of a display. */
export interface DisplayOnBus {
  id: string;
  board: Board;
  busHz?: number | undefined;
  timing?: { preset: string };
}

/** The kernel's names for the I2C controller of the Pi 4 and older. */
const MISHANDLES_STRETCHING = /^bcm(2835|2708)/;
const SOFTWARE_BUS =
  'Add `dtoverlay=i2c-gpio,bus=3` to /boot/firmware/config.txt and reboot. Move SDA to GPIO23 (pin 16) and ' +
  'SCL to GPIO24 (pin 18), give each a pull-up to 3.3 V, and set `bus: /dev/i2c-3`.';

const kHz = (hz: number): string => `${hz / 1000} kHz`;

/** The clock of an I2C bus, and whether its controller suits its boards. It reads only sysfs. */
export function checkBus(device: string, displays: readonly DisplayOnBus[]): Finding[] {
  const configuredHz = displays.find(({ busHz }) => busHz !== undefined)?.busHz;
  return [
    checkClock(device, configuredHz),
    ...displays
      .filter(({ board }) => board.stretchesClock)
      .map((display) => checkStretching(device, display)),
  ];
}

function checkClock(subject: string, configuredHz: number | undefined): Finding {
  const knownHz = busClockHz(subject);
  const hz = knownHz ?? configuredHz;
  if (hz === undefined) {
    const message = `The kernel does not tell its clock, so ${kHz(STANDARD_HZ)} is assumed. If it is faster, set busHz.`;
    return { level: 'ok', subject, message };
  }
  const message = `The clock is ${kHz(hz)}`;
  if (configuredHz !== undefined && configuredHz < hz) {
    const cure = 'Remove busHz: it describes the clock and does not change it.';
    return {
      level: 'problem',
      subject,
      message: `${message}, but busHz says ${kHz(configuredHz)}, so delays come out too short.`,
      cure,
    };
  }
  if (hz <= STANDARD_HZ) return { level: 'ok', subject, message: `${message}.` };
  return {
    level: 'warning',
    subject,
    message: `${message}, and most display boards are rated for ${kHz(STANDARD_HZ)}.`,
    cure: `If text is garbled, set \`dtparam=i2c_arm_baudrate=${STANDARD_HZ}\` in a Pi's /boot/firmware/config.txt and reboot.`,
  };
}

function checkStretching(device: string, { id: subject, board, timing }: DisplayOnBus): Finding {
  const adapter = adapterName(device);
  const stretches = `The ${board.name} stretches the clock`;
  if (adapter === undefined) {
    const message = `${stretches}, and the controller of ${device} is unknown. That of a Pi 4 or older mishandles this.`;
    return { level: 'warning', subject, message, cure: `On such a Pi, use a software bus. ${SOFTWARE_BUS}` };
  }
  if (!MISHANDLES_STRETCHING.test(adapter)) {
    return { level: 'ok', subject, message: `${stretches}, and ${adapter} is not known to mishandle that.` };
  }
  const message = `${stretches}, which this Pi's controller mishandles: bytes can be lost or misread without an error.`;
  return timing?.preset === 'fast'
    ? {
        level: 'problem',
        subject,
        message,
        cure: `Set \`timing: safe\`, or use a software bus. ${SOFTWARE_BUS}`,
      }
    : { level: 'warning', subject, message, cure: `A software bus cures it. ${SOFTWARE_BUS}` };
}
