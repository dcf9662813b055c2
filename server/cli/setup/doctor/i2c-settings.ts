import { SOFTWARE_BUS } from '../../../../drivers/bus/i2c/explain.js';
import { STANDARD_HZ } from '../../../../drivers/bus/i2c/index.js';
import { busClockHz, controllerOf, type Controller } from '../../../../drivers/bus/i2c/sysfs.js';
import { isPi5 } from '../../../../drivers/bus/machine.js';
import { USUAL_BUS } from '../scan-bus.js';
import type { Wired } from '../wired.js';
import type { Finding } from './finding.js';

type OnBus = Pick<Wired, 'subject' | 'model' | 'bus' | 'busHz' | 'preset'>;

const FAST_HZ = 400_000;
const RATED_FAST = ['mcp23008', 'adafruit-plate', 'ssd1306', 'sh1106', 'us2066'];
/** What i2c-gpio's default delay allows. Toggling the pins brings it down to about 100 kHz. */
const SOFTWARE_DEFAULT_HZ = 250_000;
const SLOW_SOFTWARE =
  'add `,i2c_gpio_delay_us=5` to its dtoverlay line in /boot/firmware/config.txt and reboot.';
/** The controllers that the Pi 4 added, for buses 3 to 6. The fault is confirmed only on its older ones. */
const PI_4_EXTRA = /@7e205[68ac]00/;

const kHz = (hz: number): string => `${hz / 1000} kHz`;

/** The clock of an I2C bus, and whether its controller suits its boards. It reads only sysfs. */
export function checkBus(device: string, devices: readonly OnBus[], root = ''): Finding[] {
  const controller = controllerOf(device, `${root}/sys`);
  // A container can hide the adapter, and still tell the model.
  if (controller.kind === 'unknown' && isPi5(root)) controller.kind = 'designware';
  return [
    checkClock(device, devices, controller, busClockHz(device, `${root}/sys`)),
    ...devices
      .filter(({ model }) => 'stretchesClock' in model && model.stretchesClock)
      .map((display) => checkStretching(display, controller)),
  ];
}

function checkClock(
  subject: string,
  devices: readonly OnBus[],
  controller: Controller,
  knownHz?: number,
): Finding {
  const configuredHz = devices.find(({ busHz }) => busHz !== undefined)?.busHz;
  const hz = knownHz ?? configuredHz;
  if (hz === undefined) {
    const message = `The kernel does not tell its clock, so ${kHz(STANDARD_HZ)} is assumed. If it is faster, set busHz.`;
    return { level: 'ok', subject, message };
  }
  const isSoftware = controller.kind === 'software';
  const message = isSoftware
    ? `It is a software bus, whose clock is at most ${kHz(hz)}`
    : `The clock is ${kHz(hz)}`;
  if (configuredHz !== undefined && configuredHz < hz) {
    return {
      level: isSoftware ? 'warning' : 'problem',
      subject,
      message: `${message}, but busHz says ${kHz(configuredHz)}, so delays ${isSoftware ? 'may ' : ''}come out too short.`,
      cure: 'Remove busHz: it describes the clock and does not change it.',
    };
  }
  const allFast = devices.length > 0 && devices.every(({ model }) => RATED_FAST.includes(model.name));
  const ratedHz = allFast ? FAST_HZ : STANDARD_HZ;
  if (hz <= ratedHz) return { level: 'ok', subject, message: `${message}.` };
  const cure = `If text is garbled, ${howToSlow(controller, ratedHz)}`;
  if (isSoftware && hz <= SOFTWARE_DEFAULT_HZ) return { level: 'ok', subject, message: `${message}.`, cure };
  const boards = allFast ? 'its boards' : 'most display boards';
  return {
    level: 'warning',
    subject,
    message: `${message}, and ${boards} are rated for ${kHz(ratedHz)}.`,
    cure,
  };
}

function howToSlow({ kind, device }: Controller, hz: number): string {
  if (kind === 'software') return SLOW_SOFTWARE;
  return device === USUAL_BUS
    ? `set \`dtparam=i2c_arm_baudrate=${hz}\` in a Pi's /boot/firmware/config.txt and reboot.`
    : `lower the clock of ${device}. On a Pi, add \`,baudrate=${hz}\` to its dtoverlay line and reboot.`;
}

function checkStretching(
  { subject, model, bus, preset }: OnBus,
  { kind, name, device }: Controller,
): Finding {
  const stretches = `The ${model.name} stretches the clock`;
  const softwareBus =
    device === bus ? SOFTWARE_BUS : `${SOFTWARE_BUS} The multiplexer shares the clock of ${device}.`;
  if (kind === 'unknown' || PI_4_EXTRA.test(name ?? '')) {
    const message = `${stretches}, and the controller of ${device} may mishandle that, as those of older Pis do.`;
    return {
      level: 'warning',
      subject,
      message,
      cure: `If bytes get lost, use a software bus. ${softwareBus}`,
    };
  }
  if (kind !== 'bcm2835') {
    const verdicts: Partial<Record<Controller['kind'], string>> = {
      software: 'a software bus handles that',
      designware: "this controller, which is the Pi 5's, is reported to handle that",
    };
    const verdict = verdicts[kind] ?? `${name ?? device} is not known to mishandle that`;
    return { level: 'ok', subject, message: `${stretches}, and ${verdict}.` };
  }
  const message = `${stretches}, which this Pi's controller mishandles: bytes can be lost or misread without an error.`;
  return preset === 'fast'
    ? {
        level: 'problem',
        subject,
        message,
        cure: `Set \`timing: safe\`, or use a software bus. ${softwareBus}`,
      }
    : {
        level: 'warning',
        subject,
        message,
        cure: `A slower clock only makes that rarer, and a software bus cures it. ${softwareBus}`,
      };
}
